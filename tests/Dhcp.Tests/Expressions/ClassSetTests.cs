using ZtpAppliance.Dhcp.Addressing;
using ZtpAppliance.Dhcp.Configuration;
using ZtpAppliance.Dhcp.Tests.Configuration;

namespace ZtpAppliance.Dhcp.Tests.Expressions;

public sealed class ClassSetTests
{
    private readonly FakePacket _packet = new((60, [.. "acme"u8]));

    private readonly DhcpConfiguration _configuration = Loaded.Yaml(Family.V4, """
        client-classes:
          - {name: gold}
          - {name: stranger, test: unknown}
          - {name: acme, test: "member('VENDOR_CLASS_acme')"}
          - {name: plain, test: "not member('gold')"}
          - {name: follower, test: "member('stranger')"}
          - {name: asked, test: "member('acme')", only-if-required: true}
          - {name: maker, template-test: "option[60].hex"}
          - {name: switch, test: "member('NVOS_PRODUCT_Q3400')"}
        subnet4:
          - subnet: 192.0.2.0/24
            client-classes: [gold, SPAWN_maker_acme]
            require-client-classes: [asked]
            reservations: [{hw-address: "12:34:56:ab:cd:ef", client-classes: [gold]}]
        """).Valid;

    public ClassSetTests()
    {
        _packet.Classes.Start(_configuration.Classes);
        _packet.Classes.Add("VENDOR_CLASS_", "acme"u8);
        _packet.Classes.TestEarly(_packet);
    }

    private string Attached => string.Join(' ', _packet.Classes.Attached.ToArray().AsEnumerable());

    [Fact]
    public void Tests_that_depend_on_KNOWN_wait_for_the_reservation_and_required_ones_come_last()
    {
        Assert.Equal("ALL VENDOR_CLASS_acme acme plain SPAWN_maker_acme maker", Attached);
        Assert.True(_configuration.Subnets[0].Guard.Admits(_packet.Classes));

        _packet.Classes.AddHost(null, _packet);
        _packet.Classes.Require(_configuration.Subnets[0].RequiredClasses, _packet);

        Assert.EndsWith("maker UNKNOWN stranger follower asked", Attached, StringComparison.Ordinal);
    }

    [Fact]
    public void A_hosts_classes_go_before_the_tested_ones_which_are_tested_again()
    {
        _packet.Classes.AddHost(null, _packet);
        _packet.Classes.AddHost(_configuration.Reservations.Configured.Single(), _packet);

        Assert.Equal("ALL VENDOR_CLASS_acme gold acme SPAWN_maker_acme maker KNOWN", Attached);
    }

    [Fact]
    public void The_next_request_starts_with_no_classes()
    {
        _packet.Classes.Start(_configuration.Classes);

        Assert.Equal("ALL", Attached);
        Assert.False(_configuration.Subnets[0].Guard.Admits(_packet.Classes));
    }
}
