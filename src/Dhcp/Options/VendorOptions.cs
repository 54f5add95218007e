using System.Buffers.Binary;
using ZtpAppliance.Dhcp.Addressing;
using ZtpAppliance.Dhcp.Expressions;

namespace ZtpAppliance.Dhcp.Options;

/// <summary>Builds DHCPv4 option 125 and DHCPv6 option 17, whose sub-options are chosen one by one across scopes.</summary>
public static class VendorOptions
{
    private const uint CableLabs = 4491;
    private const int CableLabsRequestList = 1;

    /// <summary>
    /// One payload for each enterprise that is configured and asked for, or that the request names and that has sub-options
    /// to send. DHCPv6 sends each as an option; DHCPv4 joins them into one.
    /// </summary>
    /// <param name="scopes">Strongest first.</param>
    /// <param name="asked">The client asked for the option. <c>always-send</c> and <c>never-send</c> are seen to here.</param>
    public static IReadOnlyList<byte[]> Payloads(Family family, ReadOnlySpan<OptionSet> scopes, PacketView request, bool asked)
    {
        var code = VendorBlocks.OptionCode(family);
        List<ConfiguredOption>? containers = null;
        List<ConfiguredOption>? subOptions = null;
        foreach (var scope in scopes)
        {
            Gather(scope.All, code, request.Classes, ref containers);
            Gather(scope.VendorOptions, null, request.Classes, ref subOptions);
        }

        return (containers ?? subOptions) is null ? [] : Build(family, containers ?? [], subOptions ?? [], request, asked);
    }

    private static void Gather(ReadOnlySpan<ConfiguredOption> options, int? code, ClassSet classes, ref List<ConfiguredOption>? into)
    {
        foreach (var option in options)
        {
            if (option.Code == (code ?? option.Code) && option.Guard.Admits(classes))
            {
                (into ??= []).Add(option);
            }
        }
    }

    private static List<byte[]> Build(
        Family family, List<ConfiguredOption> containers, List<ConfiguredOption> subOptions, PacketView request, bool asked)
    {
        if (containers.Exists(container => container.NeverSend))
        {
            return [];
        }

        var sent = asked || containers.Exists(container => container.AlwaysSend);
        var configured = containers.Where(container => sent && container.HasValue)
            .DistinctBy(container => container.Enterprise).ToDictionary(container => container.Enterprise);
        List<byte[]> payloads = [];
        foreach (var enterprise in configured.Keys.Union(subOptions.Select(option => option.Enterprise)))
        {
            var container = configured.GetValueOrDefault(enterprise);
            if (container is null && !Names(family, request, enterprise))
            {
                continue;
            }

            // A container written in hex may already hold sub-options.
            List<byte> body =
                [.. container is null ? [] : container.Data.Span[Math.Min(container.Data.Length, family == Family.V4 ? 5 : 4)..]];
            var requested = Requested(family, request, enterprise);
            foreach (var entries in subOptions.Where(option => option.Enterprise == enterprise).GroupBy(option => option.Code)
                .OrderBy(g => g.Key))
            {
                if ((requested.Contains(entries.Key) || entries.Any(entry => entry.AlwaysSend))
                    && !entries.Any(entry => entry.NeverSend)
                    && entries.FirstOrDefault(entry => entry.HasValue) is { } strongest)
                {
                    SubOptions.Append(body, family, entries.Key, strongest.Data.Span);
                }
            }

            if (container is not null || body.Count > 0)
            {
                payloads.Add(Frame(family, enterprise, [.. body]));
            }
        }

        return payloads;
    }

    private static bool Names(Family family, PacketView request, uint enterprise) =>
        new VendorBlocks(request, family, VendorBlocks.OptionCode(family)).MoveTo(enterprise)
        || new VendorBlocks(request, family, VendorBlocks.ClassCode(family)).MoveTo(enterprise);

    // Only CableLabs defines a way to ask for sub-options.
    private static List<int> Requested(Family family, PacketView request, uint enterprise)
    {
        List<int> codes = [];
        var blocks = new VendorBlocks(request, family, VendorBlocks.OptionCode(family));
        if (enterprise == CableLabs && blocks.MoveTo(enterprise)
            && SubOptions.TryFind(blocks.Data, family, CableLabsRequestList, out var list))
        {
            for (var size = family == Family.V4 ? 1 : 2; list.Length >= size; list = list[size..])
            {
                codes.Add(size == 1 ? list[0] : BinaryPrimitives.ReadUInt16BigEndian(list));
            }
        }

        return codes;
    }

    // A DHCPv4 block has a length of one byte, so sub-options that do not fit go into a further block.
    private static byte[] Frame(Family family, uint enterprise, ReadOnlySpan<byte> body)
    {
        var number = new byte[sizeof(uint)];
        BinaryPrimitives.WriteUInt32BigEndian(number, enterprise);
        if (family == Family.V6)
        {
            return [.. number, .. body];
        }

        var length = Math.Min(body.Length, byte.MaxValue);
        for (var rest = body; body.Length > byte.MaxValue && SubOptions.TryTake(ref rest, family, out _, out _);)
        {
            length = body.Length - rest.Length <= byte.MaxValue ? body.Length - rest.Length : length;
        }

        return [.. number, (byte)length, .. body[..length], .. length < body.Length ? Frame(family, enterprise, body[length..]) : []];
    }
}
