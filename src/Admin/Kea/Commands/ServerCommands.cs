using System.Runtime.InteropServices;
using System.Text.Json.Nodes;
using ZtpAppliance.Admin.Api;
using ZtpAppliance.Admin.Kea.Operations;
using ZtpAppliance.Dhcp.Addressing;

namespace ZtpAppliance.Admin.Kea.Commands;

/// <summary>The commands about the process and its whole configuration.</summary>
internal sealed class ServerCommands(AdminContext context, DhcpOperations operations)
{
    private const string Configured = "Configuration successful.";

    private string Build =>
        $"ztp {context.Version}\n{RuntimeInformation.FrameworkDescription}\n{RuntimeInformation.RuntimeIdentifier}";

    /// <param name="service">Null for the agent.</param>
    public void AddTo(CommandTable table, Family? service)
    {
        table.Add("list-commands", _ => Reply.Done(null, KeaJson.Array(table.Names.Select(name => (JsonNode)name))));
        table.Add("version-get", _ => Reply.Done(context.Version, new JsonObject { ["extended"] = Build }));
        table.Add("build-report", _ => Reply.Done(Build));
        table.Add("status-get", _ => Reply.Done(null, Status(service)));
        table.Add("config-reload", Configured, call => operations.Reload(call.Who));
        table.Add("shutdown", "Shutting down.", call => operations.Shutdown(
            call.Arguments.Integer("exit-value", int.MinValue, int.MaxValue) is null or 0
                ? call.Who
                : throw ApiException.BadRequest("'exit-value' can only be 0.")));
        if (service is not { } family)
        {
            table.Add("config-get", _ => Reply.Done(null, AgentConfiguration()));
            return;
        }

        var configuration = operations.Configuration;
        table.Add("config-get", _ => Reply.Done(null, configuration.Get(family)));
        table.Add("config-test", "Configuration seems sane.", call => configuration.Test(family, call.Arguments.Source));
        table.Add("config-set", Configured, call => configuration.Set(family, call.Arguments.Source, call.Who));
        table.Add("config-write", async call =>
        {
            var (path, size) = await configuration.Write(family, call.Arguments.Text("filename"), call.Who);
            return Reply.Done($"Configuration written to {path} successful", new JsonObject { ["filename"] = path, ["size"] = size });
        });
        table.Add("dhcp-enable", "DHCP service successfully enabled", call => operations.Enable(family, call.Who));
        table.Add("dhcp-disable", call =>
        {
            var seconds = call.Arguments.Integer("max-period", 1, int.MaxValue);
            operations.Disable(family, seconds, call.Who);
            return Reply.Done($"DHCPv{(int)family} service disabled{(seconds is null ? "" : $" for {seconds} seconds")}");
        });
        table.Add("leases-reclaim", "Reclamation of expired leases is complete.", call =>
            operations.Leases.Reclaim(family, call.Arguments.Boolean("remove") ?? throw Arguments.Missing("remove"), call.Who));
    }

    private JsonObject Status(Family? service)
    {
        var now = context.Time.GetUtcNow();
        var status = new JsonObject
        {
            ["pid"] = Environment.ProcessId,
            ["uptime"] = (long)(now - context.DhcpConfiguration.StartedAt).TotalSeconds,
            ["reload"] = (long)(now - context.DhcpConfiguration.ChangedAt).TotalSeconds,
        };
        if (service is not null)
        {
            status["multi-threading-enabled"] = false;
            status["sockets"] = context.Dhcp.Health.Waiting is { Count: > 0 } waiting
                ? new JsonObject { ["status"] = "retrying", ["errors"] = KeaJson.Array(waiting.Select(reason => (JsonNode)reason)) }
                : new JsonObject { ["status"] = "ready" };
        }

        return status;
    }

    // Tools read the agent's sockets to learn which services there are.
    private JsonObject AgentConfiguration() => new()
    {
        ["Control-agent"] = new JsonObject
        {
            ["control-sockets"] = new JsonObject(context.DhcpConfiguration.All.Select(served => KeyValuePair.Create<string, JsonNode?>(
                $"dhcp{(int)served.Family}",
                new JsonObject { ["socket-type"] = "unix", ["socket-name"] = served.Process.ControlSockets is [var path, ..] ? path : "" }))),
        },
    };
}
