using System.Globalization;

namespace ZtpAppliance.Tftp.Wire;

/// <summary>The options of a request or an OACK (RFC 2347). Null means absent.</summary>
public sealed record TransferOptions(long? BlockSize = null, long? Timeout = null, long? Size = null, long? WindowSize = null)
{
    public static readonly TransferOptions None = new();

    /// <summary>Reads name and value pairs. Unknown names and values that are not numbers are skipped; the first of two wins.</summary>
    public static TransferOptions Parse(ReadOnlySpan<string> strings)
    {
        var options = None;
        for (; strings is [var name, var text, ..]; strings = strings[2..])
        {
            if (long.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var value))
            {
                options = name.ToLowerInvariant() switch
                {
                    "blksize" => options with { BlockSize = options.BlockSize ?? value },
                    "timeout" => options with { Timeout = options.Timeout ?? value },
                    "tsize" => options with { Size = options.Size ?? value },
                    "windowsize" => options with { WindowSize = options.WindowSize ?? value },
                    _ => options,
                };
            }
        }

        return options;
    }

    public string[] Strings() =>
        [.. Pair("blksize", BlockSize), .. Pair("timeout", Timeout), .. Pair("tsize", Size), .. Pair("windowsize", WindowSize)];

    private static string[] Pair(string name, long? value) =>
        value is { } number ? [name, number.ToString(CultureInfo.InvariantCulture)] : [];
}
