using System.CommandLine;
using ZtpAppliance.Documents;
using ZtpAppliance.Ztp.Identity;
using ZtpAppliance.Ztp.Lint;
using ZtpAppliance.Ztp.Plans;

namespace ZtpAppliance.Appliance.Commands.Offline;

/// <summary>The flags with which <c>explain</c> and <c>render</c> say what only the switch itself would.</summary>
internal sealed class SwitchOptions
{
    private readonly Option<string> _product = new("--product")
    {
        Description = "The product that the switch reports, such as Q3400_RA. Default: the one in its profile.",
        HelpName = "P",
    };

    private readonly Option<string> _version = new("--nvos-version")
    {
        Description = "The release that the switch runs now, such as 25.02.2579.",
        HelpName = "V",
    };

    public SwitchOptions(Command command) => Array.ForEach([_product, _version], command.Options.Add);

    /// <param name="name">A serial, or the name or hostname of a profile.</param>
    public (SwitchFacts Facts, Plan Plan) Plan(ParseResult parsed, OfflineSite offline, string name)
    {
        var site = offline.Site;
        var serial = SerialNumber.Parse(name);
        var profile = site.Find(serial ?? name) ?? site.FindByHostname(name);
        if (profile is null && serial is null)
        {
            throw new CommandException($"{Printable.Quote(name)} is not a serial, nor the name or hostname of a profile.", Cli.Usage);
        }

        var facts = SiteCheck.Preview(site, profile);
        facts = facts with
        {
            Server = offline.Settings.ServerUrl(profile?.Address4 ?? profile?.Address6),
            Serial = profile is null ? serial : facts.Serial,
            Product = parsed.GetValue(_product) ?? profile?.Product,
            NvosVersion = parsed.GetValue(_version),
        };
        return (facts, Planner.Plan(site, facts, profile));
    }
}
