namespace ZtpAppliance.Ztp.Fleet;

/// <summary>What one appliance last said of itself. It is stored as JSON, so its property names are a stored format.</summary>
/// <param name="SiteDigest">Equal on nodes whose profiles and images are.</param>
/// <param name="SettingsDigest">Equal on nodes whose subnets, pools and rules for switches are.</param>
/// <param name="Problems">Why it is not healthy; none if it is.</param>
public sealed record NodeReport(
    string Name, string Version, DateTimeOffset Started, string SiteDigest, string SettingsDigest, IReadOnlyList<string> Problems);

/// <param name="Age">How long ago it reported, by the database's clock.</param>
public sealed record NodeSighting(NodeReport Report, TimeSpan Age);

/// <summary>Where the nodes of a site hear of each other.</summary>
public interface INodeRegistry
{
    /// <summary>Stores this node's report durably, which also shows that the database can be written.</summary>
    /// <returns>Every node that has reported lately, this one included.</returns>
    /// <exception cref="FleetStoreException">The database cannot be written.</exception>
    IReadOnlyList<NodeSighting> Exchange(NodeReport report);
}
