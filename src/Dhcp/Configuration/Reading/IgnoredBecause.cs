namespace ZtpAppliance.Dhcp.Configuration.Reading;

/// <summary>The reasons that warnings give for keys which are accepted and change nothing.</summary>
internal static class IgnoredBecause
{
    public const string TunesKea = "it only tunes Kea's own workings";
    public const string NoDns = "no DNS updates are sent";
    public const string OffersAreHeld = "every offer is held for its client";
    public const string NoLeaseCache = "every renewal is stored and gets a full lifetime";
    public const string OneAllocator = "there is one allocator, which stays fast in a full pool";
    public const string SocketsAreRetried = "interfaces are followed, and sockets tried again, all the time";
}
