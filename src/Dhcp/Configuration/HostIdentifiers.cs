using ZtpAppliance.Dhcp.Addressing;

namespace ZtpAppliance.Dhcp.Configuration;

/// <summary>The kinds of identifier as Kea's files and commands name them.</summary>
public static class HostIdentifiers
{
    private static readonly HostIdentifierKind[] V4 = Enum.GetValues<HostIdentifierKind>();
    private static readonly HostIdentifierKind[] V6 =
        [HostIdentifierKind.HardwareAddress, HostIdentifierKind.Duid, HostIdentifierKind.FlexId];

    /// <summary>In the order in which they are looked for by default; flex-id, which is last, only on request.</summary>
    public static IReadOnlyList<HostIdentifierKind> Of(Family family) => family == Family.V4 ? V4 : V6;

    public static HostIdentifierKind? Parse(Family family, string key) =>
        Of(family).Cast<HostIdentifierKind?>().FirstOrDefault(kind => kind?.Key() == key);

    public static string Key(this HostIdentifierKind kind) => kind switch
    {
        HostIdentifierKind.HardwareAddress => "hw-address",
        HostIdentifierKind.Duid => "duid",
        HostIdentifierKind.CircuitId => "circuit-id",
        HostIdentifierKind.ClientId => "client-id",
        _ => "flex-id",
    };
}
