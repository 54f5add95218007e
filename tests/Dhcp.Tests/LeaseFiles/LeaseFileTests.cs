using ZtpAppliance.Dhcp.Addressing;
using ZtpAppliance.Dhcp.Configuration;
using ZtpAppliance.Dhcp.LeaseFiles;
using ZtpAppliance.Dhcp.Leases;
using ZtpAppliance.Documents;

namespace ZtpAppliance.Dhcp.Tests.LeaseFiles;

public sealed class LeaseFileTests
{
    private static readonly DhcpConfiguration V4 = ConfigurationLoader.Parse(Family.V4, "subnet4: [{id: 7, subnet: 192.0.2.0/24}]");

    private static readonly DhcpConfiguration V6 = ConfigurationLoader.Parse(
        Family.V6, "subnet6: [{id: 8, subnet: '2001:db8::/64', pd-pools: [{prefix: '3001::', prefix-len: 48, delegated-len: 56}]}]");

    private readonly ProblemList _problems = [];

    [Fact]
    public void In_Keas_journal_the_last_row_wins_a_lifetime_of_zero_deletes_and_each_header_starts_anew() => Assert.Equal(
        [
            "192.0.2.1,00:00:00:00:00:01,,600,2000,7,0,0,old-columns,0,",
            """192.0.2.3,00:00:00:00:00:04,01:02,600,3000,7,1,0,a&#x2cb,2,{"a": 1&#x2c "b": 2}""",
        ],
        Rows("""
            address,hwaddr,client_id,valid_lifetime,expire,subnet_id,fqdn_fwd,fqdn_rev,hostname
            192.0.2.1,00:00:00:00:00:01,,600,2000,1,0,0,old-columns
            192.0.2.2,00:00:00:00:00:02,,600,2000,7,0,0,
            192.0.2.3,00:00:00:00:00:03,,600,2000,7,0,0,
            address,hwaddr,client_id,valid_lifetime,expire,subnet_id,fqdn_fwd,fqdn_rev,hostname,state,user_context,pool_id
            192.0.2.2,00:00:00:00:00:02,,0,1400,7,0,0,,0,,0
            192.0.2.3,00:00:00:00:00:04,01:02,600,3000,7,1,0,a&#x2cb,3,{"a": 1&#x2c "b": 2},0
            """));

