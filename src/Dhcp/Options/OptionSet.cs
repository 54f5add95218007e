using ZtpAppliance.Dhcp.Expressions;
using ZtpAppliance.Documents;

namespace ZtpAppliance.Dhcp.Options;

/// <summary>An entry of <c>option-data</c>, ready to send.</summary>
/// <param name="Name">Its definition's name, or its code as text.</param>
/// <param name="Data">
/// The payload without code and length, with the sub-options of its own scope inside. In DHCPv4 it may pass 255 bytes.
/// </param>
public sealed record ConfiguredOption(int Code, string Name, ReadOnlyMemory<byte> Data, Place Place)
{
    /// <summary>Set at any level, it sends the option unasked, with the value of the strongest level.</summary>
    public bool AlwaysSend { get; init; }

    /// <summary>Set at any level, it keeps the option out, whatever else is set.</summary>
    public bool NeverSend { get; init; }

    /// <summary>False for an entry that only sets a flag; its value comes from another level.</summary>
    public bool HasValue { get; init; } = true;

    /// <summary>The entry exists only for these classes.</summary>
    public ClassGuard Guard { get; init; } = ClassGuard.Open;

    /// <summary>The N of a sub-option in the space <c>vendor-N</c>, or the enterprise that a vendor option starts with.</summary>
    public uint Enterprise { get; init; }
}

/// <summary>The options of one scope: global, class, shared network, subnet, pool or host.</summary>
public sealed class OptionSet
{
    private readonly ConfiguredOption[] _options;
    private readonly ConfiguredOption[] _flagged;
    private readonly ConfiguredOption[] _vendorOptions;

    public OptionSet(IEnumerable<ConfiguredOption> options, IEnumerable<ConfiguredOption> vendorOptions)
    {
        // An entry for certain classes goes before one for everybody, so that the first that fits is the right one.
        _options = [.. options.OrderBy(option => option.Code).ThenBy(option => option.Guard == ClassGuard.Open)];
        _flagged = [.. _options.Where(option => option.AlwaysSend || option.NeverSend)];
        _vendorOptions = [.. vendorOptions.OrderBy(option => option.Guard == ClassGuard.Open)];
    }

    public static OptionSet Empty { get; } = new([], []);

    public bool IsEmpty => _options.Length + _vendorOptions.Length == 0;

    /// <summary>The top-level options in order of code. A vendor option's code may repeat, once for each enterprise.</summary>
    public ReadOnlySpan<ConfiguredOption> All => _options;

    /// <summary>Those with <c>always-send</c> or <c>never-send</c>. Check their guards.</summary>
    public ReadOnlySpan<ConfiguredOption> Flagged => _flagged;

    /// <summary>The sub-options of DHCPv4 option 125 and DHCPv6 option 17, which are chosen one by one across scopes.</summary>
    public ReadOnlySpan<ConfiguredOption> VendorOptions => _vendorOptions;

    /// <summary>The value that this scope gives a client of these classes.</summary>
    public ConfiguredOption? Find(int code, ClassSet classes)
    {
        foreach (var option in _options)
        {
            if (option.Code > code)
            {
                break;
            }

            if (option.Code == code && option.HasValue && option.Guard.Admits(classes))
            {
                return option;
            }
        }

        return null;
    }
}
