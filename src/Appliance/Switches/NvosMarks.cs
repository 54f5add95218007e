using System.Text;
using ZtpAppliance.Dhcp.Addressing;
using ZtpAppliance.Dhcp.Clients;
using ZtpAppliance.Dhcp.Expressions;
using ZtpAppliance.Dhcp.Wire;
using ZtpAppliance.Ztp.Identity;

namespace ZtpAppliance.Appliance.Switches;

/// <summary>The client classes that a switch is put in.</summary>
internal static class NvosClasses
{
    public const string Switch = "NVOS";
    public const string Ztp = "NVOS_ZTP";
    public const string ProductPrefix = "NVOS_PRODUCT_";

    public static readonly ProvidedClasses Provided = new([Switch, Ztp], [ProductPrefix]);
}

/// <summary>What marks a DHCP message as an NVOS switch's.</summary>
/// <param name="InZtp">It has a mark that a switch sends only while ZTP runs.</param>
internal readonly record struct NvosMarks(bool IsSwitch, bool InZtp, string? Product, string? Serial)
{
    private const int EnterpriseLength = 4;

    private static ReadOnlySpan<byte> UserClass => "NVOS-ZTP"u8;

    private static ReadOnlySpan<byte> IdentityStart => "NVOS##"u8;

    private static ReadOnlySpan<byte> VendorStart => "NVOS"u8;

    public static NvosMarks In(ClientRequest request)
    {
        var isV4 = request.Family == Family.V4;
        var userClass = request.Options.Bytes(isV4 ? Code4.UserClass : Code6.UserClass).Span;
        var hasUserClass = Item(userClass, isV4 ? 1 : 2, UserClass).TrimEnd((byte)0).SequenceEqual(UserClass);
        var vendor = isV4 ? request.Options.Bytes(Code4.VendorClass).Span : VendorClass6(request.Options.Bytes(Code6.VendorClass).Span);

        // RFC 2132 section 9.14 wants a type byte first, which NVOS leaves out.
        var clientId = isV4 ? request.ClientId.Span.TrimStart((byte)0) : [];
        var identity = clientId.StartsWith(IdentityStart) ? clientId : vendor.StartsWith(IdentityStart) ? vendor : [];
        if (identity.IsEmpty)
        {
            return new(hasUserClass || vendor.StartsWith(VendorStart), hasUserClass, null, null);
        }

        // A product is free text, so the serial is what follows the last separator.
        var fields = identity[IdentityStart.Length..];
        var split = fields.LastIndexOf("##"u8);
        var product = WireText.Safe(Encoding.Latin1.GetString(split < 0 ? fields : fields[..split]));
        return new(true, true, product, split < 0 ? null : SerialNumber.Parse(Encoding.Latin1.GetString(fields[(split + 2)..])));
    }

    // RFC 8415 section 21.16: an enterprise number, then items. A client that is configured with plain text has neither.
    private static ReadOnlySpan<byte> VendorClass6(ReadOnlySpan<byte> option) =>
        option.StartsWith(VendorStart) ? option : option.Length > EnterpriseLength ? Item(option[EnterpriseLength..], 2, VendorStart) : [];

    /// <summary>The item with this start, in a list of items with lengths (RFC 3004) or as the bare text that NVOS sends.</summary>
    private static ReadOnlySpan<byte> Item(ReadOnlySpan<byte> list, int lengthSize, ReadOnlySpan<byte> start)
    {
        if (list.StartsWith(start))
        {
            return list;
        }

        while (list.Length > lengthSize)
        {
            var length = lengthSize == 1 ? list[0] : (list[0] << 8) | list[1];
            var item = list[lengthSize..Math.Min(list.Length, lengthSize + length)];
            if (item.StartsWith(start))
            {
                return item;
            }

            list = list[(lengthSize + item.Length)..];
        }

        return [];
    }
}
