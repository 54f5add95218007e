using System.Net;
using ZtpAppliance.Appliance.Tests.Files;
using ZtpAppliance.Appliance.Tests.Rig;
using ZtpAppliance.Lab;

namespace ZtpAppliance.Appliance.Tests.Cluster;

/// <summary>
/// Two appliances on one link, 198.51.100.1 and .3, each with a cable of its own to PostgreSQL at 192.0.2.1, which they
/// reach over verified TLS with a password from a file.
/// </summary>
internal sealed class TwoNodes : IAsyncDisposable
{
    public const string AddressA = "198.51.100.1";
    public const string AddressB = "198.51.100.3";
    public const string Serial = "MT1234X56789";

    private TwoNodes(TestAppliance a, TestAppliance b, Host databaseHost, PostgresCluster postgres) =>
        (A, B, DatabaseHost, Postgres) = (a, b, databaseHost, postgres);

    public TestAppliance A { get; }

    public TestAppliance B { get; }

    public Host DatabaseHost { get; }

    public PostgresCluster Postgres { get; }

    /// <param name="settings">What both have in ztp.yaml, besides the database and their names.</param>
    public static async Task<TwoNodes> Create(string settings)
    {
        var (a, b) = (await TestAppliance.Create(), await TestAppliance.Create());
        var host = await a.AddHost();
        var nodes = new TwoNodes(a, b, host, await PostgresCluster.Create(host));
        var database = await nodes.Postgres.CreateDatabase();
        await host.Ip("link add name db type bridge");
        await host.Ip("address add 192.0.2.1/24 dev db");
        await host.Ip("link set dev db up");
        foreach (var (node, name, last) in new[] { (a, "a", 1), (b, "b", 3) })
        {
            await node.AddNetwork("lan", $"198.51.100.{last}/24", $"2001:db8::{last}/64");
            await node.Host.Cable("db", host, $"to-{name}");
            await host.Ip($"link set dev to-{name} master db");
            await node.Host.Ip($"address add 192.0.2.1{last}/24 dev db");
            node.Site.Write("pgpass", $"*:*:*:ztp:{PostgresCluster.Password.Replace(":", "\\:", StringComparison.Ordinal)}\n");
            node.Site.Write($"profiles/{Serial}/startup.yaml", HttpFixture.Startup);
            node.Site.Write("profiles/default/profile.yaml", "image: 25.02.2579\n");

            // Written one after the other, so that the two copies differ in inode and time, as after scp.
            node.Site.Write("images/nvos-amd64-25.02.2579.bin", "an image");

            // The first host has no server, as after a failover.
            node.Configure($"""
                node: {name}
                database: postgresql://ztp@192.0.2.1:5433,192.0.2.1/{database}?sslmode=verify-full&sslrootcert={nodes.Postgres.Certificate}&passfile=pgpass
                {settings}
                """);
        }

        await a.Host.Cable("trunk", b.Host, "trunk");
        await Task.WhenAll(a.Host.Ip("link set dev trunk master lan"), b.Host.Ip("link set dev trunk master lan"));
        return nodes;
    }

    public static Task WaitForHealth(TestAppliance node, HttpStatusCode status) =>
        Eventually.True(async () => (await node.Health()).Status == status, () => $"{status}\n{node.Server.Printed}");

    public async ValueTask DisposeAsync()
    {
        await Postgres.DisposeAsync();
        await B.DisposeAsync();
        await A.DisposeAsync();
    }
}
