using System.CommandLine;
using ZtpAppliance.Appliance.Configuration;
using ZtpAppliance.Dhcp.Addressing;
using ZtpAppliance.Documents;

namespace ZtpAppliance.Appliance.Commands;

/// <summary>The flags with which <c>serve</c> and <c>init</c> take their DHCP configuration from an interface.</summary>
internal sealed class InterfaceOptions
{
    private readonly Option<string[]> _interfaces = new("--interface", "-i")
    {
        Description = "Give addresses to the switches on this interface, from its own subnets. May be repeated.",
        HelpName = "IF",
    };

    private readonly Option<string[]> _pools = new("--pool")
    {
        Description = "The addresses to give out. Default: the upper half of the subnet, each probed before it is offered.",
        HelpName = "FIRST-LAST",
    };

    private readonly Option<bool> _advertise = new("--router-advertisements")
    {
        Description = "Send IPv6 router advertisements, for a link that has no router to send them.",
    };

    public InterfaceOptions(Command command) => Array.ForEach<Option>([_interfaces, _pools, _advertise], command.Options.Add);

    /// <summary>Null if no interface is named.</summary>
    public InterfaceShortcut? Read(ParseResult parsed)
    {
        var (interfaces, pools, advertise) =
            (parsed.GetValue(_interfaces) ?? [], parsed.GetValue(_pools) ?? [], parsed.GetValue(_advertise));
        if (interfaces.Length == 0)
        {
            return pools.Length == 0 && !advertise
                ? null
                : throw new CommandException("--pool and --router-advertisements go with --interface. Name one.", Cli.Usage);
        }

        var shortcut = new InterfaceShortcut([.. interfaces.Distinct()], [.. pools.Select(ParsePool)], advertise);
        return shortcut.Mistake() is { } mistake ? throw new CommandException(mistake) : shortcut;
    }

    private static AddressRange ParsePool(string text) =>
        text.Split('-').Select(Address.TryParse).ToArray() is [{ } first, { } last] && first.Family == last.Family && first <= last
            ? new(first, last)
            : throw new CommandException(
                $"--pool is {Printable.Quote(text)}. Write the first and the last address, such as 198.51.100.100-198.51.100.200.",
                Cli.Usage);
}
