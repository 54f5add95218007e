using System.Buffers.Binary;
using System.Globalization;
using ZtpAppliance.Dhcp.Addressing;
using ZtpAppliance.Dhcp.Expressions;
using ZtpAppliance.Dhcp.Options;
using ZtpAppliance.Documents;

namespace ZtpAppliance.Dhcp.Configuration.Reading;

/// <summary>Reads one scope's <c>option-data</c>, and packs each sub-option into its container.</summary>
internal sealed class OptionDataReader
{
    /// <summary>How deep options may lie inside each other; spaces that hold each other would never end.</summary>
    private const int MaxNesting = 8;

    private readonly ReadContext _context;
    private readonly ILookup<string, OptionEntry> _bySpace;
    private readonly HashSet<string> _packedSpaces = [];
    private bool _failed;

    private OptionDataReader(ReadContext context, IEnumerable<OptionEntry> entries) =>
        (_context, _bySpace) = (context, entries.ToLookup(entry => entry.Space));

    private Family Family => _context.Family;

    public static OptionSet Read(MapReader owner, ReadContext context, OptionCatalog? definitions = null) =>
        owner.List("option-data").Count == 0
            ? OptionSet.Empty
            : new OptionDataReader(
                context,
                owner.Sections("option-data")
                    .Select(map => OptionEntryReader.Read(map, definitions ?? context.Definitions, context)).OfType<OptionEntry>())
                .Build();

    private static uint? EnterpriseOf(string space) =>
        space.StartsWith("vendor-", StringComparison.Ordinal)
            && uint.TryParse(space.AsSpan(7), NumberStyles.None, null, out var number) ? number : null;

    private OptionSet Build()
    {
        var top = _context.Definitions.TopSpace;
        var options = WithoutRepeats(_bySpace[top].Where(IsOperators).Select(entry => WithEnterprise(Pack(entry, 0))));
        List<ConfiguredOption> vendorOptions = [];
        foreach (var space in _bySpace)
        {
            if (EnterpriseOf(space.Key) is { } enterprise)
            {
                vendorOptions.AddRange(WithoutRepeats(space.Select(entry => Pack(entry, 1) with { Enterprise = enterprise })));
            }
        }

        foreach (var space in
            _bySpace.Where(space => space.Key != top && EnterpriseOf(space.Key) is null && !_packedSpaces.Contains(space.Key)))
        {
            _context.Problems.Warning(
                space.First().Option.Place,
                "no-container",
                $"The options of the space {Printable.Quote(space.Key)} are never sent, because no option here holds them.",
                "Add an entry for the option that encapsulates this space to the same option-data.");
        }

        return new(options, vendorOptions);
    }

    // These options are the protocol itself: message type, overload, lease time, identifiers, relay data and IAs.
    private bool IsOperators(OptionEntry entry)
    {
        if (_context.IsV4 ? entry.Option.Code is 51 or 52 or 53 or 61 or 82 : entry.Option.Code is (>= 1 and <= 5) or 9 or 25 or 26)
        {
            _context.Problems.Warning(
                entry.Option.Place,
                "managed-option",
                $"{entry.Option.Name} is ignored: the server sets it itself.",
                "It can be removed.");
            return false;
        }

        return true;
    }

    private ConfiguredOption WithEnterprise(ConfiguredOption option) =>
        (option.Code == VendorBlocks.OptionCode(Family) || option.Code == VendorBlocks.ClassCode(Family))
            && option.Data.Length >= sizeof(uint)
            ? option with { Enterprise = BinaryPrimitives.ReadUInt32BigEndian(option.Data.Span) }
            : option;

    private List<ConfiguredOption> WithoutRepeats(IEnumerable<ConfiguredOption> options)
    {
        List<ConfiguredOption> kept = [];
        foreach (var option in options)
        {
            var key = (option.Code, option.Enterprise, option.Guard);
            if (kept.Find(other => (other.Code, other.Enterprise, other.Guard) == key) is { } first)
            {
                _context.Problems.Warning(
                    option.Place,
                    "duplicate-option",
                    $"{option.Name} is also set on {first.Place.SeenFrom(option.Place)}, and that value is sent.",
                    "Keep one of them.");
            }
            else
            {
                kept.Add(option);
            }
        }

        return kept;
    }

    private ConfiguredOption Pack(OptionEntry entry, int depth)
    {
        var option = entry.Option;
        if (entry.Encapsulates is { } space && _bySpace.Contains(space))
        {
            _packedSpaces.Add(space);
            List<byte> payload = [.. option.Data.Span];
            foreach (var inner in _bySpace[space].Where(inner => inner.Option is { NeverSend: false, HasValue: true })
                .OrderBy(inner => inner.Option.Code))
            {
                if (inner.Option.Guard != ClassGuard.Open)
                {
                    Fail(inner.Option, "is a sub-option and has client-classes", "Put them on its container.");
                }
                else if (depth == MaxNesting)
                {
                    Fail(inner.Option, $"lies more than {MaxNesting} options deep", "Check that no spaces encapsulate each other.");
                }
                else if (!_failed && payload.Count <= ushort.MaxValue)
                {
                    SubOptions.Append(payload, Family, inner.Option.Code, Pack(inner, depth + 1).Data.Span);
                }
            }

            option = option with { Data = payload.ToArray(), HasValue = true };
        }

        var longest = depth == 0 ? ushort.MaxValue : SubOptions.LongestPayload(Family);
        if (option.Data.Length > longest)
        {
            Fail(option, $"has {option.Data.Length} bytes, and there is room for {longest}", "Shorten it.");
        }

        return option;
    }

    private void Fail(ConfiguredOption option, string fault, string fix)
    {
        _failed = true;
        _context.Problems.Error(option.Place, "bad-option", $"{option.Name} {fault}.", fix);
    }
}
