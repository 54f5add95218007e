using System.Net;
using ZtpAppliance.Appliance.Tests.Rig;

namespace ZtpAppliance.Appliance.Tests.Admin;

[Collection(nameof(SmallFleet))]
public sealed class ApiTests(SmallFleet fleet)
{
    private readonly TestAppliance _appliance = fleet.Appliance;

    [Fact]
    public async Task Pages_follow_one_another_without_gap_or_repeat()
    {
        List<string> pages = [];
        for (string? after = ""; after is not null;)
        {
            var page = (await _appliance.Api($"switches?limit=2&after={after}")).Json;
            pages.Add(string.Join(' ', page.Column("id")));
            after = (string?)page["next"];
        }

        Assert.Equal(["MT1 MT2", "MT3 MT4", "MT9"], pages);
    }

    [Theory]
    [InlineData("state=failed,Waiting", "MT2 MT3 MT9")]
    [InlineData("group=LEAF", "MT1 MT2")]
    [InlineData("rack=A02&state=failed", "MT2")]
    [InlineData("unknown=true", "MT9")]
    [InlineData("product=q3400_ra&search=leaf%20a01", "MT1")]
    [InlineData("search=nothing", "")]
    public async Task Filters_choose_switches(string query, string expected) =>
        Assert.Equal(expected, string.Join(' ', (await _appliance.Api($"switches?{query}")).Json.Column("id")));

    [Theory]
    [InlineData("GET", "switches?state=broken", null, 400, "Use one of: expected, waiting")]
    [InlineData("GET", "switches?limit=0", null, 400, "from 1 to 10000")]
    [InlineData("GET", "switches?limit=many", null, 400, "wrong type")]
    [InlineData("GET", "leases?after=nowhere", null, 400, "Give an address")]
    [InlineData("GET", "switches/MT11", null, 404, "Did you mean MT1?")]
    [InlineData("GET", "switches/MT1/runs/7/files/ztp.json", null, 404, "no run 7")]
    [InlineData("GET", "switches/MT1/plan/files/..%2F..%2Fstate%2Fadmin.token", null, 404, "has no file")]
    [InlineData("GET", "nothing", null, 404, "openapi.json")]
    [InlineData("PUT", "switches/MT1", null, 405, "openapi.json")]
    [InlineData("POST", "switches/MT9/adopt", "{", 400, "not the JSON")]
    [InlineData("POST", "switches/MT9/adopt", """{"grup": "leaf"}""", 400, "grup")]
    [InlineData("POST", "switches/MT9/adopt", """{"group": "laef"}""", 409, "leaf")]
    [InlineData("POST", "switches/MT9/adopt", """{"hostname": "leaf-01"}""", 409, "is given to MT1")]
    [InlineData("POST", "switches/MT1/adopt", "{}", 409, "already has")]
    [InlineData("POST", "switches/MT1/replace", "{}", 400, "is not a serial")]
    [InlineData("POST", "switches/MT1/replace", """{"serial": "../x"}""", 400, "is not a serial")]
    [InlineData("POST", "switches/MT1/replace", """{"serial": "mt1"}""", 409, "cannot replace itself")]
    [InlineData("POST", "switches/MT1/replace", """{"serial": "MT2"}""", 409, "MT2 already has")]
    public async Task A_bad_request_gets_problem_details_and_changes_nothing(
        string method, string path, string? json, int status, string detail)
    {
        var reply = await _appliance.Api(path, method, json);

        Assert.Equal((status, "application/problem+json"), ((int)reply.Status, reply.Header("Content-Type")));
        Assert.Contains(detail, (string?)reply.Json["detail"], StringComparison.Ordinal);
        Assert.Equal(["MT1", "MT2", "MT3", "MT4", ""], (await _appliance.Api("switches")).Json.Column("profile"));
    }

    [Fact]
    public async Task The_plan_names_the_file_behind_each_thing_and_shows_what_would_be_served()
    {
        var plan = (await _appliance.Api("switches/leaf-01/plan")).Json;
        var file = await _appliance.Api("switches/leaf-01/plan/files/startup.yaml");

        Assert.Equal(["", "profiles/groups/leaf/commands.txt", "profiles/default/startup.yaml"], plan["files"]!.Column("from"));
        Assert.Equal((AdminRig.Startup, "text/plain; charset=utf-8"), (file.Text, file.Header("Content-Type")));
        Assert.Equal("profile-error", (string?)(await _appliance.Api("switches/MT3/plan")).Json["hold"]!["cause"]);
        Assert.Null((await _appliance.Api("switches/MT4/plan")).Json["hold"]);
    }

    [Fact]
    public async Task Problems_name_their_place_and_their_switches()
    {
        var problem = (await _appliance.Api("problems")).Json["items"]![0]!;

        Assert.StartsWith("profiles/MT3/profile.yaml:1", (string?)problem["place"], StringComparison.Ordinal);
        Assert.Equal("""["MT3"]""", problem["switches"]!.ToJsonString());
    }

    [Fact]
    public async Task A_spreadsheet_finds_no_formula_in_the_export()
    {
        var export = await _appliance.Api("switches.csv?state=expected");

        Assert.Equal(
            "\"MT4\",\"spine-01\",\"\",\"expected\",\"\",\"\",\"\",\"\",\"\",\"'=1+1\",\"\",\"\"", export.Text.Split("\r\n")[1]);
    }

    [Fact]
    public async Task Metrics_count_the_switches_and_name_none_of_them()
    {
        var metrics = await _appliance.Api("/metrics");

        Assert.Equal(HttpStatusCode.OK, metrics.Status);
        Assert.Subset(
            metrics.Text.Split('\n').ToHashSet(),
            new HashSet<string>
            {
                "ztp_healthy 1",
                """ztp_switches{state="waiting"} 2""",
                "ztp_unknown_switches 1",
                """ztp_pool_size{subnet="198.51.100.0/24",subnet_id="1",type="address"} 10""",
                """ztp_dhcp_sent_total{family="4",type="ack"} 0""",
                """ztp_tftp_requests_total{result="completed"} 0""",
            });
        Assert.DoesNotContain("MT1", metrics.Text, StringComparison.Ordinal);
    }
}
