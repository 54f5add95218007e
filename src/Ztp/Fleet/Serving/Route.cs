using ZtpAppliance.Ztp.Identity;

namespace ZtpAppliance.Ztp.Fleet;

/// <summary>
/// What a path asks for, over HTTP or TFTP. A name is only ever looked up in a plan, a run or the list of images;
/// it never becomes a path on disk.
/// </summary>
internal abstract record Route(string Name)
{
    /// <summary>Null for a path that is none of ours. A leading slash is optional.</summary>
    public static Route? Parse(string path) => path.Split('/', StringSplitOptions.RemoveEmptyEntries) switch
    {
        _ when path.EndsWith('/') => null,
        [var name] => new Own(name),
        [var folder, var name] when folder.Equals("images", StringComparison.OrdinalIgnoreCase) => new Image(name),
        [var folder, var name] when SerialNumber.Parse(folder) is { } serial => new BySerial(serial, name),
        ["runs", var token, var name] => new RunFile(token, name),
        ["runs", var token, "images", var name] => new RunImage(token, name),
        ["boot", var token, var name] => new ByToken(token, name),
        _ => null,
    };

    public static string RunUrl(string server, string token) => $"{server}/runs/{token}";

    /// <summary>A file of whichever switch is calling.</summary>
    public sealed record Own(string Name) : Route(Name);

    public sealed record BySerial(string Serial, string Name) : Route(Name);

    /// <summary>A file of the switch that DHCPv6 gave this token to.</summary>
    public sealed record ByToken(string Token, string Name) : Route(Name);

    public sealed record Image(string Name) : Route(Name);

    public sealed record RunFile(string Token, string Name) : Route(Name);

    public sealed record RunImage(string Token, string Name) : Route(Name);
}
