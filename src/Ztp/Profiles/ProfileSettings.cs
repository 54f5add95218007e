using System.Net;
using ZtpAppliance.Documents;
using ZtpAppliance.Platform;
using ZtpAppliance.Ztp.Identity;

namespace ZtpAppliance.Ztp.Profiles;

internal sealed record Setting<T>(T Value, Place Place);

/// <summary>What one profile.yaml or inventory row sets. A setting that is absent or wrong is null.</summary>
internal sealed record ProfileSettings
{
    /// <summary>The word with which a stronger layer takes back a weaker one's image.</summary>
    public const string NoImage = "none";

    public static ProfileSettings None { get; } = new();

    /// <summary>The settings as they were written.</summary>
    public MapNode? Source { get; init; }

    public Setting<string>? Hostname { get; init; }

    /// <summary>At most one address of each family.</summary>
    public Setting<IPAddress[]>? Addresses { get; init; }

    public Setting<MacAddress>? Mac { get; init; }

    public Setting<RelayPort>? Match { get; init; }

    public Setting<string>? Product { get; init; }

    public Setting<string>? Group { get; init; }

    public Setting<string>? Image { get; init; }

    public Setting<string[]>? Ping { get; init; }

    public MapNode? Vars { get; init; }

    public MapNode? Sections { get; init; }
}
