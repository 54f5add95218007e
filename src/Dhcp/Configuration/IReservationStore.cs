using ZtpAppliance.Dhcp.Addressing;

namespace ZtpAppliance.Dhcp.Configuration;

/// <summary>Keeps the reservations that were added by command, each as Kea's JSON under a key that the caller chooses.</summary>
public interface IReservationStore
{
    /// <summary>Raised when another node has changed them.</summary>
    event Action? Changed;

    /// <summary>The JSON of each, by key.</summary>
    Task<IReadOnlyDictionary<string, string>> LoadAsync(Family family, CancellationToken cancellation);

    /// <summary>Adds or replaces one, durably.</summary>
    Task PutAsync(Family family, string key, string json, CancellationToken cancellation);

    Task DeleteAsync(Family family, string key, CancellationToken cancellation);
}
