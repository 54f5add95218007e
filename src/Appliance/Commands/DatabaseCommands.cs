using System.Buffers.Binary;
using System.CommandLine;
using ZtpAppliance.Appliance.Commands.Offline;
using ZtpAppliance.Appliance.Configuration;
using ZtpAppliance.Appliance.Control;
using ZtpAppliance.Appliance.Hosting;
using ZtpAppliance.Dhcp.Addressing;
using ZtpAppliance.Dhcp.LeaseFiles;
using ZtpAppliance.Dhcp.Leases;
using ZtpAppliance.Documents;
using ZtpAppliance.Platform;
using ZtpAppliance.Storage;

namespace ZtpAppliance.Appliance.Commands;

/// <summary>
/// <c>ztp db</c>. While a server runs it does the work, through its control socket; otherwise the database is opened here.
/// </summary>
internal static class DatabaseCommands
{
    private const UnixFileMode OwnerOnly = UnixFileMode.UserRead | UnixFileMode.UserWrite;

    public static IEnumerable<Command> Create() =>
        [new Command("db", "Bring leases in and out, and back up or move the database.") { Import(), Export(), Backup(), Copy() }];

    private static Command Import()
    {
        Argument<string> file = new("FILE") { Description = "Kea's lease CSV, ISC's dhcpd.leases or dnsmasq's lease file." };
        Command command = new("import", "Take all the leases of another DHCP server's file, or none if a row is wrong.") { file };
        command.SetAction(async (parsed, _) =>
        {
            ProblemList problems = [];
            var name = parsed.GetRequiredValue(file) is { Length: > 0 } given
                ? given
                : throw new CommandException("Name a file.", Cli.Usage);
            var text = TextFile.Read(name, name, problems) ?? throw CommandException.For(problems);
            Output.Warn(problems);
            await OnSite(
                parsed,
                server => Print(server.Open("POST", $"leases/import?name={Uri.EscapeDataString(name)}", text)),
                (settings, database) => Console.Out.WriteLineAsync(ImportInto(database.Leases, settings, text, name)),
                mayCreate: true);
        });
        return command;
    }

    private static Command Export()
    {
        Argument<string?> file =
            new("FILE") { Description = "A new file. Default: the standard output.", Arity = ArgumentArity.ZeroOrOne };
        Option<int?> family = new("--family") { Description = "Which leases. Default: 4, or 6 where only DHCPv6 is configured." };
        family.AcceptOnlyFromAmong("4", "6");
        Command command = new("export", "Write the leases as a lease file that Kea loads.") { file, family };
        command.SetAction((parsed, _) =>
        {
            var chosen = (Family?)parsed.GetValue(family) ?? DefaultFamily(parsed.Site());
            var name = parsed.GetValue(file);
            return OnSite(
                parsed,
                server => OutputFile.Write(name, output => Receive(server.Open("GET", $"dhcp{(int)chosen}/lease-file"), output)),
                (_, database) => OutputFile.Write(name, output => KeaCsv.Write(output, chosen, Sorted(database.Leases, chosen))));
        });
        return command;
    }

    private static Command Backup()
    {
        Argument<string> file =
            new("FILE") { Description = "A new file. To restore it, stop the server and put it in place of state/ztp.db." };
        Command command = new("backup", "Write a consistent copy of the database, also while the server runs.") { file };
        command.SetAction(async (parsed, _) =>
        {
            var path = OutputFile.Check(parsed.GetRequiredValue(file));
            await OnSite(
                parsed,
                server => OutputFile.Write(path, output => ReceiveDatabase(server.Open("POST", "backup"), output), OwnerOnly),
                (_, database) => Task.Run(() => database.Backup(path), CancellationToken.None));
            Console.WriteLine($"Wrote {Printable.Line(path)}.");
        });
        return command;
    }

