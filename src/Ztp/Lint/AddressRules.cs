using System.Buffers.Binary;
using System.Net;
using System.Net.Sockets;
using ZtpAppliance.Documents;
using ZtpAppliance.Platform;
using ZtpAppliance.Ztp.Profiles;
using ZtpAppliance.Ztp.Sites;

namespace ZtpAppliance.Ztp.Lint;

/// <summary>Checks the addresses of profiles against the networks that DHCP serves.</summary>
internal sealed class AddressRules(SiteNetwork network)
{
    private readonly ILookup<IPAddress, ReservedAddress> _reserved = network.Reservations.ToLookup(host => host.Address);
    private readonly HashSet<IPNetwork> _subnets = [.. network.Subnets];
    private readonly ILookup<AddressFamily, int> _prefixLengths = network.Subnets
        .DistinctBy(subnet => (subnet.BaseAddress.AddressFamily, subnet.PrefixLength))
        .ToLookup(subnet => subnet.BaseAddress.AddressFamily, subnet => subnet.PrefixLength);

    private readonly HashSet<IPAddress?> _ours = [.. network.BaseUrls.Select(
        url => Uri.TryCreate(url, UriKind.Absolute, out var uri) ? IpText.Address(uri.DnsSafeHost) : null)];

    public void Check(Profile profile)
    {
        foreach (var address in profile.Own.Addresses?.Value ?? [])
        {
            if (Fault(address, profile, profile.Own.Addresses!.Place) is { } problem)
            {
                profile.Dispute(problem);
                if (problem.Severity == Severity.Error)
                {
                    profile.Withhold(address);
                }
            }
        }
    }

    private Problem? Fault(IPAddress address, Profile profile, Place place)
    {
        var lengths = _prefixLengths[address.AddressFamily];
        var subnet = lengths.Select(length => new IPNetwork(address, length))
            .Where(_subnets.Contains)
            .Cast<IPNetwork?>()
            .FirstOrDefault();
        if (subnet is null && lengths.Any())
        {
            return new(Severity.Error, place, "address-outside-subnets",
                $"address {address} is in none of the subnets that DHCP serves.",
                "Correct it, or add its subnet to ztp.yaml.");
        }

        if (_ours.Contains(address) || (subnet is { } found && IsEdge(address, found)))
        {
            var what = _ours.Contains(address) ? "the appliance's own" : $"the network or broadcast address of {subnet}";
            return new(Severity.Error, place, "unusable-address", $"address {address} is {what}.", "Give the switch another.");
        }

        // Without a MAC on both sides, the reservation may well be for this very switch.
        return _reserved[address].FirstOrDefault(host => host.Mac is null || host.Mac != profile.Mac) is { } other
            ? new(other.Mac is null || profile.Mac is null ? Severity.Warning : Severity.Error, place, "reserved-address",
                $"address {address} is also reserved at {other.Place}.", "Keep one of them, or give both the same MAC.")
            : null;
    }

    // A /31 has no such addresses (RFC 3021).
    private static bool IsEdge(IPAddress address, IPNetwork subnet)
    {
        if (address.AddressFamily != AddressFamily.InterNetwork || subnet.PrefixLength > 30)
        {
            return false;
        }

        var hostBits = uint.MaxValue >> subnet.PrefixLength;
        var host = BinaryPrimitives.ReadUInt32BigEndian(address.GetAddressBytes()) & hostBits;
        return host == 0 || host == hostBits;
    }
}
