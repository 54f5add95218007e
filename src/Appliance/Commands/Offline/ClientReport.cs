using System.Text.Json.Nodes;
using ZtpAppliance.Appliance.Control;
using ZtpAppliance.Dhcp.Addressing;
using ZtpAppliance.Dhcp.Clients;
using ZtpAppliance.Dhcp.Explaining;
using ZtpAppliance.Dhcp.Expressions;
using ZtpAppliance.Dhcp.Wire;
using ZtpAppliance.Documents;
using ZtpAppliance.Ztp.Lint;

namespace ZtpAppliance.Appliance.Commands.Offline;

/// <summary>What DHCP would offer a client in one family and why, for people or as JSON. Secrets are masked in both.</summary>
internal sealed class ClientReport(DescribedClient client, Explanation explanation)
{
    /// <summary>Its key in the JSON, as in ztp.yaml.</summary>
    public string Key => $"dhcp{(int)explanation.Family}";

    public bool GetsAddress => explanation.Offer is not null;

    private Placement Placement => explanation.Placement;

    public void Print()
    {
        PlanReport.Heading($"DHCPv{(int)explanation.Family}, if no address is leased yet");
        var through = Placement.Relay is { } relay ? $" through relay {relay}" : "";
        var assumed = Placement.IsAssumed ? $" (not served on this machine, so we are taken to be {Placement.Link.Addresses[0]})" : "";
        Fact("Client", $"{client.Mac} on {Placement.Link.Name}{through}{assumed}");
        Fact("Classes", string.Join(", ", explanation.Classes));
        Fact("Subnet", explanation.Subnet is { } subnet ? $"{subnet}, {subnet.Place}" : null);
        Fact("Network", explanation.Subnet?.Network is { } network ? $"{network.Name}, {network.Place}" : null);
        Fact("Reservation", explanation.Reservation is { } host ? $"by {Output.Word(host.Kind)}, {host.Place}" : null);
        Fact("Address", explanation.Offer is { } offer ? $"{offer.Address} for {offer.ValidLifetime} s" : $"none: {explanation.Refusal}");
        Fact("Header", string.Join(", ", explanation.Fields.Select(field => $"{field.Key} {Secrets.Mask(field.Value)}")));

        var tests = new TextTable("CLASS", "RESULT", "DEFINED AT", "TEST");
        foreach (var (member, matched) in explanation.Tests)
        {
            tests.Add(member.Name, matched ? new Cell("yes", TextTable.Green) : "no", member.Place?.ToString(), TestOf(member));
        }

        var options = new TextTable("OPTION", "NAME", "FROM", "VALUE");
        foreach (var option in explanation.Options)
        {
            var value = option.IsLeftOut ? $"(left out: the reply has no room) {ValueOf(option)}" : ValueOf(option);
            options.Add($"{option.Code}", option.Name, $"{OriginOf(option)} {option.Place}".TrimEnd(), value);
        }

        foreach (var table in new[] { tests, options }.Where(table => !table.IsEmpty))
        {
            Console.WriteLine($"\n  {string.Join("\n  ", table.Lines())}");
        }
    }

    public JsonObject ToJson() => new()
    {
        ["mac"] = client.Mac.ToString(),
        ["interface"] = Placement.Link.Name,
        ["relay"] = Placement.Relay?.ToString(),
        ["classes"] = Output.Array(explanation.Classes),
        ["tests"] = Output.Array(explanation.Tests.Select(test => new JsonObject
        {
            ["class"] = test.Class.Name,
            ["test"] = TestOf(test.Class),
            ["matched"] = test.Matched,
            ["place"] = test.Class.Place?.ToString(),
        })),
        ["subnet"] = explanation.Subnet is { } subnet
            ? new JsonObject { ["id"] = subnet.Id, ["prefix"] = subnet.Prefix.ToString(), ["place"] = subnet.Place.ToString() }
            : null,
        ["reservation"] = explanation.Reservation?.Place.ToString(),
        ["address"] = explanation.Offer?.Address.ToString(),
        ["reason"] = explanation.Refusal,
        ["header"] = new JsonObject(explanation.Fields.ToDictionary(field => field.Key, field => (JsonNode?)Secrets.Mask(field.Value))),
        ["options"] = Output.Array(explanation.Options.Select(option => new JsonObject
        {
            ["code"] = option.Code,
            ["name"] = option.Name,
            ["value"] = ValueOf(option),
            ["from"] = OriginOf(option),
            ["place"] = option.Place?.ToString(),
            ["sent"] = !option.IsLeftOut,
        })),
    };

    private static void Fact(string name, string? value)
    {
        if (!string.IsNullOrEmpty(value))
        {
            Console.WriteLine($"  {name,-12} {Printable.Line(value)}");
        }
    }

    private static string? TestOf(ClientClass member) => (member.Test ?? member.Template)?.Text;

    private static string OriginOf(ExplainedOption option) => option.Origin == OptionOrigin.Policy ? "ztp" : Output.Word(option.Origin);

    // Our own option 59 is signed with a secret that only the server has.
    private string ValueOf(ExplainedOption option) =>
        explanation.Family == Family.V6 && option is { Code: Code6.BootFileUrl, Origin: OptionOrigin.Policy }
        && option.Value.Split('/') is [.. var start, _, var document]
            ? string.Join('/', [.. start, "TOKEN", document])
            : Secrets.Mask(option.Value);
}
