using System.Diagnostics;
using ZtpAppliance.Admin.Api;
using ZtpAppliance.Admin.Leases;
using ZtpAppliance.Admin.Overview;
using ZtpAppliance.Dhcp;
using ZtpAppliance.Dhcp.Addressing;
using ZtpAppliance.Dhcp.Events;
using ZtpAppliance.Ztp.Fleet;
using ZtpAppliance.Ztp.Images;

namespace ZtpAppliance.Admin.Monitoring;

/// <summary>
/// What <c>/metrics</c> shows. A label's values come from an enum or from the configuration, never from the wire.
/// </summary>
internal static class Readings
{
    internal const int MaxPools = 2_000;

    public static IEnumerable<Reading> OfAppliance(OverviewView overview, AdminContext context)
    {
        using var process = Process.GetCurrentProcess();
        var (images, nodes, downloads) = (context.Site.Current.Images, context.Nodes(), context.Downloads);
        return
        [
            new("ztp_build_info", "The running version.", 1, ("version", overview.Version)),
            new("ztp_healthy", "1 if /healthz answers 200.", overview.Health.IsHealthy ? 1 : 0),
            new("ztp_warnings", "Things that need attention while it serves.", overview.Health.Warnings.Count),
            .. overview.States.Select(
                state => new Reading("ztp_switches", "Switches by state.", state.Value, ("state", state.Key))),
            new("ztp_unknown_switches", "Switches that wait for a profile.", overview.Unknown),
            new("ztp_check_problems", "Problems in the site's files.", overview.CheckErrors, ("severity", "error")),
            new("ztp_check_problems", "Problems in the site's files.", overview.CheckWarnings, ("severity", "warning")),
            .. Enum.GetValues<ImageState>().Select(state => new Reading(
                "ztp_images", "Images by state.", images.Count(image => image.State == state), ("state", state.Kebab()))),
            .. Enum.GetValues<NodeHealth>().Select(health => new Reading(
                "ztp_nodes", "Nodes of the site by health.",
                nodes.Count(node => node.Health == health), ("health", health.Kebab()))),
            new("ztp_downloads_active", "Downloads in progress, by HTTP and TFTP.", overview.Downloads.Length),
            new("ztp_downloads_total", "Downloads that have ended.", downloads.Completed, ("result", "complete")),
            new("ztp_downloads_total", "Downloads that have ended.", downloads.Incomplete, ("result", "incomplete")),
            new("ztp_download_bytes_total", "Bytes of files sent, by HTTP and TFTP.", downloads.BytesSent),
            new("process_cpu_seconds_total", "Processor time used.", process.TotalProcessorTime.TotalSeconds),
            new("process_resident_memory_bytes", "Resident memory.", process.WorkingSet64),
            new("process_start_time_seconds", "When it started, in Unix time.",
                new DateTimeOffset(process.StartTime).ToUnixTimeSeconds()),
        ];
    }

    public static IEnumerable<Reading> OfDhcp(DhcpServer dhcp) =>
    [
        .. Enum.GetValues<Family>().Where(family => dhcp.Configuration(family) is not null)
            .SelectMany(family => OfPackets(dhcp, family)),
        .. PoolView.AllOf(dhcp).Take(MaxPools).SelectMany(OfPool),
    ];

    private static IEnumerable<Reading> OfPackets(DhcpServer dhcp, Family family)
    {
        var label = ("family", $"{(int)family}");
        foreach (var (name, count) in dhcp.Statistics.Totals(family))
        {
            // Kea's names, such as pkt4-discover-received and pkt6-reply-sent.
            if (name.Split('-') is ["pkt4" or "pkt6", .. { Length: > 0 } type, ("received" or "sent") and var way])
            {
                yield return new($"ztp_dhcp_{way}_total", $"DHCP packets {way}, by type.",
                    (double)count, label, ("type", string.Join('-', type)));
            }
        }

        var drops = dhcp.Statistics.Drops(family);
        foreach (var reason in Enum.GetValues<DropReason>())
        {
            yield return new("ztp_dhcp_unanswered_total", "DHCP packets that got no answer.",
                drops.GetValueOrDefault(reason), label, ("reason", reason.Kebab()));
        }
    }

    private static Reading[] OfPool(PoolView pool)
    {
        (string, string)[] labels = [("subnet", pool.Subnet), ("subnet_id", $"{pool.SubnetId}"), ("type", pool.Type)];
        return
        [
            new("ztp_pool_size", "Addresses or prefixes in a subnet's pools.", pool.Size, labels),
            new("ztp_pool_used", "Those of them that are leased or declined.", pool.Used, labels),
            new("ztp_subnet_leases", "Leases in a subnet, fixed addresses included.", pool.Leases, labels),
            new("ztp_subnet_declined", "Addresses found in use by others.", pool.Declined, labels),
        ];
    }
}
