using ZtpAppliance.Dhcp.Addressing;
using ZtpAppliance.Dhcp.Tests.Harness;
using ZtpAppliance.Dhcp.Wire;
using static ZtpAppliance.Dhcp.Tests.Harness.Read;

namespace ZtpAppliance.Dhcp.Tests.Differential;

public sealed class SameAsKea6Tests(KeaNetwork network) : IClassFixture<KeaNetwork>
{
    private const string Link = "2001:db8:1::1";

    private const string OneSubnet = """
        "subnet6": [{"id": 1, "subnet": "2001:db8:1::/64", "pools": [{"pool": "2001:db8:1::10 - 2001:db8:1::99"}]}]
        """;

    private static readonly Client6 A = new Client6(1).Behind(Link);
    private static readonly Client6 B = new Client6(2).Behind(Link);
    private static readonly Client6 C = new Client6(3).Behind(Link);

    [Fact]
    public async Task Every_message_of_a_lease()
    {
        await using var twins = await Start($$"""
            "option-data": [{"name": "dns-servers", "data": "2001:db8::53"}], {{OneSubnet}}
            """);
        var lease = await twins.Lease(A.Asking(23));
        var stray = A.Wanting(Code6.IaNa, new IaEntry(Ip("2001:db8:9::9")));
        await AskAll(
            twins,
            A.Solicit(),
            A.Follow(MessageType6.Renew, lease),
            A.Follow(MessageType6.Rebind, lease),
            A.Asking(23).Follow(MessageType6.Confirm, lease),
            stray.Message(MessageType6.Confirm),
            stray.Message(MessageType6.Renew, Twins.ServerDuid),
            A.Message(MessageType6.Confirm),
            A.Asking(23).Message(MessageType6.InformationRequest),
            B.Follow(MessageType6.Renew, lease),
            C.Wanting(Code6.IaNa, new IaEntry(Ip("2001:db8:1::77"))).Message(MessageType6.Request, Twins.ServerDuid),
            C.Follow(MessageType6.Decline, lease),
            A.Follow(MessageType6.Release, lease),
            new Client6(4).Behind(Link).Follow(MessageType6.Request, lease),
            new Client6(4).Behind(Link).Follow(MessageType6.Decline, lease),
            A.Follow(MessageType6.Request, lease));
    }

    [Fact]
    public async Task Messages_that_must_be_discarded()
    {
        await using var twins = await Start(OneSubnet);
        await AskAll(
            twins,
            A.Message(MessageType6.Solicit, Twins.ServerDuid),
            A.Message(MessageType6.Request),
            A.Message(MessageType6.Request, B.Id),
            A.Message(MessageType6.Rebind, Twins.ServerDuid),
            A.Message(MessageType6.InformationRequest, B.Id),
            (A with { Id = default }).Solicit(),
            (A with { Id = default }).Message(MessageType6.InformationRequest));
    }

    [Fact]
    public async Task Prefixes_several_IAs_and_full_pools()
    {
        await using var twins = await Start("""
            "subnet6": [{
                "id": 1, "subnet": "2001:db8:1::/64", "pools": [{"pool": "2001:db8:1::10 - 2001:db8:1::11"}],
                "pd-pools": [{"prefix": "2001:db8:100::", "prefix-len": 55, "delegated-len": 56,
                              "excluded-prefix": "2001:db8:100:ab::", "excluded-prefix-len": 64}]
            }]
            """);
        IdentityAssociation[] three = [new(Code6.IaNa, 1), new(Code6.IaNa, 2), new(Code6.IaPd, 1)];
        var lease = await twins.Lease(A.Asking(67) with { Wants = three });
        await twins.Lease(B.Wanting(Code6.IaPd));
        await AskAll(
            twins,
            (C with { Wants = three }).Solicit(),
            (C with { Wants = three }).Message(MessageType6.Request, Twins.ServerDuid),
            A.Follow(MessageType6.Renew, lease),
            A.Follow(MessageType6.Release, lease),
            C.Wanting(Code6.IaPd).Solicit());
    }

    [Fact]
    public async Task Relays_and_subnet_selection()
    {
        await using var twins = await Start("""
            "relay-supplied-options": ["65", "23"],
            "option-data": [{"name": "domain-search", "data": "example.org"}],
            "subnet6": [
                {"id": 1, "subnet": "2001:db8:1::/64", "pools": [{"pool": "2001:db8:1::10 - 2001:db8:1::99"}]},
                {"id": 2, "subnet": "2001:db8:2::/64", "pools": [{"pool": "2001:db8:2::100/120"}], "interface-id": "vlan2"},
                {"id": 3, "subnet": "2001:db8:3::/64", "pools": [{"pool": "2001:db8:3::100/120"}],
                 "relay": {"ip-addresses": ["2001:db8:30::1"]}}
            ]
            """);
        var supplied = Tlv.Write(Family.V6, new() { { 23, Ip("2001:db8::53") }, { 31, Ip("2001:db8::123") } });
        var lost = new Client6(6).Behind("2001:db8:9::1").Asking(24);
        await AskAll(
            twins,
            new Client6(1).Behind(Link, new() { { Code6.InterfaceId, "vlan2" } }).Solicit(),
            new Client6(2).Behind(Link, new() { { Code6.InterfaceId, "other" } }).Behind("2001:db8:2::1").Solicit(),
            new Client6(3).Behind("::").Behind("2001:db8:30::1").Solicit(),
            new Client6(4).Behind(Link, new() { { Code6.RelaySuppliedOptions, supplied } }).Solicit(),
            new Client6(5).Behind(Link, new() { { Code6.RelaySourcePort, Hex("0000") } }).Solicit(),
            lost.Solicit(),
            lost.Message(MessageType6.InformationRequest),
            lost.Wanting(Code6.IaNa, new IaEntry(Ip("2001:db8:9::9"))).Message(MessageType6.Renew, Twins.ServerDuid));
    }

