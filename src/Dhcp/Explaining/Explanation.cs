using ZtpAppliance.Dhcp.Addressing;
using ZtpAppliance.Dhcp.Clients;
using ZtpAppliance.Dhcp.Configuration;
using ZtpAppliance.Dhcp.Decisions;
using ZtpAppliance.Dhcp.Events;
using ZtpAppliance.Dhcp.Expressions;
using ZtpAppliance.Dhcp.Leases;
using ZtpAppliance.Dhcp.Wire;
using ZtpAppliance.Documents;
using ZtpAppliance.Platform;

namespace ZtpAppliance.Dhcp.Explaining;

/// <param name="Name">Empty for an option with no definition.</param>
/// <param name="IsLeftOut">It was chosen, but does not fit the size that the client accepts.</param>
public sealed record ExplainedOption(int Code, string Name, string Value, OptionOrigin Origin, Place? Place, bool IsLeftOut);

/// <summary>What a client would be offered by a server with no leases yet, and why.</summary>
public sealed record Explanation(Family Family, Placement Placement)
{
    /// <summary>The last result of each class test, in the order that the tests were first run.</summary>
    public IReadOnlyList<ClassTest> Tests { get; init; } = [];

    /// <summary>In the order attached, in which the first wins.</summary>
    public IReadOnlyList<string> Classes { get; init; } = [];

    public Subnet? Subnet { get; init; }

    public Reservation? Reservation { get; init; }

    /// <summary>Null if it gets no address.</summary>
    public Lease? Offer { get; init; }

    /// <summary>Why it gets no address, if it does not.</summary>
    public string? Refusal { get; init; }

    /// <summary>The DHCPv4 header fields that are set, by the names of their keys.</summary>
    public IReadOnlyList<(string Key, string Value)> Fields { get; init; } = [];

    public IReadOnlyList<ExplainedOption> Options { get; init; } = [];

    /// <summary>Runs the server's own decision on the client's first message. It opens no socket and reads no lease.</summary>
    /// <param name="interfaces">This machine's, for our address on the client's side.</param>
    public static Explanation For(
        DescribedClient client, DhcpConfiguration configuration, IClientPolicy policy, IReadOnlyList<InterfaceState> interfaces,
        TimeProvider time)
    {
        var placement = Placement.Of(client, configuration, interfaces);
        var explanation = new Explanation(configuration.Family, placement);
        if (Read(client, configuration, placement, out var fault) is not { } request)
        {
            return explanation with { Refusal = fault };
        }

        List<ClassTest> trace = [];
        var responder = new Responder(new(), policy, new() { LoopbackOnly = true }) { Classes = { Trace = trace } };
        var decision = responder.Decide(request, configuration, time.GetUtcNow());
        var answer = decision as Answer;
        var known = answer?.Client ?? ((Silence)decision).Client;
        var chosen = responder.Options.All.ToArray().OrderBy(option => option.Code);
        return explanation with
        {
            Tests = [.. trace.GroupBy(test => test.Class).Select(runs => runs.Last())],
            Classes = [.. responder.Classes.Attached.ToArray().Select(member => member.Name)],
            Subnet = known?.Subnet,
            Reservation = known?.Reservation,
            Offer = answer?.Events.Find(happened => happened.Lease is not null)?.Lease,
            Refusal =
                (decision as Silence)?.Detail ?? answer!.Events.Find(happened => happened.Kind == DhcpEventKind.Refused)?.Detail,
            Fields = answer?.Reply is { Request.V4: not null } v4 && Codec4.TryParse(v4.Payload, out var sent, out _)
                ? HeaderFields(sent)
                : [],
            Options = answer?.Reply is { } reply
                ? [.. chosen.Select(option => Explain(option, configuration, reply))]
                : [],
        };
    }

    // Expressions read the packet's bytes, so the message is written and read back.
    private static ClientRequest? Read(
        DescribedClient client, DhcpConfiguration configuration, Placement placement, out string? fault)
    {
        var packet = configuration.Family == Family.V4
            ? Codec4.Encode(client.Discover(placement.Relay), int.MaxValue)
            : Codec6.Encode(client.Solicit(placement.Relay));
        return ClientRequest.TryRead(packet, placement.Arrival, configuration.MacSources, out fault);
    }

    private static (string, string)[] HeaderFields(Message4 reply) =>
    [
        .. new (string Key, string Value)[]
        {
            ("next-server", reply.NextServer.IsUnspecified ? "" : reply.NextServer.ToString()),
            ("server-hostname", OptionText.Plain(reply.ServerName.Span)),
            ("boot-file-name", OptionText.Plain(reply.BootFile.Span)),
        }.Where(field => field.Value != ""),
    ];

    private static ExplainedOption Explain(ChosenOption option, DhcpConfiguration configuration, Reply reply)
    {
        var definition = configuration.Definitions.Find(configuration.Definitions.TopSpace, option.Code);
        var value = OptionText.Of(option.Data, definition);
        return new(option.Code, definition?.Name ?? "", value, option.Origin, option.Place, reply.LeftOut.Contains(option.Code));
    }
}
