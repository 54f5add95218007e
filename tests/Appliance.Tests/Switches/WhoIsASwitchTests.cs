using ZtpAppliance.Appliance.Tests.Rig;
using ZtpAppliance.Dhcp.Wire;
using ZtpAppliance.Lab;

namespace ZtpAppliance.Appliance.Tests.Switches;

public sealed class ClassificationFixture : IAsyncLifetime
{
    /// <summary>Options 40, 47 and 64 show the classes; 66, 67 and 239 of the subnet are meant for other devices.</summary>
    public const string Settings = """
        answer: switches
        source-check: off
        advertise: ztp.example:8080
        dhcp4:
          interfaces-config: {interfaces: [lan]}
          option-def: [{name: script, code: 239, type: string}]
          client-classes:
            - {name: NVOS, option-data: [{code: 40, data: nvos, always-send: true}]}
            - name: NVOS_ZTP
              test: option[60].text == 'adopted'
              option-data: [{code: 47, data: ztp, always-send: true}]
            - name: NVOS_PRODUCT_Q3400_RA
              option-data: [{code: 64, data: product, always-send: true}]
            - name: NVOS_PRODUCT_ELSEWHERE
              option-data: [{code: 67, data: "http://203.0.113.9/theirs.json"}]
          subnet4:
            - subnet: 198.51.100.0/24
              pools: [{pool: 198.51.100.100-198.51.100.200}]
              option-data:
                - {code: 66, data: pxe.example}
                - {code: 67, data: pxelinux.0}
                - {name: script, data: "http://203.0.113.9/cumulus.sh", always-send: true}
              reservations:
                - {hw-address: "02:00:00:00:00:50", ip-address: 198.51.100.50}
                - hw-address: "02:00:00:00:00:51"
                  option-data: [{code: 66, data: 203.0.113.9}, {code: 67, data: reserved.json}]
        """;

    internal TestAppliance Appliance { get; private set; } = null!;

    internal TestRelay Relay { get; private set; } = null!;

    public async Task InitializeAsync()
    {
        Appliance = await TestAppliance.Create(Settings);
        await Appliance.AddNetwork("lan", "198.51.100.1/24");
        Appliance.Site.Write("profiles/BYMAC/profile.yaml", "mac: 02:00:00:00:00:60\naddress: 198.51.100.100\nhostname: by-mac\n");
        Appliance.Site.Write("profiles/slot-7/profile.yaml", "match: {remote-id: oob-1, circuit-id: swp7}\naddress: 198.51.100.7\n");
        Appliance.Site.Write("profiles/slot-8/profile.yaml", "match: {remote-id: oob-1, circuit-id: swp8}\naddress: 198.51.100.8\n");
        Appliance.Site.Write("profiles/slot-8/startup.yaml", Files.HttpFixture.Startup);
        Relay = await TestRelay.Join(Appliance);
        await Appliance.Serve();
    }

    public async Task DisposeAsync()
    {
        Relay.Dispose();
        await Appliance.DisposeAsync();
    }
}

public sealed class WhoIsASwitchTests(ClassificationFixture fixture) : IClassFixture<ClassificationFixture>
{
    private const string Ours = "http://ztp.example:8080/ztp.json";

    private static readonly (int, string) AsksForBoot = (Code4.ParameterRequestList, "\u0042\u0043\u00ef");

    private TestRelay Relay => fixture.Relay;

    [Theory]
    [InlineData(1, Code4.UserClass, "NVOS-ZTP", "nvos ztp")]
    [InlineData(2, Code4.UserClass, "\u0008NVOS-ZTP", "nvos ztp")]
    [InlineData(3, Code4.UserClass, "\u0001x\u0008NVOS-ZTP", "nvos ztp")]
    [InlineData(4, Code4.ClientId, "NVOS##Q3400_RA##A1NJ42C0019", "nvos ztp product")]
    [InlineData(5, Code4.ClientId, "\0NVOS##Q3400_RA##MT0000X00005", "nvos ztp product")]
    [InlineData(6, Code4.VendorClass, "NVOS##Q3400_RA##MT0000X00006", "nvos ztp product")]
    [InlineData(7, Code4.ClientId, "NVOS##../\u001b[2J##N.A", "nvos ztp")]
    [InlineData(8, Code4.VendorClass, "adopted", "nvos ztp")]
    public async Task A_switch_in_ZTP_gets_our_URL_unasked_and_nothing_that_is_meant_for_others(
        int client, int code, string mark, string classes)
    {
        var (unasked, asked) = (await Relay.Lease(client, (code, mark)), await Relay.Lease(client, (code, mark), AsksForBoot));

        Assert.Equal((classes, null, Ours), (ClassesOf(unasked), unasked.Options.Text(66), unasked.Options.Text(67)));
        Assert.Equal((null, Ours, null), (asked.Options.Text(66), asked.Options.Text(67), asked.Options.Text(239)));
    }

    [Fact]
    public async Task A_switch_that_is_not_in_ZTP_gets_our_URL_only_if_it_asks()
    {
        (int, string) vendor = (Code4.VendorClass, "NVOS Q3400_RA");
        var unasked = await Relay.Lease(0x10, vendor);

        Assert.Equal(("nvos", null), (ClassesOf(unasked), unasked.Options.Text(67)));
        Assert.Equal(Ours, (await Relay.Lease(0x10, vendor, AsksForBoot)).Options.Text(67));
    }

