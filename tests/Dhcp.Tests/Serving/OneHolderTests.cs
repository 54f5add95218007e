using Microsoft.Extensions.Time.Testing;
using ZtpAppliance.Dhcp.Addressing;
using ZtpAppliance.Dhcp.Decisions;
using ZtpAppliance.Dhcp.Events;
using ZtpAppliance.Dhcp.Tests.Harness;
using ZtpAppliance.Dhcp.Wire;
using static ZtpAppliance.Dhcp.Tests.Harness.Read;

namespace ZtpAppliance.Dhcp.Tests.Serving;

/// <summary>
/// Twelve clients fight over six addresses on two nodes, through store failures, restarts and changing reservations. The
/// model knows only what clients know: what they were told, and what they gave up.
/// </summary>
public sealed class OneHolderTests
{
    private const int Clients = 12;
    private const int Lifetime = 100;

    private readonly Dictionary<int, (Address Address, DateTimeOffset Until)> _beliefs = [];
    private readonly Dictionary<int, Address> _offers = [];
    private readonly Dictionary<int, uint> _awaited = [];
    private readonly Dictionary<int, Rig> _lastAsked = [];
    private readonly Rig[] _nodes = new Rig[2];
    private readonly FakeTimeProvider _time = new();
    private readonly MemoryStore _store = new();
    private readonly SwitchPolicy _policy = new();
    private Family _family;
    private int _grants;

    [Theory]
    [InlineData(Family.V4, 1)]
    [InlineData(Family.V4, 2)]
    [InlineData(Family.V4, 3)]
    [InlineData(Family.V6, 1)]
    [InlineData(Family.V6, 2)]
    [InlineData(Family.V6, 3)]
    public void No_address_ever_has_two_holders(Family family, int seed)
    {
        _family = family;
        var random = new Random(seed);
        (_nodes[0], _nodes[1]) = (Start(random), Start(random));
        for (var step = 0; step < 8000; step++)
        {
            var index = random.Next(_nodes.Length);
            var node = _nodes[index];
            switch (random.Next(100))
            {
                case < 60: Speak(node, random.Next(Clients), random); break;
                case < 85: Commit(node); break;
                case < 90: Pass(random.Next(40)); break;
                case < 92: _store.Failure = random.Next(4) == 0 ? "down" : null; break;
                case < 94: _ = node.Engine.Leases.ReclaimAsync(family, remove: random.Next(2) == 0); break;
                case < 97: _ = node.Engine.Leases.RefreshAsync(); break;
                case < 98: node.Configure(family, Configuration(random)); break;
                case < 99: _policy.Fixed = AnyAddress(random); break;
                default: _nodes[index] = Start(random); break;
            }
        }

        _store.Failure = null;
        Array.ForEach(_nodes, Commit);
        _ = _nodes[0].Engine.Leases.RefreshAsync();
        Commit(_nodes[0]);
        Assert.Equal(_store.Load(), _nodes[0].Engine.Leases.All(family));
        Assert.InRange(_grants, 50, int.MaxValue);
    }

    private Address AnyAddress(Random random) => Ip(_family == Family.V4 ? "192.0.2.10" : "2001:db8::10").Plus((uint)random.Next(6));

    private string Configuration(Random random)
    {
        var (host, address) = (new Client4(random.Next(Clients)).Mac, AnyAddress(random));
        return $"valid-lifetime: {Lifetime}\ndecline-probation-period: 30\n" + (_family == Family.V4
            ? $$"""
                subnet4:
                  - subnet: 192.0.2.0/24
                    pools: [{pool: 192.0.2.10-192.0.2.15}]
                    reservations: [{hw-address: '{{host}}', ip-address: {{address}}}]
                """
            : $$"""
                preferred-lifetime: 50
                subnet6:
                  - subnet: 2001:db8::/64
                    interface: eth0
                    pools: [{pool: '2001:db8::10-2001:db8::15'}]
                    reservations: [{hw-address: '{{host}}', ip-addresses: ['{{address}}']}]
                """);
    }

