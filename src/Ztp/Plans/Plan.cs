using System.Diagnostics.CodeAnalysis;
using ZtpAppliance.Documents;
using ZtpAppliance.Ztp.Lint;
using ZtpAppliance.Ztp.Profiles;

namespace ZtpAppliance.Ztp.Plans;

/// <summary>The answer for one switch: either a <see cref="Hold"/> or a <see cref="Delivery"/>, and the reasons.</summary>
public sealed class Plan
{
    internal Plan(Profile? profile, Hold? hold, Delivery? draft = null) => (Profile, Hold, Draft) = (profile, hold, draft);

    /// <summary>The profile that names the switch, if one does.</summary>
    public Profile? Profile { get; }

    [MemberNotNullWhen(true, nameof(Hold))]
    [MemberNotNullWhen(false, nameof(Delivery))]
    public bool IsHeld => Hold is not null;

    public Hold? Hold { get; }

    /// <summary>What the switch gets.</summary>
    public Delivery? Delivery => IsHeld ? null : Draft;

    /// <summary>As much of the delivery as could be worked out, even under a hold. It is for showing, never for serving.</summary>
    public Delivery? Draft { get; }

    /// <summary>The errors and warnings that concern this switch.</summary>
    public IReadOnlyList<Problem> Problems { get; internal init; } = [];

    /// <summary>The folders and the inventory row that the plan was made from, weakest first.</summary>
    public IEnumerable<Place> Layers => Stack.Layers.Select(layer => layer.Place);

    /// <summary>Each setting, variable and section parameter in force. Secrets in URLs are masked.</summary>
    public IEnumerable<Decision> Decisions => Stack.Decisions();

    internal LayerStack Stack { get; init; } = new([]);

    internal IReadOnlyList<Claim> Claims { get; init; } = [];
}

public enum HoldKind
{
    NoProfile,
    ProfileError,

    /// <summary>Two profiles claim the switch, or its address or hostname.</summary>
    Conflict,

    /// <summary>A file that the plan needs is still being written, or has not been quiet for long enough.</summary>
    StillCopying,
    ImageNotReady,

    /// <summary>The document would hold nothing but the report, and the switch would end ZTP unconfigured.</summary>
    NothingToDo,
}

/// <summary>Why a switch must wait, and what lets it go on. Both are whole sentences on one line.</summary>
public sealed record Hold(HoldKind Kind, string Reason, string NextStep);

/// <summary>A value in force, where it was set, and the weaker values that it hid.</summary>
public sealed record Decision(string Key, string Value, Place Place, IReadOnlyList<Decision> Hidden);
