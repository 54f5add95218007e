using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using ZtpAppliance.Dhcp.Addressing;

namespace ZtpAppliance.Dhcp.Leases;

/// <summary>Leases by hardware address or by client id. Most keys have one lease, which then needs no list.</summary>
internal sealed class LeaseIndex
{
    private readonly Dictionary<Identifier, Holdings> _byKey = [];

    /// <summary>The leases of both families under a key, good until the index is changed.</summary>
    public ReadOnlySpan<Lease> Find(Identifier key)
    {
        ref var holdings = ref CollectionsMarshal.GetValueRefOrNullRef(_byKey, key);
        return Unsafe.IsNullRef(ref holdings) ? []
            : holdings.Several is { } several ? CollectionsMarshal.AsSpan(several)
            : new ReadOnlySpan<Lease>(in holdings.Only);
    }

    public void Add(Identifier key, Lease lease)
    {
        if (key.IsEmpty)
        {
            return;
        }

        ref var holdings = ref CollectionsMarshal.GetValueRefOrAddDefault(_byKey, key, out var exists);
        if (exists)
        {
            (holdings.Several ??= [holdings.Only]).Add(lease);
        }
        else
        {
            holdings.Only = lease;
        }
    }

    public void Remove(Identifier key, Lease lease)
    {
        if (key.IsEmpty)
        {
            return;
        }

        if (_byKey[key].Several is { Count: > 1 } several)
        {
            several.RemoveAt(several.FindIndex(other => ReferenceEquals(other, lease)));
        }
        else
        {
            _byKey.Remove(key);
        }
    }

    private struct Holdings
    {
        public Lease Only;
        public List<Lease>? Several;
    }
}
