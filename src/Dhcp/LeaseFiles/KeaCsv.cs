using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;
using ZtpAppliance.Dhcp.Addressing;
using ZtpAppliance.Dhcp.Leases;

namespace ZtpAppliance.Dhcp.LeaseFiles;

/// <summary>Kea's lease file. It is not quite CSV: nothing is quoted, and a comma in a value is written <c>&amp;#x2c</c>.</summary>
public static partial class KeaCsv
{
    private const string Header4 =
        "address,hwaddr,client_id,valid_lifetime,expire,subnet_id,fqdn_fwd,fqdn_rev,hostname,state,user_context";

    private const string Header6 = "address,duid,valid_lifetime,expire,subnet_id,pref_lifetime,lease_type,iaid,prefix_len,"
        + "fqdn_fwd,fqdn_rev,hostname,hwaddr,state,user_context,hwtype,hwaddr_source";

    // Kea 2.6 added these two after LeaseState's three.
    private const int Released = 3;
    private const int Registered = 4;

    private const int TemporaryAddress = 1;

    /// <summary>Writes one family's leases in the columns of Kea 2.2, which later versions upgrade when they load the file.</summary>
    public static async Task Write(Stream output, Family family, IEnumerable<Lease> leases)
    {
        await using var writer = new StreamWriter(output, bufferSize: 64 * 1024, leaveOpen: true);
        foreach (var line in leases.Select(Row).Prepend(Header(family)))
        {
            await writer.WriteLineAsync(line);
        }
    }

    internal static string Header(Family family) => family == Family.V4 ? Header4 : Header6;

    internal static string Row(Lease lease)
    {
        var (fqdn, hostname, context) =
            ($"{(lease.FqdnForward ? 1 : 0)},{(lease.FqdnReverse ? 1 : 0)}", Escape(lease.Hostname), Escape(lease.UserContext ?? ""));
        var common = $"{lease.ValidLifetime},{lease.Expires},{lease.SubnetId}";
        return lease.Family == Family.V4
            ? $"{lease.Address},{lease.HardwareAddress},{lease.ClientId},{common},{fqdn},{hostname},{(int)lease.State},{context}"
            : $"{lease.Address},{(lease.ClientId.IsEmpty ? "00" : lease.ClientId)},{common},{lease.PreferredLifetime},{(int)lease.Type},"
                + $"{lease.Iaid},{lease.PrefixLength},{fqdn},{hostname},{lease.HardwareAddress},{(int)lease.State},{context},"
                + (lease.HardwareAddress.IsEmpty ? "," : $"{lease.HardwareType},{lease.HardwareSource}");
    }

    internal static bool HasHeader(string text) => HeaderLine().IsMatch(text);

    // Each header starts anew, so that a file and the older ones that Kea's clean-up leaves can be joined with cat.
    internal static void Read(string text, LeaseJournal journal)
    {
        string[] columns = [];
        var separator = ',';
        foreach (var (index, line) in text.Split('\n').Index())
        {
            if (HeaderLine().Match(line) is { Success: true } header)
            {
                separator = header.Groups[1].Value[0];
                columns = Cells(line.ToLowerInvariant(), separator);
            }
            else if (Cells(line, separator) is var cells && Array.Exists(cells, cell => cell.Length > 0) && line[0] != '#')
            {
                journal.Row(index + 1, () => Read(
                    cells.Length == columns.Length ? new Fields(columns, cells)
                        : columns is [] ? throw new FormatException("This line stands above the header, which Kea writes first.")
                        : throw new FormatException($"The row has {cells.Length} values, and the header above it {columns.Length}."),
                    index + 1,
                    journal));
            }
        }
    }

