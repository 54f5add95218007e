namespace ZtpAppliance.Ztp.Fleet;

/// <summary>Why a switch is not going on, for programs and for people.</summary>
/// <param name="Cause">One of <see cref="Causes"/>.</param>
public sealed record Obstacle(string Cause, string Reason, string NextStep);

/// <summary>The stable names of causes, as JSON and metrics show them. A plan's hold adds the names of its kinds.</summary>
public static class Causes
{
    public const string NoProfile = "no-profile";
    public const string Held = "held";
    public const string Queued = "queued";
    public const string Offered = "offer-not-taken";
    public const string OtherServer = "other-dhcp-server";
    public const string NoAddress = "no-address";
    public const string WrongSource = "source-check";
    public const string NeverFetched = "never-fetched";
    public const string Silent = "silent";
    public const string SectionFailed = "section-failed";

    /// <summary>Whether the cause lies in DHCP, so that a lease removes it.</summary>
    internal static bool EndsWithLease(string cause) => cause is Offered or OtherServer or NoAddress;
}
