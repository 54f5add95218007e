using Microsoft.Extensions.Logging.Abstractions;
using Microsoft.Extensions.Time.Testing;
using ZtpAppliance.Dhcp.Addressing;
using ZtpAppliance.Dhcp.Clients;
using ZtpAppliance.Dhcp.Configuration;
using ZtpAppliance.Dhcp.Decisions;
using ZtpAppliance.Dhcp.Events;
using ZtpAppliance.Dhcp.Expressions;
using ZtpAppliance.Dhcp.Serving;
using ZtpAppliance.Dhcp.Wire;

namespace ZtpAppliance.Dhcp.Tests.Harness;

/// <summary>
/// The whole server with no sockets and no threads: packets go in as bytes, and the test says when the store commits.
/// </summary>
internal sealed class Rig : IWire, IDhcpObserver
{
    public static readonly Address Server4 = Address.Parse("192.0.2.1");
    public static readonly Address Server6 = Address.Parse("2001:db8::1");
    public static readonly Link Link4 = new("eth0", 2, [Server4]);
    public static readonly Link Link6 = new("eth0", 2, [Server6, Address.Parse("fe80::1")]);

    public Rig(
        Family family,
        string configuration,
        IClientPolicy? policy = null,
        MemoryStore? store = null,
        DhcpServerOptions? options = null,
        FakeTimeProvider? time = null)
    {
        (Store, Time) = (store ?? new(), time ?? new(new DateTimeOffset(2030, 1, 1, 0, 0, 0, TimeSpan.Zero)));
        Engine = new(options ?? new(), Store, policy ?? new NoPolicy(), this, NullLogger.Instance, Time);
        Configure(family, configuration);
        Engine.Open(new(0x02_00_00_00_ff_01));
    }

    public Engine Engine { get; }

    public MemoryStore Store { get; }

    public FakeTimeProvider Time { get; }

    public List<Reply> Replies { get; } = [];

    public List<Probe> Probes { get; } = [];

    public List<DhcpEvent> Events { get; } = [];

    public Identifier ServerDuid => Engine.Responder.Identity.For(Engine.State.Configuration(Family.V6)!.ServerId);

    public UnansweredPacket LastUnanswered => Engine.Reporter.Unanswered[0];

    public static DhcpConfiguration Parse(Family family, string configuration) =>
        ConfigurationLoader.Parse(family, configuration, new ProvidedClasses([SwitchPolicy.Class], []));

    /// <summary>How a message would come in: from its relay, from its client's address, or as a broadcast.</summary>
    public static Arrival ArrivalOf(Message4 message) => message.IsRelayed ? new(Link4, message.RelayAddress, 67, Server4)
        : new(Link4, message.ClientAddress, 68, message.ClientAddress.IsUnspecified ? Address.Broadcast : Server4);

    public static Arrival ArrivalOf(Message6 message) => message.Relays.Count > 0
        ? new(Link6, Address.Parse("2001:db8::2"), 547, Server6)
        : new(Link6, Address.Parse("fe80::2"), 546, Message6.AllAgents);

    public void Configure(Family family, string configuration) => Engine.State.Configure(family, Parse(family, configuration));

    public void Receive(Message4 message, Arrival? arrival = null) =>
        Engine.Dispatcher.Receive(arrival ?? ArrivalOf(message), Codec4.Encode(message));

    /// <summary>Decides all that is waiting, without letting the store commit.</summary>
    public void Work()
    {
        while (Engine.Dispatcher.HasWork)
        {
            Engine.Dispatcher.Work(this);
        }
    }

    /// <summary>Decides and commits until nothing is left to do.</summary>
    public void Settle()
    {
        do
        {
            Work();
        }
        while (Engine.Commits.CommitWaiting() > 0);
    }

    /// <summary>Plays both of the server's threads until a command is done.</summary>
    public T Run<T>(Task<T> command)
    {
        while (!command.IsCompleted)
        {
            Settle();
            Thread.Yield();
        }

        return command.GetAwaiter().GetResult();
    }

    /// <summary>The reply to a packet; null if there is none.</summary>
    public Reply? Ask(Arrival arrival, byte[] packet)
    {
        var before = Replies.Count;
        Engine.Dispatcher.Receive(arrival, packet);
        Settle();
        Assert.DoesNotContain(Events, happened => happened.Reason == DropReason.InternalError);
        return Replies.Skip(before).SingleOrDefault();
    }

    public Message4? Ask(Message4 message, Arrival? arrival = null) =>
        Ask(arrival ?? ArrivalOf(message), Codec4.Encode(message)) is { } reply ? Read.V4(reply.Payload) : null;

    public Message6? Ask(Message6 message, Arrival? arrival = null) =>
        Ask(arrival ?? ArrivalOf(message), Codec6.Encode(message)) is { } reply ? Read.V6(reply.Payload) : null;

    /// <summary>Takes a client through DISCOVER and REQUEST, and gives its address.</summary>
    public Address Lease(Client4 client)
    {
        var offer = Ask(client.Discover())!;
        var ack = Ask(client.Select(offer))!;
        Assert.Equal(MessageType4.Ack, ack.Type);
        return ack.YourAddress;
    }

    /// <summary>Takes a client through Solicit and Request, and gives the Reply.</summary>
    public Message6 Lease(Client6 client) => Ask(client.Follow(MessageType6.Request, Ask(client.Solicit())!))!;

    public void Advance(long seconds) => Time.Advance(TimeSpan.FromSeconds(seconds));

    void IWire.Send(Reply reply) => Replies.Add(reply);

    void IWire.Probe(Probe probe) => Probes.Add(probe);

    void IDhcpObserver.Observe(DhcpEvent happened) => Events.Add(happened);
}
