using System.Net;

namespace ZtpAppliance.Admin.Access;

/// <summary>
/// The names that a request may carry as its Host. Any other could be a stranger's, pointed at us by DNS rebinding.
/// </summary>
internal sealed class HostNames
{
    private IReadOnlyList<string> _names = [];

    public void Allow(IReadOnlyList<string> names) => _names = ["localhost", Dns.GetHostName(), .. names];

    /// <param name="host">Without a port.</param>
    public bool Allows(string host) =>
        IPAddress.TryParse(host, out _) || _names.Contains(host.TrimEnd('.'), StringComparer.OrdinalIgnoreCase);
}
