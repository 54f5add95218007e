using Microsoft.Extensions.Logging;
using ZtpAppliance.Admin;
using ZtpAppliance.Admin.Monitoring;
using ZtpAppliance.Appliance.Configuration;
using ZtpAppliance.Tftp;

namespace ZtpAppliance.Appliance.Hosting;

/// <summary>Starts the admin listener from the settings, and gives it the figures of the parts that it does not know.</summary>
internal static class AdminHosting
{
    public static Task<AdminServer> Start(AdminSettings settings, AdminContext context, TftpServer? tftp, ILoggerFactory logs) =>
        AdminServer.Start(
        new()
        {
            Listen = settings.Listen,
            Certificate = settings.Certificate is { } files ? new ServerCertificate(files).Current : null,
            Hosts = settings.Hosts,
            ReadOnlyToken = settings.ReadOnlyToken,
            Webhooks = settings.Webhooks,
            MoreReadings = () => tftp is null ? [] : ReadingsOf(tftp.Counters),
        },
        context,
        logs);

    private static Reading[] ReadingsOf(TftpCounters tftp)
    {
        (string Result, long Count)[] ends =
            [("completed", tftp.Completed), ("failed", tftp.Failed),
                ("refused", tftp.Refused), ("busy", tftp.Busy), ("malformed", tftp.Malformed)];
        return
        [
            .. ends.Select(
                end => new Reading("ztp_tftp_requests_total", "TFTP requests by their end.", end.Count, ("result", end.Result))),
            new("ztp_tftp_transfers_active", "TFTP transfers in progress.", tftp.Active),
            new("ztp_tftp_retransmits_total", "TFTP packets sent again.", tftp.Retransmits),
            new("ztp_tftp_bytes_total", "Bytes that TFTP clients have acknowledged.", tftp.BytesSent),
        ];
    }
}
