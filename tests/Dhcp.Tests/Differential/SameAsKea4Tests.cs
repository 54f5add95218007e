using ZtpAppliance.Dhcp.Addressing;
using ZtpAppliance.Dhcp.Tests.Harness;
using ZtpAppliance.Dhcp.Wire;
using static ZtpAppliance.Dhcp.Tests.Harness.Read;

namespace ZtpAppliance.Dhcp.Tests.Differential;

public sealed class SameAsKea4Tests(KeaNetwork network) : IClassFixture<KeaNetwork>
{
    private const string OneSubnet = """
        "subnet4": [{"id": 1, "subnet": "10.1.0.0/24", "pools": [{"pool": "10.1.0.10 - 10.1.0.99"}]}]
        """;

    private static readonly Client4 A = new(1, "10.1.0.1");
    private static readonly Client4 B = new(2, "10.1.0.1");
    private static readonly Client4 C = new(3, "10.1.0.1");

    [Theory]
    [InlineData("false")]
    [InlineData("true")]
    public async Task Requests_in_every_state(string authoritative)
    {
        await using var twins = await Start($"\"authoritative\": {authoritative}, {OneSubnet}");
        var address = await twins.Lease(A);
        Message4[] messages =
        [
            A.Discover(), A.Reboot(address), A.Renew(address), (A with { Relay = null }).Renew(address),
            A.Reboot(Ip("10.1.0.50")), A.Reboot(Ip("10.9.0.1")),
            B.Reboot(address), B.Reboot(Ip("10.1.0.50")), B.Reboot(Ip("10.9.0.1")),
            B.Select(address), B.Renew(address), B.Renew(Ip("10.1.0.200")), B.Select(Ip("10.1.0.50"), Ip("192.0.2.99")),
            B.Select(Ip("10.1.0.50")), C.Renew(Ip("10.1.0.51")), C.Select(Ip("10.1.0.52")),
            new Client4(4, "10.1.0.1").Select(Ip("10.1.0.51")),
            new Client4(5, "10.1.0.1").With(Code4.RequestedAddress, Ip("10.1.0.77")).Discover(),
            new Client4(6, "10.1.0.1").With(Code4.RequestedAddress, address).Discover(),
            A.Message(MessageType4.Inform, address), B.Message(MessageType4.Inform), new Client4(7, "10.7.0.1").Discover(),
            A.With(Code4.ServerId, Rig.Server4).Discover(), A.Message(MessageType4.Offer), A.Message(MessageType4.Bootp),
        ];
        await AskAll(twins, messages);
    }

    [Fact]
    public async Task Release_decline_and_a_full_pool()
    {
        await using var twins = await Start("""
            "subnet4": [{"id": 1, "subnet": "10.1.0.0/24", "pools": [{"pool": "10.1.0.10 - 10.1.0.11"}]}]
            """);
        var (first, second) = (await twins.Lease(A), await twins.Lease(B));
        await AskAll(twins, C.Discover(), C.Release(first), C.Decline(first), C.Discover(), A.Release(first), A.Reboot(first));
        await twins.Lease(C);
        await AskAll(twins, B.Decline(second), B.Discover(), B.Select(second), A.Discover());
    }

    [Theory]
    [InlineData("\"match-client-id\": true")]
    [InlineData("\"match-client-id\": false")]
    [InlineData("\"echo-client-id\": false")]
    public async Task Client_identity(string setting)
    {
        await using var twins = await Start($"{setting}, {OneSubnet}");
        foreach (var client in new[] { A.With(61, "one"), B.With(61, "one"), B.With(61, "two"), C, C.With(61, "three"), C })
        {
            await twins.Lease(client);
        }

        twins.AssertAlike();
    }

