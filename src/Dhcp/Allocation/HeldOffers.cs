using ZtpAppliance.Dhcp.Addressing;
using ZtpAppliance.Dhcp.Leases;

namespace ZtpAppliance.Dhcp.Allocation;

/// <summary>
/// Addresses that were offered and not yet requested, kept from other clients so that a rack that boots at once does not
/// collide (RFC 2131 section 4.3.1). Holds are not stored. Hold the table's gate for each use.
/// </summary>
internal sealed class HeldOffers
{
    public const int HoldSeconds = 15;

    /// <summary>Beyond this many, the oldest hold ends early.</summary>
    public const int Capacity = 65_536;

    private readonly Dictionary<Address, LinkedListNode<Offer>> _byAddress = [];
    private readonly Dictionary<ClaimantKey, Address> _byClaimant = [];
    private readonly LinkedList<Offer> _oldestFirst = [];

    public Address? OfferedTo(Claimant claimant) => _byClaimant.TryGetValue(claimant.Key, out var address) ? address : null;

    public bool IsHeldAgainst(Claimant claimant, Address address) =>
        _byAddress.TryGetValue(address, out var node) && (node.Value.Lease is not { } lease || !claimant.Owns(lease));

    public bool WasProbed(Address address) => _byAddress.TryGetValue(address, out var node) && node.Value.WasProbed;

    /// <summary>Holds an address in place of any other that the claimant was offered.</summary>
    public void Hold(Claimant claimant, Lease lease)
    {
        var probed = WasProbed(lease.Address);
        Withdraw(claimant);
        Add(new(lease.Address, claimant.Exchange.Now + HoldSeconds, claimant.Key, lease, probed));
        _byClaimant[claimant.Key] = lease.Address;
    }

    /// <summary>Keeps an address from everybody for a while.</summary>
    public void Block(Address address, long now) => Add(new(address, now + HoldSeconds, default, null, false));

    /// <summary>Notes that a probe found nobody at an address.</summary>
    public void MarkProbed(Address address)
    {
        if (_byAddress.TryGetValue(address, out var node))
        {
            node.Value = node.Value with { WasProbed = true };
        }
    }

    public void Withdraw(Claimant claimant)
    {
        if (OfferedTo(claimant) is { } address)
        {
            Withdraw(address);
        }
    }

    public void Withdraw(Address address)
    {
        if (_byAddress.Remove(address, out var node))
        {
            _byClaimant.Remove(node.Value.Claimant);
            _oldestFirst.Remove(node);
        }
    }

    public void Expire(long now)
    {
        // A hold that ends too far ahead was made before the clock was set back.
        while (_oldestFirst.First is { } oldest && oldest.ValueRef.Until - now is <= 0 or > HoldSeconds)
        {
            Withdraw(oldest.Value.Address);
        }
    }

    private void Add(Offer offer)
    {
        Withdraw(offer.Address);
        if (_oldestFirst.Count == Capacity)
        {
            Withdraw(_oldestFirst.First!.Value.Address);
        }

        _byAddress[offer.Address] = _oldestFirst.AddLast(offer);
    }

    private readonly record struct Offer(Address Address, long Until, ClaimantKey Claimant, Lease? Lease, bool WasProbed);
}
