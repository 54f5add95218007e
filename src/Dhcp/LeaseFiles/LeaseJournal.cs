using System.Globalization;
using ZtpAppliance.Dhcp.Addressing;
using ZtpAppliance.Dhcp.Leases;
using ZtpAppliance.Dhcp.Options;
using ZtpAppliance.Documents;

namespace ZtpAppliance.Dhcp.LeaseFiles;

/// <summary>
/// Replays a lease file: the last row for an address wins. A row that cannot be read is reported, and the rest go on.
/// </summary>
internal sealed class LeaseJournal(string file, ProblemList problems)
{
    // The end of the year 9999, after which .NET has no dates.
    public const long LatestTime = 253_402_300_799;

    private readonly SortedDictionary<Address, (Lease Lease, Place Place)> _rows = [];

    public IEnumerable<(Lease Lease, Place Place)> Rows => _rows.Values;

    public static FormatException Wrong(string field, string text, string expected) =>
        new($"{field} is {Printable.Quote(text)}, which is not {expected}.");

    public static Address Address(string text) =>
        Addressing.Address.TryParse(text) ?? throw Wrong("The address", text, "an IP address");

    public static long Number(string field, string text, long max) =>
        long.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var value) && value <= max
            ? value
            : throw Wrong(field, text, $"a whole number up to {max}");

    public static Identifier Bytes(string field, string text) =>
        HexText.Parse(text) is { Length: <= byte.MaxValue } bytes ? new(bytes) : throw Wrong(field, text, "bytes such as 0a:01:ff");

    /// <summary>Reads one row. <paramref name="read"/> throws <see cref="FormatException"/> for a wrong one.</summary>
    public void Row(int line, Action read)
    {
        try
        {
            read();
        }
        catch (FormatException e)
        {
            problems.Error(new(file, line), "bad-lease", e.Message, "Correct or remove it.");
        }
    }

    public void Put(int line, Lease lease)
    {
        if (lease.State == LeaseState.Leased && lease.ClientId.IsEmpty
            && (lease.Family == Family.V6 || lease.HardwareAddress.IsEmpty))
        {
            throw new FormatException($"The lease of {lease.Address} names no client.");
        }

        _rows[lease.Address] = (lease, new(file, line));
    }

    public void Delete(Address address) => _rows.Remove(address);

    public void Skip(int line, string what) =>
        problems.Warning(new(file, line), "skipped-lease", $"This is {what}, which is not served here.", "It is left out.");
}