    [Fact]
    public async Task Subnet_selection()
    {
        await using var twins = await Start("""
            "client-classes": [{"name": "phones", "test": "option[60].hex == 'phone'"},
                {"name": "DROP", "test": "option[60].hex == 'bad'"}],
            "subnet4": [
                {"id": 9, "subnet": "10.1.0.0/24", "pools": [{"pool": "10.1.0.10 - 10.1.0.99"}]},
                {"id": 2, "subnet": "10.2.0.0/24", "pools": [{"pool": "10.2.0.64/26"}], "relay": {"ip-addresses": ["10.20.0.1"]}},
                {"id": 3, "subnet": "10.3.0.0/24", "pools": [{"pool": "10.3.0.10 - 10.3.0.99"}],
                 "relay": {"ip-addresses": ["10.1.0.1"]}, "client-class": "phones"},
                {"id": 4, "subnet": "10.4.0.0/24", "pools": [{"pool": "10.4.0.10 - 10.4.0.99"}], "client-class": "phones"}
            ]
            """);
        var linkSelection = new OptionList { { AgentCode.CircuitId, "swp1" }, { AgentCode.LinkSelection, Ip("10.2.0.0") } };
        await AskAll(
            twins,
            A.Discover(),
            B.With(60, "phone").Discover(),
            B.With(60, "bad").Discover(),
            new Client4(3, "10.20.0.1").Discover(),
            new Client4(4, "10.4.0.1").Discover(),
            new Client4(5, "10.4.0.1").With(60, "phone").Discover(),
            new Client4(6, "10.1.0.1").With(Code4.SubnetSelection, Ip("10.2.0.0")).Discover(),
            new Client4(7, "10.4.0.1").With(Code4.SubnetSelection, Ip("10.1.0.0")).Behind(linkSelection).Discover(),
            new Client4(8, "10.1.0.1").With(Code4.SubnetSelection, Ip("10.99.0.0")).Discover());
    }

    [Fact]
    public async Task Shared_networks_and_pools_by_class()
    {
        await using var twins = await Start("""
            "client-classes": [{"name": "phones", "test": "option[60].hex == 'phone'"}],
            "shared-networks": [{
                "name": "floor", "relay": {"ip-addresses": ["10.1.0.1"]}, "valid-lifetime": 600,
                "option-data": [{"name": "domain-name", "data": "floor.example"}],
                "subnet4": [
                    {"id": 1, "subnet": "10.1.0.0/24", "option-data": [{"name": "routers", "data": "10.1.0.1"}],
                     "pools": [{"pool": "10.1.0.10 - 10.1.0.10"}, {"pool": "10.1.0.20 - 10.1.0.20", "client-class": "phones"}]},
                    {"id": 2, "subnet": "10.2.0.0/25", "valid-lifetime": 900, "pools": [{"pool": "10.2.0.10 - 10.2.0.11"}],
                     "reservations": [{"hw-address": "02:00:00:00:00:09", "ip-address": "10.2.0.99", "hostname": "nine"}]}
                ]
            }]
            """);
        await twins.Lease(A);
        await twins.Lease(new Client4(4, "10.1.0.1").With(60, "phone"));
        await twins.Lease(new Client4(9, "10.1.0.1"));
        var sibling = await twins.Lease(B);
        await twins.Lease(C);
        await AskAll(twins, B.Reboot(sibling), B.Discover(), new Client4(5, "10.1.0.1").Discover());
    }