    [Fact]
    public void Every_bad_row_is_named_and_nothing_is_taken()
    {
        Assert.Empty(Rows($"""
            {KeaCsv.Header(Family.V4)}
            192.0.2.1,00:00:00:00:00:01,,600,2000,7,0,0,,0,
            192.0.2.300,00:00:00:00:00:02,,600,2000,7,0,0,,0,
            192.0.2.3,00:00:00:00:00:03,,soon,2000,7,0,0,,0,
            192.0.2.4,,,600,2000,7,0,0,,0,
            192.0.2.5,00:00:00:00:00:05,,600
            """));
        Assert.Equal([3, 4, 5, 6], _problems.Select(problem => problem.Place.Line));
        Assert.Contains("valid_lifetime is 'soon'", _problems[1].Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_written_lease_reads_back_the_same_and_its_name_is_no_formula()
    {
        var lease = new Lease
        {
            Address = Address.Parse("3001:0:0:100::"),
            Type = LeaseType.Prefix,
            PrefixLength = 56,
            SubnetId = 8,
            ClientId = new([0, 3, 0, 1, 2]),
            Iaid = uint.MaxValue,
            LastTransaction = 1000,
            ValidLifetime = Lease.Infinite,
            Hostname = "=cmd,&#x2c\n",
        };

        Assert.DoesNotContain(",=", KeaCsv.Row(lease), StringComparison.Ordinal);
        Assert.Equal([lease], Read($"{KeaCsv.Header(Family.V6)}\n{KeaCsv.Row(lease)}\n"));
    }

    [Fact]
    public void ISC_leases_are_taken_if_active_or_abandoned() => Assert.Equal(
        [
            "192.0.2.1,12:34:56:ab:cd:ef,01:22:3b:7d,600,1200,7,0,0,leaf-01,0,",
            "192.0.2.3,,,4294967295,4294967395,7,0,0,,1,",
            "2001:db8::5,00:03:00:01,600,1200,8,300,0,2,128,0,0,,,0,,,",
            "3001::,00:03:00:01,600,1200,8,0,2,2,56,0,0,,,0,,,",
        ],
        Rows("""
            # written by the server {
            authoring-byte-order little-endian;
            lease 192.0.2.2 { starts epoch 1; ends epoch 9; binding state active; hardware ethernet 0:0:0:0:0:2; }
            lease 192.0.2.1 {
              starts 4 1970/01/01 00:05:00;
              ends 4 1970/01/01 00:20:00;
              cltt 4 1970/01/01 00:10:00;
              binding state active;
              next binding state free;
              hardware ethernet 12:34:56:ab:cd:ef;
              uid "\001\";}";
              client-hostname "leaf-01";
              on expiry { set a = "b"; }
            }
            lease 192.0.2.2 { ends epoch 9; binding state free; }
            lease 192.0.2.3 { starts epoch 100; ends never; binding state abandoned; }
            ia-na "\002\000\000\000\000\003\000\001" {
              cltt epoch 600;
              iaaddr 2001:db8::5 { binding state active; preferred-life 300; max-life 600; ends epoch 1200; }
            }
            ia-pd 02:00:00:00:00:03:00:01 { cltt epoch 600; iaprefix 3001::/56 { binding state active; ends epoch 1200; } }
            """));

    [Fact]
    public void An_ISC_file_that_is_cut_short_is_refused()
    {
        Assert.Empty(Rows(
            "lease 192.0.2.1 { ends never; hardware ethernet 0:0:0:0:0:1; }\nlease 192.0.2.2 {\n ends never; hardware ethernet 0:0:0:0:0:2;"));
        Assert.Equal(2, Assert.Single(_problems).Place.Line);
    }

    [Fact]
    public void Dnsmasq_leases_of_both_families_are_taken_and_one_outside_every_subnet_earns_a_warning()
    {
        Assert.Equal(
            [
                "10.0.0.1,00:00:00:00:00:02,,4294967295,4294968295,0,0,0,,0,",
                "192.0.2.1,12:34:56:ab:cd:ef,01:12,600,1600,7,0,0,leaf-01,0,",
                "2001:db8::5,00:03:00:01,600,1600,8,600,0,9,128,0,0,,,0,,,",
            ],
            Rows("""
                1600 12:34:56:ab:cd:ef 192.0.2.1 leaf-01 01:12
                0 00:00:00:00:00:02 10.0.0.1 * *
                duid 00:01:00:01
                1600 9 2001:db8::5 * 00:03:00:01
                """));
        Assert.Equal((Severity.Warning, 2), _problems.Select(problem => (problem.Severity, problem.Place.Line)).Single());
    }

    [Theory]
    [InlineData("00:00:00:00:00:01", 1500, 0, 0)]
    [InlineData("00:00:00:00:00:01", 1600, 1, 0)]
    [InlineData("00:00:00:00:00:02", 900, 0, 0)]
    [InlineData("00:00:00:00:00:02", 1600, 0, 1)]
    public void A_running_lease_here_gives_way_only_to_a_newer_one_of_its_own_client(string mac, int expires, int taken, int errors)
    {
        var here = Read($"{KeaCsv.Header(Family.V4)}\n192.0.2.1,00:00:00:00:00:01,,600,1550,7,0,0,,0,")[0];

        Assert.Equal(taken, Read($"{KeaCsv.Header(Family.V4)}\n192.0.2.1,{mac},,600,{expires},7,0,0,,0,", here).Count);
        Assert.Equal(errors, _problems.ErrorCount);
    }

    private IReadOnlyList<Lease> Read(string text, Lease? here = null) => LeaseImport.Plan(
        text, "leases", family =>
            family == Family.V4 ? V4 : V6, _ => here, DateTimeOffset.FromUnixTimeSeconds(1000), _problems)?.Leases ?? [];

    private string[] Rows(string text) => [.. Read(text).Select(KeaCsv.Row)];
}