    private static void Read(Fields row, int line, LeaseJournal journal)
    {
        var address = LeaseJournal.Address(row["address"]);
        var isV6 = address.Family == Family.V6;
        if (isV6 != row.Has("duid"))
        {
            throw new FormatException($"{address} is not of the family that the header is for.");
        }

        var valid = LeaseJournal.Number("valid_lifetime", row["valid_lifetime"], uint.MaxValue);
        var (state, type) = (row.Number("state", Registered), row.Number("lease_type", (int)LeaseType.Prefix));
        if (valid == 0 || state == Registered || type == TemporaryAddress)
        {
            journal.Delete(address);
            if (valid != 0)
            {
                journal.Skip(line, "a temporary or self-assigned address");
            }

            return;
        }

        var client = row.Bytes(isV6 ? "duid" : "client_id");
        journal.Put(line, new()
        {
            Address = address,
            Type = (LeaseType)type,
            PrefixLength = type == (int)LeaseType.Prefix ? (byte)row.Number("prefix_len", 128) : (byte)128,
            State = state == Released ? LeaseState.Reclaimed : (LeaseState)state,
            SubnetId = (uint)row.Number("subnet_id", uint.MaxValue),
            HardwareAddress = row.Bytes("hwaddr"),
            HardwareType = (ushort)row.Number("hwtype", ushort.MaxValue, absent: 1),
            HardwareSource = (ushort)row.Number("hwaddr_source", ushort.MaxValue),
            ClientId = isV6 && !client.Span.ContainsAnyExcept((byte)0) ? default : client,
            Iaid = (uint)row.Number("iaid", uint.MaxValue),
            LastTransaction = Math.Max(LeaseJournal.Number("expire", row["expire"], LeaseJournal.LatestTime) - valid, 0),
            ValidLifetime = (uint)valid,
            PreferredLifetime = (uint)row.Number("pref_lifetime", uint.MaxValue),
            Hostname = Unescape(row["hostname"]),
            FqdnForward = row.Number("fqdn_fwd", 1) == 1,
            FqdnReverse = row.Number("fqdn_rev", 1) == 1,
            UserContext = row["user_context"] is { Length: > 0 } context ? JsonMap(Unescape(context)) : null,
        });
    }

    // A spreadsheet may have put quotes around a value. It had no reason to split one, as none holds a comma.
    private static string[] Cells(string line, char separator) =>
    [
        .. line.Split(separator, StringSplitOptions.TrimEntries)
            .Select(cell => cell is ['"', .. var inner, '"'] ? inner.Replace("\"\"", "\"", StringComparison.Ordinal) : cell),
    ];

    private static string JsonMap(string text)
    {
        try
        {
            return JsonElement.Parse(text).ValueKind == JsonValueKind.Object ? text : throw new JsonException();
        }
        catch (JsonException)
        {
            throw LeaseJournal.Wrong("user_context", text, "a JSON map");
        }
    }

    private static string Escape(string text) => Unsafe().Replace(text, found => $"&#x{(int)found.Value[0]:x2}");

    private static string Unescape(string text) =>
        Escaped().Replace(text, found => ((char)int.Parse(found.Groups[1].Value, NumberStyles.AllowHexSpecifier, null)).ToString());

    [GeneratedRegex("""^[ \t\uFEFF]*"?address"?[ ]*([,;\t])""", RegexOptions.Multiline | RegexOptions.IgnoreCase)]
    private static partial Regex HeaderLine();

    // Besides what would break the row: a first character that would make a spreadsheet run the value as a formula.
    [GeneratedRegex("""[,&\x00-\x1f\x7f]|\A[=+\-@" ]| \z""")]
    private static partial Regex Unsafe();

    [GeneratedRegex("&#x([0-9a-fA-F]{2})")]
    private static partial Regex Escaped();

    /// <summary>A row by column name. A column that this version of Kea lacks reads as empty.</summary>
    private readonly struct Fields(string[] columns, string[] cells)
    {
        public string this[string column] => Array.IndexOf(columns, column) is >= 0 and var index ? cells[index] : "";

        public bool Has(string column) => columns.Contains(column);

        public long Number(string column, long max, long absent = 0) =>
            this[column] is { Length: > 0 } text ? LeaseJournal.Number(column, text, max) : absent;

        public Identifier Bytes(string column) => LeaseJournal.Bytes(column, this[column]);
    }
}