    [Fact]
    public async Task Options_classes_and_reservations()
    {
        await using var twins = await Start("""
            "option-def": [{"name": "url", "code": 2, "space": "vendor-9999", "type": "string"}],
            "option-data": [
                {"name": "bootfile-url", "data": "http://global/"}, {"name": "preference", "data": "200", "always-send": true},
                {"name": "url", "space": "vendor-9999", "data": "http://x/", "always-send": true}
            ],
            "client-classes": [
                {"name": "VENDOR_CLASS_acme", "option-data": [{"name": "bootfile-url", "data": "http://acme/"}]},
                {"name": "rack", "test": "relay6[0].option[18].hex == 'rack'", "valid-lifetime": 5000, "preferred-lifetime": 500}
            ],
            "subnet6": [{
                "id": 1, "subnet": "2001:db8:1::/64", "rapid-commit": true,
                "pools": [{"pool": "2001:db8:1::10 - 2001:db8:1::99",
                    "option-data": [{"name": "dns-servers", "data": "2001:db8:1::53"}]}],
                "reservations": [
                    {"duid": "00:03:00:01:02:00:00:00:00:05", "ip-addresses": ["2001:db8:1::11"], "prefixes": ["2001:db8:500::/48"]},
                    {"hw-address": "aa:bb:cc:dd:ee:ff", "ip-addresses": ["2001:db8:1::600"],
                     "option-data": [{"name": "bootfile-url", "data": "http://host/"}]}
                ]
            }]
            """);
        await twins.Lease(A.Asking(23, 59));
        await twins.Lease(B.Asking(59).With(Code6.VendorClass, [.. Hex("0000270f 0004"), .. "acme"u8]));
        await twins.Lease(new Client6(4).Behind(Link, new() { { Code6.InterfaceId, "rack" } }));
        await twins.Lease(new Client6(5).Behind(Link) with { Wants = [new(Code6.IaNa, 1), new(Code6.IaPd, 2)] });
        await twins.Lease(
            new Client6(6).Behind(Link, new() { { Code6.ClientLinkLayerAddress, Hex("0001 aabbccddeeff") } }).Asking(59));
        await AskAll(twins, C.With(Code6.RapidCommit).Solicit(), C.With(Code6.VendorOptions, Hex("0000270f")).Solicit());
    }

    [Theory]
    [InlineData("\"renew-timer\": 100, \"rebind-timer\": 200")]
    [InlineData("\"calculate-tee-times\": false")]
    [InlineData("\"t1-percent\": 0.3, \"t2-percent\": 0.6")]
    public async Task Lifetimes_and_timers(string timers)
    {
        await using var twins = await Start($"""
            "valid-lifetime": 4000, "min-valid-lifetime": 2000, "max-valid-lifetime": 8000,
            "preferred-lifetime": 1001, "min-preferred-lifetime": 500, "max-preferred-lifetime": 1500, {timers}, {OneSubnet}
            """);
        await AskAll(
            twins,
            A.Solicit(),
            B.Wanting(Code6.IaNa, new IaEntry(Address.AnyV6, 1, 1)).Solicit(),
            C.Wanting(Code6.IaNa, new IaEntry(Address.AnyV6, 99999, 99999)).Solicit());
    }

    [Theory]
    [InlineData("\"ddns-qualifying-suffix\": \"example.org\"")]
    [InlineData("\"ddns-qualifying-suffix\": \"example.org\", \"ddns-replace-client-name\": \"always\"")]
    public async Task Host_names(string rules)
    {
        await using var twins = await Start($"{rules}, {OneSubnet}");
        Client6[] clients = [A, A.With(39, [1, .. DomainName.Write("Leaf_01")]),
            A.With(39, [0, .. DomainName.Write("leaf.example.com.")]), A.With(39, 0)];
        await AskAll(twins, [.. clients.Select(client => client.Message(MessageType6.Request, Twins.ServerDuid))]);
    }

    private static async Task AskAll(Twins twins, params Message6[] messages)
    {
        foreach (var message in messages)
        {
            await twins.Ask(message);
        }

        twins.AssertAlike();
    }

    private Task<Twins> Start(string keys) => Twins.Start(network, Family.V6, keys);
}
