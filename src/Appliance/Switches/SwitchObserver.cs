using ZtpAppliance.Dhcp.Events;
using ZtpAppliance.Dhcp.Leases;
using ZtpAppliance.Ztp.Fleet;

namespace ZtpAppliance.Appliance.Switches;

/// <summary>Passes what DHCP did for switches to their timelines.</summary>
internal sealed class SwitchObserver(DhcpJournal journal, Succession succession) : IDhcpObserver
{
    public void Observe(DhcpEvent happened)
    {
        var seen = (happened.Client?.Advice as SwitchAdvice)?.Sighting;
        var lease = happened.Kind == DhcpEventKind.Declined ? happened.Previous : happened.Lease;
        switch (happened.Kind)
        {
            case var _ when lease is { Type: LeaseType.Prefix }:
                break;
            case DhcpEventKind.Released or DhcpEventKind.Declined or DhcpEventKind.Expired when lease is not null
                && LeaseDirectory.IsOfSwitch(lease):
                journal.LeaseEnded(
                    NvosPolicy.PortId(lease.Mac, lease.ClientId.Span),
                    lease.Address.ToIPAddress(),
                    happened.Kind.ToString().ToLowerInvariant());
                break;
            case var _ when seen is null:
                break;
            case DhcpEventKind.Offered when lease is not null:
                journal.Offered(seen, lease.Address.ToIPAddress());
                succession.Observe(happened);
                break;
            case DhcpEventKind.Leased or DhcpEventKind.Renewed when lease is not null:
                journal.Leased(seen, lease.Address.ToIPAddress());
                break;
            case DhcpEventKind.ChoseAnotherServer:
                journal.ChoseAnotherServer(seen, happened.Detail);
                break;
            case DhcpEventKind.Unanswered when happened.Reason is DropReason.NoFreeAddress or DropReason.NoSubnet or DropReason.DropClass:
            case DhcpEventKind.Refused when happened.Client!.Request.MessageType == "Solicit":
                journal.GotNoAddress(seen, happened.Detail);
                break;
            case DhcpEventKind.Refused or DhcpEventKind.Unanswered
                when happened.Reason is not (DropReason.OtherServer or DropReason.Overload):
                journal.Refused(seen, happened.Detail);
                break;
        }
    }
}
