using ZtpAppliance.Dhcp.Addressing;
using ZtpAppliance.Dhcp.Leases;

namespace ZtpAppliance.Dhcp.LeaseFiles;

/// <summary>
/// dnsmasq's lease file: expiry, MAC or IAID, address, host name and client id, with <c>*</c> for what is not known.
/// </summary>
internal static class DnsmasqLeases
{
    public static void Read(string text, LeaseJournal journal, long now)
    {
        foreach (var (index, line) in text.Split('\n').Index())
        {
            var words = line.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
            if (words is not ([] or ["duid" or "vendorclass" or "agent-info", ..]))
            {
                journal.Row(index + 1, () => Read(words, index + 1, journal, now));
            }
        }
    }

    private static void Read(string[] words, int line, LeaseJournal journal, long now)
    {
        if (words is not [var expiry, var client, var written, var hostname, var clientId])
        {
            throw new FormatException($"The row has {words.Length} values, and a lease has 5.");
        }

        var address = LeaseJournal.Address(written);
        if (address.Family == Family.V6 && client[0] == 'T')
        {
            journal.Skip(line, "a temporary address");
            return;
        }

        // The file does not say when a lease began, so it is taken to begin now. An expiry of 0 is never.
        var expires = LeaseJournal.Number("The expiry", expiry, LeaseJournal.LatestTime);
        var start = expires == 0 ? now : Math.Min(now, expires - 1);
        var valid = expires == 0 ? Lease.Infinite : (uint)Math.Min(expires - start, Lease.Infinite);
        var lease = new Lease
        {
            Address = address,
            ClientId = clientId == "*" ? default : LeaseJournal.Bytes("The client id", clientId),
            Hostname = hostname == "*" ? "" : hostname,
            LastTransaction = start,
            ValidLifetime = valid,
        };
        journal.Put(line, address.Family == Family.V6
            ? lease with { Iaid = (uint)LeaseJournal.Number("The IAID", client, uint.MaxValue), PreferredLifetime = valid }
            : WithHardware(lease, client));
    }

    // Anything but Ethernet has its type in front, as in 20-00:11.
    private static Lease WithHardware(Lease lease, string text) =>
        text.Split('-') is [var type, var address] && LeaseJournal.Bytes("The hardware type", type).Span is [var number]
            ? lease with { HardwareType = number, HardwareAddress = LeaseJournal.Bytes("The MAC", address) }
            : lease with { HardwareAddress = LeaseJournal.Bytes("The MAC", text) };
}
