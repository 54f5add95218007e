using System.Net;
using ZtpAppliance.Admin.Kea.Audit;
using ZtpAppliance.Admin.Kea.Operations;
using ZtpAppliance.Dhcp;
using ZtpAppliance.Documents;
using ZtpAppliance.Ztp.Fleet;
using ZtpAppliance.Ztp.Sites;

namespace ZtpAppliance.Admin;

/// <summary>The running appliance, as the admin routes see it.</summary>
public sealed record AdminContext
{
    public required string Version { get; init; }

    public required string SiteFolder { get; init; }

    public required TimeProvider Time { get; init; }

    public required DhcpServer Dhcp { get; init; }

    public required RunningConfiguration DhcpConfiguration { get; init; }

    public required AuditLog Audit { get; init; }

    /// <summary>Reads the settings again, and gives their problems. With an error among them, the old settings still serve.</summary>
    public required Func<Task<IReadOnlyList<Problem>>> Reload { get; init; }

    /// <summary>Ends the appliance, once the requests that are under way have been answered.</summary>
    public required Action Stop { get; init; }

    /// <summary>Writes a copy of the database to a new file at this path.</summary>
    public required Action<string> Backup { get; init; }

    public required SiteWatcher Site { get; init; }

    public required SwitchTable Switches { get; init; }

    public required Downloads Downloads { get; init; }

    /// <summary>The base URL under which a switch with this address, or any switch, reaches us.</summary>
    public required Func<IPAddress?, string> ServerUrl { get; init; }

    public required Func<HealthReport> Health { get; init; }

    /// <summary>
    /// The problems of ztp.yaml and the Kea files at the last reload. With an error among them, the old settings still
    /// serve.
    /// </summary>
    public required Func<IReadOnlyList<Problem>> SettingsProblems { get; init; }

    public required Func<IReadOnlyList<NodeStatus>> Nodes { get; init; }
}

/// <param name="Problems">A sentence for each thing that keeps the appliance from serving.</param>
/// <param name="Warnings">A sentence for each thing that needs attention while it serves.</param>
public sealed record HealthReport(IReadOnlyList<string> Problems, IReadOnlyList<string> Warnings)
{
    public bool IsHealthy => Problems.Count == 0;
}
