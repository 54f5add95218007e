using Microsoft.Extensions.Logging;
using ZtpAppliance.Appliance.Configuration;
using ZtpAppliance.Appliance.Switches;
using ZtpAppliance.HttpFiles;
using ZtpAppliance.Platform;
using ZtpAppliance.Tftp;
using ZtpAppliance.Ztp.Fleet;

namespace ZtpAppliance.Appliance.Hosting;

/// <summary>The HTTP, TFTP and syslog listeners that switches call.</summary>
/// <param name="Bound">The settings with the ports that were really taken.</param>
/// <param name="Warning">Why there is no syslog listener, though none said that it is not wanted.</param>
internal sealed record Listeners(StartSettings Bound, TftpServer? Tftp, string? Warning)
{
    public static async Task<Listeners> Start(
        StartSettings settings, Provisioner provisioner, ReportDesk reports, Teardown parts, ILoggerFactory logs, TimeProvider time)
    {
        settings = settings with { Http = await StartHttp(settings.Http, null) };
        if (settings.Https is { } https)
        {
            settings = settings with { Https = https with { Listener = await StartHttp(https.Listener, new(https.Certificate)) } };
        }

        TftpServer? tftp = null;
        if (settings.Tftp is { } wanted)
        {
            var options = new TftpOptions { Address = wanted.Address, Port = wanted.Port, MaxTransfers = settings.MaxTftpTransfers };
            tftp = parts.Add(TftpServer.Start(options, new TftpFiles(provisioner), logs.CreateLogger<TftpServer>(), time));
            settings = settings with { Tftp = wanted with { Port = tftp.Port } };
        }

        try
        {
            var syslog = settings.Syslog is { } listener
                ? listener with { Port = parts.Add(new SyslogListener(listener, reports)).Port }
                : null;
            return new(settings with { Syslog = syslog }, tftp, null);
        }
        catch (ListenException e) when (!settings.Syslog!.IsConfigured)
        {
            // Many machines run a syslog daemon of their own, and switches can be provisioned without ours.
            return new(settings with { Syslog = null }, tftp, $"{e.Message} Until then, only the report script tells how a run went.");
        }

        async Task<Listener> StartHttp(Listener listener, ServerCertificate? certificate)
        {
            var options = new FileServerOptions(listener.Address, listener.Port, certificate is null ? null : certificate.Current);
            return listener with { Port = parts.Add(await FileServer.Start(options, provisioner, reports, logs)).Port };
        }
    }

    public Settings ApplyTo(Settings settings) => settings with
    {
        Start = Bound,
        Serving = settings.Serving with { UseHttps = Bound.Https is not null, Port = (Bound.Https?.Listener ?? Bound.Http).Port },
    };

    public override string ToString()
    {
        (string Name, Listener? Listener)[] all =
            [("HTTP", Bound.Http), ("HTTPS", Bound.Https?.Listener), ("TFTP", Bound.Tftp), ("syslog", Bound.Syslog)];
        return string.Join(", ", all.Where(item => item.Listener is not null).Select(item => $"{item.Name} on port {item.Listener!.Port}"));
    }
}