    [Fact]
    public async Task Options_and_header_fields_from_every_level()
    {
        await using var twins = await Start("""
            "next-server": "10.0.0.1", "server-hostname": "global", "boot-file-name": "global.bin",
            "option-data": [
                {"name": "domain-name-servers", "data": "10.0.0.53, 10.0.0.54"}, {"name": "boot-file-name", "data": "global"},
                {"name": "tftp-server-name", "data": "global"}, {"name": "ntp-servers", "data": "10.0.0.123", "always-send": true},
                {"name": "domain-search", "data": "example.org"}, {"name": "interface-mtu", "data": "9000"}
            ],
            "client-classes": [
                {"name": "first", "test": "substring(option[60].hex, 0, 3) == 'PXE'", "boot-file-name": "first.bin",
                 "valid-lifetime": 300,
                 "option-data": [{"name": "tftp-server-name", "data": "first"}, {"name": "boot-file-name", "data": "first"}]},
                {"name": "second", "test": "member('first')", "next-server": "10.0.0.2", "boot-file-name": "second.bin",
                 "option-data": [{"name": "tftp-server-name", "data": "second"}, {"name": "log-servers", "data": "10.0.0.7"}]},
                {"name": "late", "test": "member('ALL')", "only-if-required": true,
                 "option-data": [{"name": "root-path", "data": "/late"}]},
                {"name": "VENDOR_CLASS_acme", "option-data": [{"name": "domain-name", "data": "acme.example"}]},
                {"name": "staff", "option-data": [{"name": "tftp-server-name", "data": "staff"}]}
            ],
            "subnet4": [{
                "id": 1, "subnet": "10.1.0.0/24", "server-hostname": "subnet",
                "option-data": [{"name": "boot-file-name", "data": "subnet"}, {"name": "ntp-servers", "data": "10.1.0.123"}],
                "pools": [{"pool": "10.1.0.10 - 10.1.0.99", "require-client-classes": ["late"],
                    "option-data": [{"name": "routers", "data": "10.1.0.254"}]}],
                "reservations": [{"hw-address": "02:00:00:00:00:03", "ip-address": "10.1.0.200", "next-server": "10.0.0.3",
                                  "client-classes": ["staff"], "option-data": [{"name": "boot-file-name", "data": "host"}]}]
            }]
            """);
        byte[] wanted = [7, 17, 26, 66, 67, 119];
        await twins.Lease(A);
        await twins.Lease(A.Asking(wanted).With(60, "acme"));
        await twins.Lease(B.Asking(wanted).With(60, "PXEClient"));
        await twins.Lease(C.Asking(wanted).With(60, "PXEClient"));
        await AskAll(twins, B.Asking(wanted).Message(MessageType4.Inform, Ip("10.1.0.150")));
    }

    [Fact]
    public async Task Reservations_by_each_identifier()
    {
        await using var twins = await Start("""
            "reservations-global": true,
            "reservations": [{"hw-address": "02:00:00:00:00:08", "hostname": "Roamer"}],
            "subnet4": [{
                "id": 1, "subnet": "10.1.0.0/24",
                "pools": [{"pool": "10.1.0.10 - 10.1.0.49", "client-class": "UNKNOWN"},
                    {"pool": "10.1.0.50 - 10.1.0.99", "client-class": "KNOWN"}],
                "reservations": [
                    {"hw-address": "02:00:00:00:00:01", "ip-address": "10.1.0.10"},
                    {"client-id": "'bravo'", "ip-address": "10.1.0.202"},
                    {"circuit-id": "'swp7'", "ip-address": "10.1.0.203"}, {"duid": "00:03:00:01:aa:bb", "ip-address": "10.1.0.204"}
                ]
            }]
            """);
        await twins.Ask(A.Select(Ip("10.1.0.60")));
        var port = new OptionList { { AgentCode.CircuitId, "swp7" } };
        Client4[] clients =
        [
            new(9, "10.1.0.1"), A, B.With(61, "bravo"), C.Behind(port),
            new Client4(4, "10.1.0.1").With(61, Hex("ff 00000001 00030001aabb")),
            new Client4(5, "10.1.0.1").Behind(port), new(8, "10.1.0.1"),
        ];
        foreach (var client in clients)
        {
            await twins.Lease(client);
        }

        await AskAll(twins, new Client4(10, "10.1.0.1").Select(Ip("10.1.0.202")));
    }

