using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Logging;
using ZtpAppliance.Admin.Api;
using ZtpAppliance.Admin.Kea.Operations;
using ZtpAppliance.Dhcp.Addressing;
using ZtpAppliance.Documents;

namespace ZtpAppliance.Admin.Kea.Commands;

/// <summary>Runs a request of Kea's control channel. Whatever goes wrong becomes a reply.</summary>
internal sealed partial class KeaCommands
{
    /// <summary>A request may name each service this often; more would only multiply the work of one command.</summary>
    private const int MaxServices = 8;

    private static readonly string[] RequestKeys = ["command", "service", "arguments", "remote-address"];

    private readonly CommandTable _agent = new();
    private readonly Dictionary<Family, CommandTable> _services = [];
    private readonly AdminContext _context;
    private readonly ILogger _log;

    public KeaCommands(AdminContext context, DhcpOperations operations, ILogger<KeaCommands> log)
    {
        (_context, _log) = (context, log);
        var server = new ServerCommands(context, operations);
        server.AddTo(_agent, null);
        foreach (var family in Enum.GetValues<Family>())
        {
            var table = _services[family] = new();
            server.AddTo(table, family);
            new LeaseCommands(family, context.Dhcp, operations.Leases).AddTo(table);
            new ReservationCommands(family, operations.Reservations).AddTo(table);
            new PartCommands(family, operations.Parts).AddTo(table);
            new StatisticCommands(family, context, operations.Statistics(family)).AddTo(table);
        }
    }

    /// <summary>As Kea's control agent does: one reply for each service that the request names, or the agent's own.</summary>
    public async Task<IReadOnlyList<Reply>> RunAsAgent(Arguments request, string who)
    {
        if (request.Source["service"] is null or ListNode { Items: [] })
        {
            return [await Run(_agent, request, who)];
        }

        if (request.Source["service"] is not ListNode { Items.Count: <= MaxServices } services)
        {
            return [new(Result.Error, """'service' must be a list such as ["dhcp4"].""")];
        }

        List<Reply> replies = [];
        foreach (var service in services.Items)
        {
            Family? family = (service as ScalarNode)?.Text switch { "dhcp4" => Family.V4, "dhcp6" => Family.V6, _ => null };
            replies.Add(family is not null && _context.Dhcp.Configuration(family.Value) is not null
                ? await Run(family.Value, request, who)
                : new(Result.Error, $"The service {service.Describe()} is not configured here."));
        }

        return replies;
    }

    public Task<Reply> Run(Family family, Arguments request, string who) => Run(_services[family], request, who);

    private async Task<Reply> Run(CommandTable table, Arguments request, string who)
    {
        try
        {
            if (request.Source.Entries.FirstOrDefault(entry => !RequestKeys.Contains(entry.Key)) is { } stray)
            {
                return new(
                    Result.Error, $"A request has 'command', 'service' and 'arguments', but not {Printable.Quote(stray.Key)}.");
            }

            var name = request.NeedText("command");
            return table.Find(name) is { } command
                ? await command(new(Arguments.Of(request.Source["arguments"], "'arguments'"), who))
                : new(Result.Unsupported, $"{Printable.Quote(name)} command not supported.{Hint(table, name)}");
        }
        catch (ApiException e)
        {
            return new(e.Status == StatusCodes.Status404NotFound ? Result.Empty : Result.Error, e.Message);
        }
        catch (Exception e) when (e is not OperationCanceledException)
        {
            LogFailure(_log, e);
            return new(Result.Error, $"The command failed: {e.Message}");
        }
    }

    private string Hint(CommandTable table, string name) =>
        table == _agent && _services.Values.Any(service => service.Find(name) is not null) ? " Name a 'service' for it."
        : Spelling.Nearest(name, table.Names) is { } nearest ? $" Did you mean '{nearest}'?"
        : "";

    [LoggerMessage(LogLevel.Error, "A Kea command failed")]
    private static partial void LogFailure(ILogger log, Exception failure);
}
