namespace ZtpAppliance.Ztp.Fleet;

public enum SwitchState
{
    /// <summary>It has a profile and has not appeared.</summary>
    Expected,

    /// <summary>Something on our side or in the network keeps it from starting.</summary>
    Waiting,

    Leased,
    Provisioning,

    /// <summary>It has fetched all its files whole and has given no word.</summary>
    Delivered,

    /// <summary>The switch itself said so.</summary>
    Provisioned,

    Failed,
    Stalled,
}

public static class SwitchStateNames
{
    /// <summary>The state as commands, JSON and metrics spell it.</summary>
    public static string Name(this SwitchState state) => state.ToString().ToLowerInvariant();
}
