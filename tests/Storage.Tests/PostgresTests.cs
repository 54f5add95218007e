using ZtpAppliance.Dhcp.Addressing;
using ZtpAppliance.Dhcp.Leases;
using ZtpAppliance.Lab;
using ZtpAppliance.Storage.Postgres;
using ZtpAppliance.Ztp.Fleet;
using static ZtpAppliance.Storage.Tests.Samples;

namespace ZtpAppliance.Storage.Tests;

public sealed class PostgresFixture : IAsyncLifetime
{
    private Host _host = null!;

    public PostgresCluster Cluster { get; private set; } = null!;

    public async Task InitializeAsync() => Cluster = await PostgresCluster.Create(_host = await Host.Create());

    public async Task DisposeAsync()
    {
        await Cluster.DisposeAsync();
        await _host.DisposeAsync();
    }
}

public sealed class PostgresTests(PostgresFixture fixture) : StoreContract, IClassFixture<PostgresFixture>, IAsyncLifetime
{
    private string _name = "";

    protected override DatabaseLocation Location => DatabaseLocation.Parse(fixture.Cluster.UrlOf(_name), "/");

    public async Task InitializeAsync() => _name = await fixture.Cluster.CreateDatabase();

    public Task DisposeAsync() => Task.CompletedTask;

    [Fact]
    public async Task Nodes_that_start_together_migrate_once_and_search_far_apart()
    {
        var offsets = await Task.WhenAll(Enumerable.Range(0, 8).Select(_ => Task.Factory.StartNew(
            () =>
            {
                using var node = Open();
                return node.TakeAllocationOffset();
            },
            TaskCreationOptions.LongRunning)));

        Assert.Equal(Enumerable.Range(0, 8).Select(eighth => eighth / 8.0), offsets.Order());
        Assert.Equal($"{Database.SchemaVersion}", await fixture.Cluster.Sql(_name, "SELECT count(*) FROM ztp_schema"));
    }

    [Fact]
    public void Of_two_nodes_that_give_one_address_the_second_is_refused_that_lease_alone()
    {
        using var one = Open();
        using var two = Open();
        var (winner, loser, other) = (LeaseOf(1, client: 1), LeaseOf(1, client: 2), LeaseOf(2, client: 3));
        Assert.Empty(two.Leases.Load());
        Assert.Empty(one.Leases.Commit([Added(winner)]));

        Assert.Equal([new(winner.Address, winner)], two.Leases.Commit([Added(loser), Added(other)]));
        Assert.Equal([winner, other], one.Leases.Load().OrderBy(lease => lease.Address));
    }

    [Fact]
    public async Task A_node_hears_of_each_change_by_others_even_one_that_commits_out_of_order()
    {
        using var one = Open();
        using var two = Open();
        var (early, late) = (LeaseOf(1), LeaseOf(2));
        one.Leases.Commit([Added(early)]);
        Assert.Single(two.Leases.Load());
        using var sessions = new Sessions((DatabaseLocation.Server)Location);

        sessions.Use(session => session.Transact(() =>
        {
            session.Run("UPDATE leases SET stamp = 0, writer = 0, changed = DEFAULT");
            one.Leases.Commit([Added(late)]);
            two.Leases.Commit([Added(LeaseOf(3))]);
            Assert.Equal([new(late.Address, late)], two.Leases.ReadChangesByOthers());
            return true;
        }));

        Assert.Equal([new(early.Address, null)], two.Leases.ReadChangesByOthers());
        Assert.Empty(two.Leases.ReadChangesByOthers());
        var changes = 0;
        two.Reservations.Changed += () => changes++;
        await one.Reservations.PutAsync(Family.V4, "a", "{}", default);
        Array.ForEach([1, 2], _ => two.Nodes.Exchange(new("two", "1", default, "", "", [])));
        Assert.Equal(1, changes);
    }

    [Fact]
    public void A_node_whose_clock_runs_ahead_cannot_take_a_lease_that_has_time_left()
    {
        var clock = new JumpingClock();
        using var right = Open();
        using var wrong = Open(clock);
        right.Leases.Commit([Added(LeaseOf(1))]);
        var known = Assert.Single(wrong.Leases.Load());

        clock.Error = TimeSpan.FromHours(1);
        var now = clock.GetUtcNow().ToUnixTimeSeconds();
        Assert.True(known.HasLapsed(now));
        var refused = wrong.Leases.Commit([new(known.Address, known, LeaseOf(1, client: 2) with { LastTransaction = now })]);

        Assert.True(Assert.Single(refused).Lease!.IsActive(now));
        Assert.Equal(known.HardwareAddress, refused[0].Lease!.HardwareAddress);
    }

    [Fact]
    public void A_node_whose_clock_runs_behind_stores_its_leases_at_full_length()
    {
        var clock = new JumpingClock { Error = TimeSpan.FromDays(-1) };
        using var right = Open();
        using var wrong = Open(clock);
        var lease = LeaseOf(1) with { LastTransaction = clock.GetUtcNow().ToUnixTimeSeconds() };

        Assert.Empty(wrong.Leases.Commit([Added(lease)]));
        Assert.True(Assert.Single(right.Leases.Load()).IsActive(DateTimeOffset.UtcNow.ToUnixTimeSeconds()));
        Assert.Empty(wrong.Leases.Commit([new(lease.Address, lease, lease with { ValidLifetime = 900 })]));
    }

