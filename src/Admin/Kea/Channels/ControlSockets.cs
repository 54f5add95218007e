using System.Net.Sockets;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using ZtpAppliance.Admin.Kea.Commands;
using ZtpAppliance.Dhcp.Addressing;

namespace ZtpAppliance.Admin.Kea.Channels;

/// <summary>Keeps open the control sockets that the running configuration names. One that cannot be had does not stop DHCP.</summary>
internal sealed partial class ControlSockets(AdminContext context, KeaCommands commands, ILogger<ControlSockets> log) : IHostedService
{
    private readonly Dictionary<(string Path, Family Family), ControlSocket> _open = [];

    public Task StartAsync(CancellationToken cancellationToken)
    {
        context.DhcpConfiguration.Changed += Follow;
        Follow();
        return Task.CompletedTask;
    }

    public Task StopAsync(CancellationToken cancellationToken)
    {
        context.DhcpConfiguration.Changed -= Follow;
        Keep([]);
        return Task.CompletedTask;
    }

    private void Follow() =>
        Keep([.. context.DhcpConfiguration.All.SelectMany(
            served => served.Process.ControlSockets, (served, path) => (path, served.Family))]);

    private void Keep(List<(string Path, Family Family)> wanted)
    {
        lock (_open)
        {
            foreach (var key in _open.Keys.Except(wanted).ToList())
            {
                _open[key].Dispose();
                _open.Remove(key);
            }

            foreach (var (path, family) in wanted.Except(_open.Keys).ToList())
            {
                try
                {
                    _open[(path, family)] = new(path, family, commands);
                }
                catch (Exception e) when (e is SocketException or IOException or UnauthorizedAccessException)
                {
                    LogUnavailable(log, path, e.Message);
                }
            }
        }
    }

    [LoggerMessage(
        LogLevel.Warning,
        "The control-socket {Path} cannot be made ({Reason}). Stop Kea if it has it, or name a path in state/, and reload")]
    private static partial void LogUnavailable(ILogger log, string path, string reason);
}
