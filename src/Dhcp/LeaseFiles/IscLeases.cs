using System.Buffers.Binary;
using System.Globalization;
using System.Text;
using ZtpAppliance.Dhcp.Addressing;
using ZtpAppliance.Dhcp.Leases;

namespace ZtpAppliance.Dhcp.LeaseFiles;

/// <summary>
/// ISC DHCP's dhcpd.leases and dhcpd6.leases. Active and abandoned leases are taken; the other states hold nothing.
/// </summary>
internal static class IscLeases
{
    public static void Read(string text, LeaseJournal journal)
    {
        var bigEndian = false;
        foreach (var statement in IscStatement.ReadAll(text, journal))
        {
            switch (statement.Words)
            {
                case ["authoring-byte-order", var order]:
                    bigEndian = order == "big-endian";
                    break;
                case ["lease", .. var address]:
                    journal.Row(
                        statement.Line, () => Record(statement, Lease4(statement, string.Join(' ', address)), statement, journal));
                    break;
                case ["ia-na" or "ia-pd", var key]:
                    foreach (var inner in statement.Block.Where(inner => inner.Words is ["iaaddr" or "iaprefix", _]))
                    {
                        journal.Row(inner.Line, () => Record(inner, Lease6(inner, key, bigEndian), statement, journal));
                    }

                    break;
                case ["ia-ta", ..]:
                    journal.Skip(statement.Line, "a temporary address");
                    break;
            }
        }
    }

    private static Lease Lease4(IscStatement block, string address) => new()
    {
        Address = LeaseJournal.Address(address),
        HardwareAddress = block.After("hardware") is [_, var mac] ? LeaseJournal.Bytes("hardware", mac) : default,
        HardwareType =
            block.After("hardware") switch { ["token-ring", ..] => 6, ["fddi", ..] => 8, ["infiniband", ..] => 32, _ => 1 },
        ClientId = block.After("uid") is [var uid] ? IscStatement.Bytes("uid", uid) : default,
        Hostname = block.After("client-hostname") is [var name]
            ? Encoding.UTF8.GetString(IscStatement.Bytes("client-hostname", name).Span)
            : "",
    };

    // An IA's key is its IAID, in the byte order of the machine that wrote the file, and then the DUID.
    private static Lease Lease6(IscStatement block, string key, bool bigEndian)
    {
        var bytes = IscStatement.Bytes("The IA", key).Span;
        if (bytes.Length <= sizeof(uint))
        {
            throw LeaseJournal.Wrong("The IA", key, "an IAID and a DUID");
        }

        var prefix = Prefix.TryParse(block.Words[1]) is { Family: Family.V6 } parsed
            ? parsed
            : throw LeaseJournal.Wrong("The address", block.Words[1], "an IPv6 address or prefix");
        return new()
        {
            Address = prefix.First,
            Type = block.Words[0] == "iaprefix" ? LeaseType.Prefix : LeaseType.Address,
            PrefixLength = (byte)prefix.Length,
            Iaid = bigEndian ? BinaryPrimitives.ReadUInt32BigEndian(bytes) : BinaryPrimitives.ReadUInt32LittleEndian(bytes),
            ClientId = new(bytes[sizeof(uint)..]),
            PreferredLifetime = block.After("preferred-life") is [var life]
                ? (uint)LeaseJournal.Number("preferred-life", life, uint.MaxValue)
                : 0,
        };
    }

    /// <param name="owner">The statement that has the <c>cltt</c>.</param>
    private static void Record(IscStatement block, Lease lease, IscStatement owner, LeaseJournal journal)
    {
        var state = block.After("binding", "state") is [var word] ? word : "active";
        if (state is not ("active" or "abandoned"))
        {
            journal.Delete(state is "free" or "expired" or "released" or "backup" or "reset"
                ? lease.Address
                : throw LeaseJournal.Wrong("binding state", state, "a state that ISC DHCP has"));
            return;
        }

        var ends = Time("ends", block.After("ends") ?? throw new FormatException($"The lease of {lease.Address} has no 'ends'."));
        var start = Math.Min(
            Time("cltt", owner.After("cltt") ?? block.After("starts") ?? ["never"]) ?? ends ?? 0, (ends ?? long.MaxValue) - 1);
        lease =
            lease with { LastTransaction = start, ValidLifetime = (uint)Math.Min(ends - start ?? Lease.Infinite, Lease.Infinite) };
        journal.Put(block.Line, state == "active"
            ? lease
            : lease with { State = LeaseState.Declined, HardwareAddress = default, ClientId = default, Hostname = "" });
    }

    // Dates are in UTC, after the number of the weekday.
    private static long? Time(string field, string[] words) => words switch
    {
        ["never"] => null,
        ["epoch", var seconds] => LeaseJournal.Number(field, seconds, LeaseJournal.LatestTime),
        [_, var date, var time] when DateTimeOffset.TryParseExact(
            $"{date} {time}", "yyyy/M/d H:m:s", CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out var parsed) =>
            parsed.ToUnixTimeSeconds(),
        _ => throw LeaseJournal.Wrong(field, string.Join(' ', words), "a time such as 4 2026/01/29 12:00:00"),
    };
}