    [Fact]
    public async Task A_port_keeps_its_address_when_it_returns_with_another_identity_or_none()
    {
        var first = await Relay.Lease(0x20, (Code4.ClientId, "NVOS##Q3400_RA##MT0000X00020"));
        var renamed = await Relay.Lease(0x20, (Code4.ClientId, "NVOS##QM3400##MT0000X00021"));
        var plain = await Relay.Lease(0x20, (Code4.ClientId, "\u0001other"));

        Assert.Equal([first.YourAddress, first.YourAddress], [renamed.YourAddress, plain.YourAddress]);
        Assert.Equal(("nvos", null), (ClassesOf(plain), plain.Options.Text(67)));
    }

    [Fact]
    public async Task A_reserved_host_is_served_as_Kea_would_and_any_other_client_is_not_answered()
    {
        var stranger = Relay.Send(Relay.Message(0x30, MessageType4.Discover, (Code4.UserClass, "NVOS-ZTP-NOT")));
        var reserved = await Relay.Lease(0x50, AsksForBoot);

        Assert.Equal(
            ("", "198.51.100.50", "pxelinux.0"), (ClassesOf(reserved), reserved.YourAddress.ToString(), reserved.Options.Text(67)));
        Assert.False(stranger.IsCompleted);
    }

    [Fact]
    public async Task Boot_options_of_a_reservation_or_a_class_win_over_ours_as_a_pair()
    {
        var reserved = await Relay.Lease(0x51, (Code4.UserClass, "NVOS-ZTP"));
        var byClass = await Relay.Lease(0x52, (Code4.ClientId, "NVOS##ELSEWHERE##MT0000X00052"), AsksForBoot);

        Assert.Equal(("203.0.113.9", "reserved.json"), (reserved.Options.Text(66), reserved.Options.Text(67)));
        Assert.Equal((null, "http://203.0.113.9/theirs.json"), (byClass.Options.Text(66), byClass.Options.Text(67)));
    }

    [Fact]
    public async Task A_profiles_address_goes_to_the_port_that_it_names_and_to_no_other()
    {
        (int, string) identity = (Code4.ClientId, "NVOS##Q3400_RA##BYMAC");
        var second = await Relay.Lease(0x61, identity);
        var named = await Relay.Lease(0x60);
        var cabled = await Relay.Lease(
            0x70, (Code4.ClientId, "NVOS##Q3400_RA##SPARE"), (Code4.RelayAgentInformation, "\u0001\u0004swp7\u0002\u0005oob-1"));

        Assert.NotEqual("198.51.100.100", second.YourAddress.ToString());
        Assert.Equal("by-mac", second.Options.Text(Code4.Hostname));
        Assert.Equal(
            ("198.51.100.100", "by-mac", "nvos"), (named.YourAddress.ToString(), named.Options.Text(Code4.Hostname), ClassesOf(named)));
        Assert.Equal("198.51.100.7", cabled.YourAddress.ToString());
    }

    [Fact]
    public async Task A_spare_on_the_port_of_a_match_profile_gets_the_old_address_with_no_command()
    {
        (int, string) port = (Code4.RelayAgentInformation, "\u0001\u0004swp8\u0002\u0005oob-1");
        Task<Message4> Boot(int client, string serial) => Relay.Lease(client, (Code4.ClientId, $"NVOS##Q3400_RA##{serial}"), port);
        Assert.Equal("198.51.100.8", (await Boot(0xa0, "FIRST")).YourAddress.ToString());

        // While the first is booting it is alive, and keeps its address.
        Assert.NotEqual("198.51.100.8", (await Boot(0xa1, "SECOND")).YourAddress.ToString());
        var document = await fixture.Appliance.Http.GetByteArrayAsync("http://127.0.0.1/FIRST/ztp.json");
        await fixture.Appliance.Http.GetStringAsync(
            $"http://127.0.0.1{new Uri(TestSwitch.UrlsIn(new(200, document))["startup-file"]).AbsolutePath}");
        await fixture.Appliance.WaitForState("FIRST", "delivered");

        await Eventually.True(async () => (await Boot(0xa1, "SECOND")).YourAddress.ToString() == "198.51.100.8", () => "the old address");
        await Eventually.True(
            async () => (await fixture.Appliance.List("status")).All(row => (string?)row!["serial"] != "FIRST"),
            () => "the first to go");
    }

    [Fact]
    public async Task An_address_that_is_added_to_a_profile_reaches_DHCP_with_no_restart()
    {
        var before = await Relay.Lease(0x80, (Code4.ClientId, "NVOS##Q3400_RA##LATE"));
        fixture.Appliance.Site.Write("profiles/LATE/profile.yaml", "address: 198.51.100.80\n");

        await Eventually.True(async () => (await Relay.Renew(0x80, before.YourAddress)).Type == MessageType4.Nak, () => "a NAK");
        Assert.Equal("198.51.100.80", (await Relay.Lease(0x80)).YourAddress.ToString());
    }

    [Fact]
    public async Task A_switch_that_takes_another_servers_offer_is_shown_as_such()
    {
        (int, string) identity = (Code4.ClientId, "NVOS##Q3400_RA##STRAYED");
        var offer = await Relay.Ask(Relay.Message(0x90, MessageType4.Discover, identity));
        offer.Options.Set(Code4.ServerId, new byte[] { 198, 51, 100, 9 });

        _ = Relay.Send(Relay.RequestFor(offer, 0x90, identity));

        await Eventually.True(
            async () => (await fixture.Appliance.Ztp("status")).Output.Contains("198.51.100.9", StringComparison.Ordinal),
            () => "the reason");
    }

    private static string ClassesOf(Message4 reply) => string.Join(' ', new[] { 40, 47, 64 }.Select(reply.Options.Text).OfType<string>());
}