    private static Command Copy()
    {
        Argument<string> target =
            new("TARGET") { Description = "An empty database: postgresql://user@host/db, or the path of a new SQLite file." };
        Command command = new("copy", "Copy all that a stopped site stores to another database.") { target };
        command.SetAction(async (parsed, _) =>
        {
            var site = Existing(parsed.Site());
            using var stopped = SiteLock.TryTake(site)
                ?? throw new CommandException($"A server is running for {site.Root}. Stop it first.");
            var to = Location(parsed.GetRequiredValue(target));
            var (leases, reservations, switches, runs) = await DatabaseCopy.Run(
                new SettingsSource(site).LoadOrFail().Database, to, TimeProvider.System);
            Console.WriteLine(
                $"Copied {leases} leases, {reservations} reservations, {switches} switches and {runs} runs to {to}.");
            Console.WriteLine("To use the copy, set 'database' in ztp.yaml.");
        });
        return command;
    }

    private static async Task OnSite(
        ParseResult parsed, Func<ControlClient, Task> serving, Func<Settings, Database, Task> stopped, bool mayCreate = false)
    {
        var site = Existing(parsed.Site());
        if (new ControlClient(site) is { IsListening: true } server)
        {
            await serving(server);
            return;
        }

        var settings = new SettingsSource(site).LoadOrFail();
        var missing = settings.Database is DatabaseLocation.File { Path: var path } && !File.Exists(path) ? path : null;
        if (missing is not null && !mayCreate)
        {
            throw new CommandException($"There is no database at {missing}. Name the site with --site.");
        }

        using var alone = SiteLock.TryTake(site)
            ?? throw new CommandException($"A server is starting or stopping for {site.Root}. Try again.");
        using var database = Database.Open(settings.Database, TimeProvider.System);
        if (missing is not null)
        {
            // Made under sudo, it would be closed to the service's own user.
            UnixFile.CopyOwner(Path.GetDirectoryName(missing)!, missing);
        }

        await stopped(settings, database);
    }

    private static Family DefaultFamily(SiteFolder site) =>
        new SettingsSource(site).Read([]) is { Dhcp4: null, Dhcp6: not null } ? Family.V6 : Family.V4;

    private static IEnumerable<Lease> Sorted(ILeaseStore store, Family family) =>
        store.Load().Where(lease => lease.Family == family).OrderBy(lease => lease.Address);

    private static string ImportInto(ILeaseStore store, Settings settings, string text, string name)
    {
        ProblemList problems = [];
        var present = store.Load().ToDictionary(lease => lease.Address);
        var served = settings.Dhcp.ToDictionary(configuration => configuration.Family);
        var now = TimeProvider.System.GetUtcNow();
        var import = LeaseImport.Plan(text, name, served.GetValueOrDefault, present.GetValueOrDefault, now, problems)
            ?? throw new CommandException(LeaseImport.Refusal(problems));
        var refused = store.Commit(
            [.. import.Leases.Select(lease => new LeaseChange(lease.Address, present.GetValueOrDefault(lease.Address), lease))]);
        return refused.Count == 0
            ? import.Report(problems)
            : throw new CommandException(
                $"Another node has just taken {refused.Count} of the addresses, such as {refused[0].Address}. The rest were imported.");
    }

    private static SiteFolder Existing(SiteFolder site) =>
        Directory.Exists(site.Root) ? site : throw new CommandException($"There is no site at {site.Root}. Name one with --site.");

    private static DatabaseLocation Location(string text)
    {
        try
        {
            return DatabaseLocation.Parse(text, Environment.CurrentDirectory);
        }
        catch (FormatException e)
        {
            throw new CommandException($"The target is wrong: {e.Message}.", Cli.Usage);
        }
    }

    private static async Task Print(Stream reply)
    {
        using var text = new StreamReader(reply);
        Console.WriteLine(await text.ReadToEndAsync());
    }

    private static async Task Receive(Stream reply, Stream output)
    {
        await using (reply)
        {
            await reply.CopyToAsync(output);
        }
    }

    // A server that dies just ends the reply. An SQLite file says in its header how many pages it has, and of what size.
    private static async Task ReceiveDatabase(Stream reply, Stream output)
    {
        await Receive(reply, output);
        var header = new byte[32];
        output.Position = 0;
        await output.ReadExactlyAsync(header);
        var pageSize = BinaryPrimitives.ReadUInt16BigEndian(header.AsSpan(16)) is > 1 and var size ? size : 65536L;
        if (output.Length != pageSize * BinaryPrimitives.ReadUInt32BigEndian(header.AsSpan(28)))
        {
            throw new CommandException("The server broke off, so no backup was written. Try again.");
        }
    }
}
