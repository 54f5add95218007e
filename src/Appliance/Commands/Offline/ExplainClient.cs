using System.CommandLine;
using System.Text;
using ZtpAppliance.Appliance.Switches;
using ZtpAppliance.Dhcp.Addressing;
using ZtpAppliance.Dhcp.Explaining;
using ZtpAppliance.Dhcp.Options;
using ZtpAppliance.Dhcp.Wire;
using ZtpAppliance.Platform;
using ZtpAppliance.Ztp.Identity;
using ZtpAppliance.Ztp.Profiles;

namespace ZtpAppliance.Appliance.Commands.Offline;

/// <summary>The DHCP half of <c>explain</c>: the server's own decision and policy, run on a described client or a switch.</summary>
internal sealed class ExplainClient(Command command)
{
    private static readonly MacAddress AnyMac = new(0x02_00_00_00_00_01);

    // What ISC dhclient asks for on a switch, and most other clients too.
    private static readonly int[] Requests4 =
    [
        Code4.SubnetMask, Code4.Routers, Code4.NameServers, Code4.LogServers, Code4.Hostname, Code4.DomainName, Code4.NtpServers,
        Code4.TftpServerName, Code4.BootFileName,
    ];

    private static readonly int[] Requests6 = [Code6.NameServers, Code6.DomainSearch, Code6.BootFileUrl];

    private readonly ClientOptions _flags = new(command);

    public bool IsDescribed(ParseResult parsed) => _flags.AreGiven(parsed);

    /// <summary>A report for each family that is served and that the flags concern.</summary>
    /// <param name="facts">The switch that asks; null for a client that the flags alone describe.</param>
    public List<ClientReport> Explain(ParseResult parsed, OfflineSite offline, SwitchFacts? facts, Profile? profile)
    {
        var configurations = offline.Settings.Dhcp.Where(configuration => _flags.Concern(parsed, configuration.Family)).ToList();
        if (configurations.Count == 0 && IsDescribed(parsed))
        {
            var keys = Enum.GetValues<Family>().Where(family => _flags.Concern(parsed, family)).Select(family => $"dhcp{(int)family}");
            throw new CommandException($"No DHCP server would hear this client: ztp.yaml has no {string.Join(" or ", keys)}.");
        }

        // The secret of the real tokens is in the database, which an offline command does not open.
        var policy = new NvosPolicy(() => offline.Settings, () => offline.Site, _ => null, new(new([])));
        var interfaces = NetworkInterfaces.Read();
        return configurations.ConvertAll(configuration =>
        {
            var usual = new DescribedClient(AnyMac) { Requests = configuration.Family == Family.V4 ? Requests4 : Requests6 };
            usual = facts is null ? usual : AsSwitch(usual, configuration.Family, facts, profile);
            var client = _flags.Describe(parsed, configuration, usual);
            return new ClientReport(client, Explanation.For(client, configuration, policy, interfaces, TimeProvider.System));
        });
    }

    private static DescribedClient AsSwitch(DescribedClient client, Family family, SwitchFacts facts, Profile? profile)
    {
        var identity = Encoding.UTF8.GetBytes($"NVOS##{facts.Product}##{facts.Serial}");
        var userClass = "NVOS-ZTP"u8.ToArray();
        return client with
        {
            Mac = profile?.Mac ?? client.Mac,
            Options = family == Family.V4
                ? [new(Code4.ClientId, identity), new(Code4.UserClass, userClass)]
                : [new(Code6.VendorClass, identity), new(Code6.UserClass, userClass)],
            CircuitId = RelayId(facts.Port.CircuitId),
            RemoteId = RelayId(facts.Port.RemoteId),
            Near = (family == Family.V4 ? profile?.Address4 : profile?.Address6) is { } own ? Address.From(own) : null,
        };
    }

    /// <summary>A profile writes an id as text, or as hex with colons if it is not printable.</summary>
    private static Identifier RelayId(string? text) => new(
        text is not null && HexText.Parse(text) is { } bytes && RelayPort.From(bytes, []) == new RelayPort(text, null)
            ? bytes
            : Encoding.UTF8.GetBytes(text ?? "").AsSpan(0, Math.Min(text?.Length ?? 0, byte.MaxValue)));
}