    [Fact]
    public void A_lease_that_has_run_out_is_reclaimed_by_one_node()
    {
        using var one = Open();
        using var two = Open();
        var expired = LeaseOf(1) with { LastTransaction = DateTimeOffset.UtcNow.ToUnixTimeSeconds() - 700 };
        one.Leases.Commit([Added(expired)]);
        LeaseChange[] reclaim = [new(expired.Address, expired, expired with { State = LeaseState.Reclaimed })];

        Assert.Empty(two.Leases.Commit(reclaim));
        Assert.Single(one.Leases.Commit(reclaim));
    }

    [Fact]
    public void A_write_from_a_stale_record_is_refused_with_its_history()
    {
        using var one = Open();
        using var two = Open();
        one.Fleet.Commit([Write(0, 1, [1], [])]);

        var refused = two.Fleet.Commit([Write(0, 2, [1, 2], [1]), Write(0, 3, [1], [], "OTHER")]);

        Assert.Equal((Serial, 1), (Assert.Single(refused).Id, refused[0].Revision));
        Assert.Single(two.Fleet.ReadTimeline(Serial));
        Assert.Empty(two.Fleet.ReadRuns(Serial));
        Assert.Single(one.Fleet.ReadTimeline("OTHER"));
    }

    [Fact]
    public void Nodes_see_each_other_and_how_they_differ()
    {
        using var database = Open();
        NodeReport one = new("one", "1.0", default, "site", "settings", []);
        database.Nodes.Exchange(one with { Name = "two", SiteDigest = "stale", Problems = ["The disk is full."] });

        var nodes = NodeStatus.Compare(one, database.Nodes.Exchange(one));

        Assert.Equal([NodeHealth.Healthy, NodeHealth.Unhealthy], nodes.Select(node => node.Health));
        Assert.StartsWith("The profiles or images of two differ", Assert.Single(nodes[1].Warnings), StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_site_is_copied_whole_from_SQLite_and_only_into_an_empty_database()
    {
        using var folder = new TempFolder();
        var file = new DatabaseLocation.File(folder["ztp.db"]);
        using var source = Database.Open(file, TimeProvider.System);
        source.Leases.Commit([Added(Samples.Prefix), Added(LeaseOf(1))]);
        source.Leases.ServerDuid(new([1, 2]));
        source.Fleet.Commit([Write(0, 1, [1, 2], [1, 2])]);
        await source.Reservations.PutAsync(Family.V6, "a", "{}", default);

        // As a copy that was broken off leaves it.
        using (var partial = Open())
        {
            partial.Leases.Commit([Added(LeaseOf(9))]);
            partial.Constant(Database.CopyingKey, [1]);
        }

        Assert.Contains("ztp db copy", Assert.Throws<StorageException>(() => Open()).Message, StringComparison.Ordinal);
        Assert.Equal(new(2, 1, 1, 2), await DatabaseCopy.Run(file, Location, TimeProvider.System));
        await Assert.ThrowsAsync<StorageException>(() => DatabaseCopy.Run(file, Location, TimeProvider.System));

        using var target = Open();
        Assert.Equal(source.Leases.Load().OrderBy(lease => lease.Address), target.Leases.Load().OrderBy(lease => lease.Address));
        Assert.Equal(new Identifier([1, 2]), target.Leases.ServerDuid(new([9])));
        Assert.Equal(source.Fleet.Secret, target.Fleet.Secret);
        Assert.Equal(Json(source.Fleet.ReadChanges()[0].Record), Json(Assert.Single(target.Fleet.ReadChanges()).Record));
        Assert.Equal(source.Fleet.ReadTimeline(Serial), target.Fleet.ReadTimeline(Serial));
        Assert.Equal(Content, target.Fleet.ReadContent(Sha256));
        Assert.Single(await target.Reservations.LoadAsync(Family.V6, default));
    }

    [Theory]
    [InlineData("postgresql://ztp:se%40cret@db1:5433,db2/site?sslmode=verify-full", "postgresql://ztp@db1:5433,db2/site")]
    [InlineData("postgres://ztp@[2001:db8::1]/site?password=se@cret", "postgresql://ztp@[2001:db8::1]/site")]
    public void A_URL_is_shown_without_its_password(string url, string shown)
    {
        var location = (DatabaseLocation.Server)DatabaseLocation.Parse(url, "/");

        Assert.Equal(shown, location.ToString());
        Assert.Contains("se@cret", location.ConnectionString, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("postgresql://db", "lacks a host or a database")]
    [InlineData("postgresql://ztp:se/cret@db/site", "percent-encoded")]
    [InlineData("postgresql://ztp:secret@db/site?sslmod=require", "did you mean sslmode?")]
    [InlineData("postgresql://ztp:secret@db/site?sslmode=sure", "its sslmode is not valid")]
    public void A_bad_URL_is_explained_and_not_repeated(string url, string message)
    {
        var error = Assert.Throws<FormatException>(() => DatabaseLocation.Parse(url, "/"));

        Assert.Contains(message, error.Message, StringComparison.Ordinal);
        Assert.DoesNotContain("cret", error.Message, StringComparison.Ordinal);
    }

    protected override Task SetSchemaVersion(int version) => fixture.Cluster.Sql(_name, $"INSERT INTO ztp_schema VALUES ({version})");

    protected override Task LetContentAge() => fixture.Cluster.Sql(_name, "UPDATE contents SET written = now() - interval '2 hours'");

    /// <summary>A wall clock that is set wrong, beside a monotonic one that is not.</summary>
    private sealed class JumpingClock : TimeProvider
    {
        public TimeSpan Error { get; set; }

        public override DateTimeOffset GetUtcNow() => base.GetUtcNow() + Error;
    }
}
