using ZtpAppliance.Platform;

namespace ZtpAppliance.Dhcp.Sockets;

/// <summary>What is being served, and what is not.</summary>
/// <param name="Failures">Sockets that could not be opened.</param>
internal sealed record NetworkStatus(
    IReadOnlyList<(WantedLink Wanted, int Port)> Serving, IReadOnlyList<string> Waiting, IReadOnlyList<ListenException> Failures)
{
    /// <summary>A sentence for each thing that is configured and not served.</summary>
    public IEnumerable<string> Troubles => Waiting.Concat(Failures.Select(failure => failure.Message));
}
