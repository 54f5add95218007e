using System.CommandLine;
using ZtpAppliance.Appliance.Configuration;
using ZtpAppliance.Appliance.Control;
using ZtpAppliance.Appliance.Hosting;
using ZtpAppliance.Dhcp.Addressing;
using ZtpAppliance.Dhcp.LeaseFiles;
using ZtpAppliance.Dhcp.Leases;
using ZtpAppliance.Documents;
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
            var name = NonEmpty(parsed.GetRequiredValue(file));
            var text = TextFile.Read(name, name, problems) ?? throw CommandException.For(problems);
            await OnSite(
                parsed,
                server => Print(server.Open("POST", $"leases/import?name={Uri.EscapeDataString(name)}", text)),
                (settings, database) => Console.Out.WriteLineAsync(ImportInto(database.Leases, settings, text, name)));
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
            var chosen = (Family)(
                parsed.GetValue(family)
                    ?? (new SettingsSource(parsed.Site()).Read([]) is { Dhcp4: null, Dhcp6: not null } ? 6 : 4));
            return OnSite(
                parsed,
                server => Save(parsed.GetValue(file), output => Receive(server.Open("GET", $"dhcp{(int)chosen}/lease-file"), output)),
                (_, database) => Save(parsed.GetValue(file), output => KeaCsv.Write(
                    output, chosen, database.Leases.Load().Where(lease => lease.Family == chosen).OrderBy(lease => lease.Address))));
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
            var path = NewFile(parsed.GetRequiredValue(file));
            await OnSite(
                parsed,
                server => Save(path, output => Receive(server.Open("POST", "backup"), output), OwnerOnly),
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
                $"Copied {leases} leases, {reservations} reservations, {switches} switches and {runs} runs to {to}. Now set 'database' in ztp.yaml.");
        });
        return command;
    }

    private static async Task OnSite(ParseResult parsed, Func<ControlClient, Task> serving, Func<Settings, Database, Task> stopped)
    {
        if (ControlClient.For(parsed) is { IsListening: true } server)
        {
            await serving(server);
            return;
        }

        var site = Existing(parsed.Site());
        var settings = new SettingsSource(site).LoadOrFail();
        using var alone = SiteLock.TryTake(site)
            ?? throw new CommandException($"A server is starting or stopping for {site.Root}. Try again.");
        using var database = Database.Open(settings.Database, TimeProvider.System);
        await stopped(settings, database);
    }

    private static string ImportInto(ILeaseStore store, Settings settings, string text, string name)
    {
        ProblemList problems = [];
        var present = store.Load().ToDictionary(lease => lease.Address);
        var import = LeaseImport.Plan(
            text, name, family => family == Family.V4
                ? settings.Dhcp4
                : settings.Dhcp6, present.GetValueOrDefault, TimeProvider.System.GetUtcNow(), problems)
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

    private static string NonEmpty(string name) =>
        name.Length > 0 ? name : throw new CommandException("The file's name is empty.", Cli.Usage);

    private static string NewFile(string name) => Path.Exists(NonEmpty(name))
        ? throw new CommandException($"{Printable.Quote(name)} exists already. Name a new file.")
        : Path.GetFullPath(name);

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

    /// <summary>Fills the standard output, or a file that appears whole or not at all.</summary>
    private static async Task Save(string? name, Func<Stream, Task> fill, UnixFileMode? mode = null)
    {
        if (name is null or "-")
        {
            await using var output = Console.OpenStandardOutput();
            await fill(output);
            return;
        }

        var draft = $"{NewFile(name)}.{Guid.NewGuid():N}.new";
        await using var file = new FileStream(
            draft, new FileStreamOptions { Mode = FileMode.CreateNew, Access = FileAccess.Write, UnixCreateMode = mode });
        try
        {
            await fill(file);
            file.Flush(flushToDisk: true);
            File.Move(draft, name);
        }
        finally
        {
            File.Delete(draft);
        }
    }
}
