namespace ZtpAppliance.Ztp.Fleet;

public enum NodeHealth
{
    Healthy,
    Unhealthy,

    /// <summary>It has stopped reporting.</summary>
    Down,
}

/// <param name="Warnings">A sentence for each way in which it differs from the node that is asked.</param>
public sealed record NodeStatus(NodeReport Report, bool IsSelf, NodeHealth Health, TimeSpan Age, IReadOnlyList<string> Warnings)
{
    public static readonly TimeSpan ReportEvery = TimeSpan.FromSeconds(2);

    private static readonly TimeSpan DownAfter = 5 * ReportEvery;

    /// <summary>The nodes by name, as one of them sees them.</summary>
    public static IReadOnlyList<NodeStatus> Compare(NodeReport self, IEnumerable<NodeSighting> nodes) =>
    [
        .. nodes
            .Where(node => node.Report.Name != self.Name)
            .Prepend(new(self, TimeSpan.Zero))
            .Select(node => new NodeStatus(
                node.Report,
                node.Report.Name == self.Name,
                node.Age > DownAfter ? NodeHealth.Down : node.Report.Problems.Count > 0 ? NodeHealth.Unhealthy : NodeHealth.Healthy,
                node.Age,
                node.Age > DownAfter ? [] : [.. Differences(self, node.Report)]))
            .OrderBy(node => node.Report.Name, StringComparer.Ordinal),
    ];

    private static IEnumerable<string> Differences(NodeReport self, NodeReport other)
    {
        if (other.SiteDigest != self.SiteDigest)
        {
            yield return $"The profiles or images of {other.Name} differ from those of {self.Name}. Copy them again.";
        }

        if (other.SettingsDigest != self.SettingsDigest)
        {
            yield return $"The subnets, pools or rules for switches of {other.Name} differ from those of {self.Name}. "
                + "Compare their ztp.yaml.";
        }

        if (other.Version != self.Version)
        {
            yield return $"{other.Name} runs version {other.Version} and {self.Name} runs {self.Version}. Finish the upgrade.";
        }
    }
}