    [Theory]
    [InlineData("\"renew-timer\": 100, \"rebind-timer\": 200")]
    [InlineData("\"calculate-tee-times\": true")]
    [InlineData("\"calculate-tee-times\": true, \"t1-percent\": 0.25, \"rebind-timer\": 900")]
    public async Task Lifetimes_and_timers(string timers)
    {
        await using var twins = await Start(
            $"\"valid-lifetime\": 1001, \"min-valid-lifetime\": 150, \"max-valid-lifetime\": 5000, {timers}, {OneSubnet}");
        await AskAll(twins, A.Discover(), B.With(51, Hex("00000010")).Discover(), C.With(51, Hex("0000ffff")).Discover());
    }

    [Theory]
    [InlineData("\"ddns-replace-client-name\": \"never\"")]
    [InlineData("\"ddns-qualifying-suffix\": \"example.org\", \"hostname-char-replacement\": \"x\"")]
    [InlineData("\"ddns-qualifying-suffix\": \"example.org\", \"ddns-replace-client-name\": \"always\"")]
    [InlineData("\"ddns-replace-client-name\": \"when-not-present\", \"ddns-generated-prefix\": \"box\"")]
    public async Task Host_names(string rules)
    {
        await using var twins = await Start($"{rules}, {OneSubnet}");
        Client4[] clients =
        [
            A, A.With(12, "Leaf_01"), A.With(12, "leaf.rack.example"),
            A.With(81, [5, 0, 0, .. DomainName.Write("Leaf_02")]), A.With(81, [4, 0, 0, .. DomainName.Write("leaf.example.com.")]),
            A.With(81, [1, 0, 0, .. "leaf"u8]).With(12, "other"),
        ];
        await AskAll(twins, [.. clients.Select(client => client.Select(Ip("10.1.0.10")))]);
    }

    [Fact]
    public async Task Vendor_options()
    {
        await using var twins = await Start($$"""
            "option-def": [
                {"name": "controller", "code": 1, "space": "vendor-encapsulated-options-space", "type": "ipv4-address"},
                {"name": "url", "code": 2, "space": "vendor-9999", "type": "string"}
            ],
            "option-data": [
                {"name": "vendor-encapsulated-options"},
                {"name": "controller", "space": "vendor-encapsulated-options-space", "data": "10.0.0.9"},
                {"name": "vivso-suboptions", "data": "9999"},
                {"name": "url", "space": "vendor-9999", "data": "http://x/", "always-send": true}
            ],
            {{OneSubnet}}
            """);
        await AskAll(twins, A.Asking(43).Discover(), B.Asking(125).Discover(), C.With(125, Hex("0000270f 00")).Discover());
    }

    [Fact]
    public async Task Server_identifiers()
    {
        await using var twins = await Start("""
            "subnet4": [
                {"id": 1, "subnet": "10.1.0.0/24", "pools": [{"pool": "10.1.0.10 - 10.1.0.99"}],
                 "option-data": [{"name": "dhcp-server-identifier", "data": "10.0.0.67"}]}
            ]
            """);
        await twins.Lease(A);
        twins.AssertAlike();
    }

    [Fact]
    public async Task The_flex_option_and_bootp_hooks()
    {
        await using var twins = await Start($$$"""
            "option-data": [{"name": "domain-name", "data": "example.org"}, {"name": "routers", "data": "10.1.0.1"}],
            "hooks-libraries": [
                {"library": "HOOKS/libdhcp_bootp.so"},
                {"library": "HOOKS/libdhcp_flex_option.so", "parameters": {"options": [
                    {"code": 67, "add": "ifelse(option[60].exists, concat(option[60].hex, '.bin'), '')"},
                    {"code": 15, "supersede": "option[77].hex"},
                    {"code": 3, "remove": "option[60].hex == 'island'"}
                ]}}
            ],
            {{{OneSubnet}}}
            """);
        await AskAll(twins, A.Discover(), B.With(60, "island").With(77, "lab").Discover(), C.Message(MessageType4.Bootp));
    }

    private static async Task AskAll(Twins twins, params Message4[] messages)
    {
        foreach (var message in messages)
        {
            await twins.Ask(message);
        }

        twins.AssertAlike();
    }

    private Task<Twins> Start(string keys) => Twins.Start(network, Family.V4, keys);
}
