using ZtpAppliance.Appliance.Switches;
using ZtpAppliance.Dhcp.Addressing;
using ZtpAppliance.Dhcp.Configuration;
using ZtpAppliance.Dhcp.Decisions;
using ZtpAppliance.Dhcp.Expressions;
using ZtpAppliance.Dhcp.LeaseFiles;
using ZtpAppliance.Dhcp.Wire;
using ZtpAppliance.Documents;

namespace ZtpAppliance.Fuzz.Targets;

/// <summary>What users bring from Kea and other DHCP servers.</summary>
internal static class KeaTargets
{
    private static RequestView[] Views => field ??=
    [
        Codec4.TryParse(Packets.Relayed4(), out var v4, out var fault)
            ? new RequestView { Request = new(v4, Packets.ArrivalOf(Family.V4, isUnicast: true)) }
            : throw new FormatException(fault),
        Codec6.TryParse(Packets.Relayed6(), out var v6, out fault)
            ? new RequestView { Request = new(v6, Packets.ArrivalOf(Family.V6, isUnicast: true), default) }
            : throw new FormatException(fault),
    ];

    public static bool Configuration(byte[] input)
    {
        // Includes never reach the disk: one name gives a small file, and any other the input itself.
        var (text, problems) = (TextFile.Decode(input), new ProblemList());
        return JsonReader.Read(text, "kea.json", problems, (name, _) => (name, name == "empty.json" ? "[]" : text)) is MapNode map
            && ConfigurationLoader.Load(
                map["Dhcp6"] is null ? Family.V4 : Family.V6, map, Fixture.PathOf("Site"), NvosClasses.Provided, problems) is not null;
    }

    public static bool Expression(byte[] input)
    {
        var text = TextFile.Decode(input);
        return Array.FindAll(Views, view => Evaluates(text, view, isTest: true) || Evaluates(text, view, isTest: false)) is not [];
    }

    public static bool Leases(byte[] input) =>
        LeaseFile.ReadRows(TextFile.Decode(input), "leases", Fixture.Dhcp, Fixture.Now, []).Count > 0;

    private static bool Evaluates(string text, RequestView view, bool isTest)
    {
        var configuration = Fixture.Dhcp(view.Request.Family);
        Expression expression;
        try
        {
            var parser = new ExpressionParser(
                text, configuration.Definitions, name => configuration.Classes.Find(name) ?? configuration.Classes.All);
            expression = isTest ? parser.ParseTest() : parser.ParseValue();
        }
        catch (ExpressionException)
        {
            return false;
        }

        view.Classes.Start(configuration.Classes);
        _ = isTest ? expression.Test(view) : expression.Evaluate(view).IsEmpty;
        return true;
    }
}
