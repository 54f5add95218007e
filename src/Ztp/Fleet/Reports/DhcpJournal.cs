using System.Net;
using System.Net.Sockets;
using ZtpAppliance.Documents;
using ZtpAppliance.Ztp.Identity;

namespace ZtpAppliance.Ztp.Fleet;

/// <summary>A switch's port, as one DHCP message showed it.</summary>
/// <param name="PortId">See <see cref="Port.Id"/>.</param>
/// <param name="InZtp">The message had the marks that a switch sends only while ZTP runs.</param>
public sealed record Sighting(string PortId, string? Serial, string? Product, bool InZtp, string? Interface, RelayPort Relay)
{
    public override string ToString() => (Interface, Relay.IsKnown) switch
    {
        (null, _) => PortId,
        (_, false) => $"{PortId} on {Interface}",
        _ => $"{PortId} on {Interface} through relay port {Relay}",
    };
}

/// <summary>Writes what DHCP did for a switch into its record and timeline. It never blocks on the store.</summary>
public sealed class DhcpJournal(SwitchTable table)
{
    public void Offered(Sighting seen, IPAddress address) => Heard(seen, edit =>
    {
        edit.Note(EntryKind.Dhcp, $"offered {address} to {seen}");
        edit.Passing = true;
        ForgetEarlierCabling(edit, seen);
        Obstruct(edit, seen, new(
            Causes.Offered,
            "It was offered an address and has not taken it.",
            "If this lasts, check that our replies reach it, and that no other DHCP server answers first."));
    });

    public void Leased(Sighting seen, IPAddress address) => Heard(seen, edit =>
    {
        edit.Note(EntryKind.Dhcp, $"leased {address} to {seen}");
        var record = SetAddress(edit.Record, seen.PortId, address, address.ToString());
        var wasAsking = record.Obstacle is { } obstacle && Causes.EndsWithLease(obstacle.Cause);
        edit.Record = seen.InZtp && (wasAsking || record.Run is null)
            ? record with { Obstacle = wasAsking ? null : record.Obstacle, Booted = record.Booted ?? edit.Now, ReplacedBy = null }
            : record with { Obstacle = wasAsking ? null : record.Obstacle };
    });

    /// <param name="server">The other server's address or identifier.</param>
    public void ChoseAnotherServer(Sighting seen, string server) => Heard(seen, edit =>
    {
        edit.Note(EntryKind.Dhcp, $"{seen} took the offer of DHCP server {server}");

        // The other server may be a node of ours, whose lease we have yet to hear of.
        edit.Passing = table.IsShared;
        Obstruct(edit, seen, new(
            Causes.OtherServer,
            $"Another DHCP server, {server}, answered first, and the switch took its offer.",
            "Make that server ignore NVOS switches, or point it at us: 'ztp init --no-dhcp' prints the lines."));
    });

    /// <param name="reason">Why, as a clause such as "the pools are full".</param>
    public void GotNoAddress(Sighting seen, string reason) => Heard(seen, edit =>
    {
        edit.Note(EntryKind.Refusal, $"no address for {seen}: {Printable.Line(reason)}");
        Obstruct(edit, seen, new(
            Causes.NoAddress,
            $"It got no address: {Printable.Line(reason)}.",
            "Check the subnets and pools in ztp.yaml against 'ztp leases'."));
    });

    /// <summary>A request was refused or ignored, which a client recovers from by itself.</summary>
    public void Refused(Sighting seen, string reason) =>
        Heard(seen, edit => edit.Note(EntryKind.Dhcp, $"refused {seen}: {Printable.Line(reason)}"));

    /// <param name="how">"released", "declined" or "expired".</param>
    public void LeaseEnded(string portId, IPAddress address, string how)
    {
        if (table.FindByPort(portId) is { } record && record.Addresses().Contains(address.ToString()))
        {
            table.Change(record.Id, edit =>
            {
                edit.Note(EntryKind.Dhcp, $"the lease of {address} to {portId} ended: {how}");
                edit.Record = SetAddress(edit.Record, portId, address, null);
            });
        }
    }

    private static SwitchRecord SetAddress(SwitchRecord record, string portId, IPAddress family, string? address) =>
        record.FindPort(portId) is not { } port ? record
        : family.AddressFamily == AddressFamily.InterNetwork ? record.With(port with { Address4 = address })
        : record.With(port with { Address6 = address });

    /// <summary>Trouble with DHCP becomes the state only at the start of a boot: in a run, it is the second port's or a reboot's.</summary>
    private static void Obstruct(SwitchEdit edit, Sighting seen, Obstacle obstacle)
    {
        var record = edit.Record;
        var startsOver = record.Run is not { } run
            || run.Outcome is RunOutcome.Provisioned or RunOutcome.Superseded
            || edit.Now - run.LastActive > Run.MaxIdle;
        var mayReplace = record.Obstacle is not { } old
            || (Causes.EndsWithLease(old.Cause) && (obstacle.Cause != Causes.Offered || old.Cause == Causes.NoAddress));
        if (seen.InZtp && startsOver && mayReplace && record.Booted is null)
        {
            edit.Record = record with { Obstacle = obstacle };
        }
    }

    /// <summary>A switch that starts ZTP afresh may have been moved, and must not get the profile of its old place.</summary>
    private static void ForgetEarlierCabling(SwitchEdit edit, Sighting seen)
    {
        var thisBoot = edit.Now - Verdict.FetchWithin;
        if (!seen.InZtp || edit.Record.Asked > thisBoot || Verdict.StateOf(edit.Record, edit.Now) == SwitchState.Provisioning)
        {
            return;
        }

        foreach (var port in edit.Record.Ports)
        {
            if (port.Relayed < thisBoot)
            {
                edit.Record = edit.Record.With(port with { RemoteId = null, CircuitId = null, Relayed = null });
            }
        }
    }

    private void Heard(Sighting seen, Action<SwitchEdit> change)
    {
        var id = seen.Serial ?? table.FindByPort(seen.PortId)?.Id ?? seen.PortId;
        table.MovePort(seen.PortId, id);
        table.Change(id, edit =>
        {
            edit.Seen(seen.Serial, seen.Product);
            var port = (edit.Record.FindPort(seen.PortId) ?? new(seen.PortId)) with { Interface = seen.Interface };

            // A unicast renewal passes no relay, and says nothing of the cabling.
            edit.Record = edit.Record.With(seen.Relay.IsKnown
                ? port with { RemoteId = seen.Relay.RemoteId, CircuitId = seen.Relay.CircuitId, Relayed = edit.Now }
                : port);
            change(edit);
        });
    }
}
