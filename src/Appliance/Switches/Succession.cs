using System.Threading.Channels;
using ZtpAppliance.Dhcp.Addressing;
using ZtpAppliance.Dhcp.Events;
using ZtpAppliance.Dhcp.Serving;
using ZtpAppliance.Ztp.Fleet;
using ZtpAppliance.Ztp.Sites;

namespace ZtpAppliance.Appliance.Switches;

/// <summary>
/// Gives a spare the address of a <c>match</c> profile. The switch that it replaces still has the lease and will never
/// give it back, but a port has one cable: when another switch starts on it, the first one is gone.
/// </summary>
internal sealed class Succession(SwitchTable switches, Func<Site> site, TimeProvider time)
{
    /// <summary>A spare that is dropped from here comes again with its next DISCOVER.</summary>
    private const int MaxWaiting = 256;

    /// <summary>Longer than the five minutes for which a switch rests between attempts.</summary>
    private static readonly TimeSpan AsksAgainWithin = TimeSpan.FromMinutes(6);

    private readonly Channel<(Sighting Spare, Address Address)> _waiting =
        Channel.CreateBounded<(Sighting, Address)>(new BoundedChannelOptions(MaxWaiting) { FullMode = BoundedChannelFullMode.DropOldest });

    public void Observe(DhcpEvent offer)
    {
        if (offer is { Client.Advice: SwitchAdvice { FixedAddress: { } wanted, Sighting: var spare } }
            && spare is { InZtp: true, Serial: not null, Relay.CircuitId: not null }
            && offer.Lease?.Address != wanted)
        {
            _waiting.Writer.TryWrite((spare, wanted));
        }
    }

    public async Task RunAsync(LeaseBook leases, CancellationToken stop)
    {
        await foreach (var (spare, address) in _waiting.Reader.ReadAllAsync(stop))
        {
            if (leases.Find(address) is { } lease && Predecessor(spare, NvosPolicy.PortId(lease.Mac, lease.ClientId.Span)) is { } old)
            {
                try
                {
                    await leases.DeleteAsync(address);
                    await new OperatorActions(switches).Replace(old.Id, spare.Serial!, $"cabling it to {spare.Relay}");
                }
                catch (Exception e) when (e is LeaseStoreException or FleetStoreException)
                {
                    // The store's fault is reported where it arises, and the spare gets no ACK meanwhile, so it will ask again.
                }
            }
        }
    }

    /// <summary>One that is itself in the middle of a boot is alive: then two switches sit behind the port, and neither is moved.</summary>
    private SwitchRecord? Predecessor(Sighting spare, string holderPort) =>
        site().Find(spare.Serial, null, spare.Relay) is { Match.CircuitId: not null, Serial: null }
        && switches.FindByPort(holderPort) is { } holder
        && holder.Id != spare.Serial
        && holder.RelayPorts().Contains(spare.Relay)
        && !IsBooting(holder, time.GetUtcNow())
            ? holder
            : null;

    private static bool IsBooting(SwitchRecord record, DateTimeOffset now) => Verdict.On(record, now).State switch
    {
        SwitchState.Leased or SwitchState.Provisioning => true,
        SwitchState.Waiting or SwitchState.Failed => now - record.LastSeen < AsksAgainWithin,
        _ => false,
    };
}
