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
        new() { Request = new(Codec4.TryParse(Packets.Relayed4(), out var v4, out var fault) ? v4 : throw new FormatException(fault), Packets.ArrivalOf(Family.V4, true)) },
        new() { Request = new(Codec6.TryParse(Packets.Relayed6(), out var v6, out fault) ? v6 : throw new FormatException(fault), Packets.ArrivalOf(Family.V6, true), default) },
    ];

    public static bool Configuration(byte[] input)
    {
        // Includes never reach the disk: one name gives a small file, and any other the input itself.
        var (text, problems) = (TextFile.Decode(input), new ProblemList());
        return JsonReader.Read(text, "kea.json", problems, (name, _) => (name, name == "empty.json" ? "[]" : text)) is MapNode map
            && ConfigurationLoader.Load(map["Dhcp6"] is null ? Family.V4 : Family.V6, map, Fixture.PathOf("Site"), NvosClasses.Provided, problems) is not null;
    }

    public static bool Expression(byte[] input)
    {
        var text = TextFile.Decode(input);
        return Array.FindAll(Views, view => Evaluates(text, view, isTest: true) || Evaluates(text, view, isTest: false)) is not [];
    }

    public static bool Leases(byte[] input) => LeaseFile.Read(TextFile.Decode(input), "leases", Fixture.Dhcp, Fixture.Now, []).Count > 0;

    private static bool Evaluates(string text, RequestView view, bool isTest)
    {
        var configuration = Fixture.Dhcp(view.Request.Family);
        Expression expression;
        try
        {
            var parser = new ExpressionParser(text, configuration.Definitions, name => configuration.Classes.Find(name) ?? configuration.Classes.All);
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