    private Rig Start(Random random) => new(_family, Configuration(random), _policy, _store, time: _time);

    // A client counts its lease from its request, so no reply may be in flight while the clock moves.
    private void Pass(int seconds)
    {
        Array.ForEach(_nodes, Commit);
        _time.Advance(TimeSpan.FromSeconds(seconds));
    }

    private void Speak(Rig node, int number, Random random)
    {
        // No server can help it if a client's RELEASE overtakes its next REQUEST, so each client's messages stay in order.
        if (_lastAsked.TryGetValue(number, out var earlier) && earlier != node && _nodes.Contains(earlier))
        {
            Commit(earlier);
        }

        _lastAsked[number] = node;
        var act = random.Next(10);
        var holds = _beliefs.TryGetValue(number, out var belief) && belief.Until > _time.GetUtcNow();
        var address = holds ? belief.Address : act < 8 && _offers.TryGetValue(number, out var offered) ? offered : AnyAddress(random);
        var (type4, type6) = (holds, act) switch
        {
            (true, 0) => (MessageType4.Release, MessageType6.Release),
            (true, 1) => (MessageType4.Decline, MessageType6.Decline),
            (_, 2) or (false, < 4) => (MessageType4.Discover, MessageType6.Solicit),
            _ => (MessageType4.Request, holds ? MessageType6.Renew : MessageType6.Request),
        };
        if (type4 != MessageType4.Request || _family == Family.V6)
        {
            // A DHCPv6 server may move a client in the very Reply, so its old address is not safe while it waits for one.
            _beliefs.Remove(number);
        }

        if (_family == Family.V4)
        {
            var client = number < 4 ? new Client4(number).With(77, $"{number / 2}").With(61, $"{number / 2}") : new(number);
            var message = type4 == MessageType4.Request && !holds
                ? client.Select(address)
                : client.With(Code4.RequestedAddress, address).Message(type4, holds ? address : default);
            _awaited[number] = message.TransactionId;
            node.Receive(message);
        }
        else
        {
            var client = number < 4 ? new Client6(number).With(15, (byte)(1 + (number / 2))) : new(number);
            var server = type6 == MessageType6.Solicit ? default : node.ServerDuid;
            var message = client.Wanting(Code6.IaNa, new IaEntry(address)).Message(type6, server);
            _awaited[number] = message.TransactionId;
            node.Engine.Dispatcher.Receive(Rig.ArrivalOf(message), Codec6.Encode(message));
        }

        node.Work();
        Hear(node);
    }

    private void Commit(Rig node)
    {
        while (node.Engine.Commits.CommitWaiting() > 0)
        {
            node.Work();
            Hear(node);
        }
    }

    private void Hear(Rig node)
    {
        Assert.DoesNotContain(node.Events, happened => happened.Reason == DropReason.InternalError);
        node.Replies.ForEach(Hear);
        node.Replies.Clear();
        node.Events.Clear();
    }

    private void Hear(Reply reply)
    {
        var number = (int)(reply.Request.Mac!.Value.Value & 0xff);
        if (_awaited[number] != reply.Request.TransactionId)
        {
            return;
        }

        var address = _family == Family.V4
            ? V4(reply.Payload).YourAddress
            : V6(reply.Payload).ReadAssociations().SelectMany(ia => ia.Entries).FirstOrDefault(entry => entry.ValidLifetime > 0)
                .Address;
        _beliefs.Remove(number);
        if (address.IsUnspecified)
        {
            _offers.Remove(number);
        }
        else if (reply.Type is (int)MessageType4.Offer)
        {
            _offers[number] = address;
        }
        else
        {
            Assert.DoesNotContain(_beliefs.Values, other => other.Address == address && other.Until > _time.GetUtcNow());
            _beliefs[number] = (address, _time.GetUtcNow().AddSeconds(Lifetime));
            _grants++;
        }
    }
}
