using System.Net;
using ZtpAppliance.Platform;
using ZtpAppliance.Ztp.Identity;

namespace ZtpAppliance.Ztp.Fleet;

/// <summary>A request for a file, over either protocol.</summary>
/// <param name="Path">As the client sent it, with any percent-encoding undone.</param>
/// <param name="Local">The address of ours that it called.</param>
public sealed record FileRequest(string Path, FileProtocol Protocol, IPAddress Caller, IPAddress Local)
{
    /// <summary>The identification headers; null if it sent none.</summary>
    public SwitchHeaders? Headers { get; init; }

    /// <summary>It asks for the size only, and so starts and changes nothing.</summary>
    public bool IsPreview { get; init; }
}

public enum FileProtocol
{
    Http,
    Tftp,
}

/// <summary>What a switch says of itself, in safe form.</summary>
public sealed record SwitchHeaders
{
    public SwitchHeaders(string? serial, string? product, string? baseMac, string? version) =>
        (Serial, Product, BaseMac, Version) =
            (SerialNumber.Parse(serial), WireText.Safe(product), MacAddress.Parse(baseMac ?? ""), WireText.Safe(version));

    public string? Serial { get; }

    public string? Product { get; }

    public MacAddress? BaseMac { get; }

    public string? Version { get; }
}

/// <summary>Either a <see cref="Refusal"/> or a <see cref="Download"/>.</summary>
public abstract class FileAnswer
{
    private protected FileAnswer()
    {
    }
}

public enum RefusalKind
{
    NotFound,
    Forbidden,

    /// <summary>The store is away; asking again may help.</summary>
    Unavailable,
}

/// <param name="text">A sentence for the caller. It tells nothing of the site and repeats nothing of the request.</param>
public sealed class Refusal(RefusalKind kind, string text) : FileAnswer
{
    public static Refusal NoSuchFile { get; } = new(RefusalKind.NotFound, "No such file.");

    internal static Refusal NotYet { get; } =
        new(RefusalKind.NotFound, "Nothing for this switch yet. 'ztp status' on the server says why.");

    internal static Refusal NotLeased { get; } =
        new(RefusalKind.Forbidden, "This address is not leased to that switch (source-check in ztp.yaml).");

    internal static Refusal NotAllowed { get; } = new(RefusalKind.Forbidden, "This address may not fetch files (allow-from in ztp.yaml).");

    public static Refusal StoreAway { get; } = new(RefusalKind.Unavailable, "The server's database is not available. Try again.");

    public RefusalKind Kind => kind;

    public string Text => text;
}
