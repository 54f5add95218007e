using System.CommandLine;
using System.Globalization;
using System.Net;
using System.Net.Sockets;
using ZtpAppliance.Appliance.Commands;
using ZtpAppliance.Dhcp.Addressing;
using ZtpAppliance.Dhcp.Wire;
using ZtpAppliance.Documents;
using ZtpAppliance.Platform;
using ZtpAppliance.Simulator;
using ZtpAppliance.Simulator.Links;

namespace ZtpAppliance.Appliance.Simulation;

/// <summary>The flags of <c>ztp simulate</c>.</summary>
internal sealed class SimulateOptions
{
    private const int MaxSwitches = 10_000;
    private const int MaxNameLength = 64;

    private readonly Command _command;
    private readonly Option<string> _interface, _server, _relay, _product, _version, _fail;
    private readonly Option<string[]> _serials;
    private readonly Option<bool> _ipv6, _reset, _die;
    private readonly Option<int> _count, _ports, _timeout, _failAttempts, _breaks, _tftpPort, _syslogPort;
    private readonly Option<double> _timeScale;

    public SimulateOptions(Command command)
    {
        _command = command;
        _interface = Add<string>("--interface", "IF", "Cable the switches to this interface. Needs root.");
        _ipv6 = Add<bool>("--ipv6", null, "Use DHCPv6 on that interface.");
        _server = Add<string>(
            "--server", "ADDRESS[:PORT]", "Reach this DHCP server as a relay. Leases must be in 127.0.0.0/8 or otherwise local.");
        _relay = Add<string>("--relay", "ADDRESS", "The relay's address, which selects the subnet.");
        _count = Add("--count", "N", "How many switches: SIM000001 and on.", 1);
        _serials = Add<string[]>("--serial", "SERIAL", "A switch with this serial, in place of those. May be repeated.");
        _product = Add("--product", "PRODUCT", "What they are.", SwitchSpec.DefaultProduct);
        _version = Add("--nvos-version", "VERSION", "What they run at first.", SwitchSpec.DefaultVersion);
        _ports = Add("--ports", "N", "How many management ports run DHCP: 1 or 2.", 1);
        _timeScale = Add("--time-scale", "X", "Multiplies a switch's pauses; 1 is real time.", SimulatorOptions.DefaultTimeScale);
        _timeout = Add("--timeout", "SECONDS", "When to give up on those that have not finished.", 300);
        _reset = Add<bool>("--factory-reset", null, "Reset each after its success, and provision it again.");
        _fail = Add<string>("--fail", "SECTION", "Fail the section with this name or kind, such as startup-file.");
        _failAttempts = Add<int>("--fail-attempts", "N", "Fail it in the first N attempts only.");
        _breaks = Add("--break-downloads", "N", "Break off the first N downloads of an image.", 0);
        _die = Add<bool>("--die-in-reboot", null, "Never come back from a reboot.");
        _tftpPort = Add("--tftp-port", "PORT", "The appliance's TFTP port.", 69);
        _syslogPort = Add("--syslog-port", "PORT", "The appliance's syslog port.", 514);
    }

    public List<SwitchSpec> Switches(ParseResult parsed)
    {
        Exclude(parsed, _count, _serials);
        Require(parsed, _failAttempts, _fail);
        var serials = parsed.GetValue(_serials) is [_, ..] given
            ? given.Select(serial => Name(_serials, serial)).Distinct()
            : Enumerable.Range(1, Within(parsed, _count, 1, MaxSwitches)).Select(number => $"SIM{number:000000}");
        var faults = new Faults
        {
            FailSection = parsed.GetValue(_fail),
            FailAttempts = IsGiven(parsed, _failAttempts) ? Within(parsed, _failAttempts, 1, 1000) : int.MaxValue,
            BrokenImageDownloads = Within(parsed, _breaks, 0, 1000),
            DiesInReboot = parsed.GetValue(_die),
        };
        var version = Name(_version, parsed.GetValue(_version)!);
        return [.. serials.Select(serial => new SwitchSpec(serial)
        {
            Product = Name(_product, parsed.GetValue(_product)!),
            Version = version.StartsWith("nvos-", StringComparison.Ordinal) ? version["nvos-".Length..] : version,
            Ports = Within(parsed, _ports, 1, 2),
            ResetOnce = parsed.GetValue(_reset),
            Faults = faults,
        })];
    }

    public SimulatorOptions Settings(ParseResult parsed) => new()
    {
        TimeScale = Within(parsed, _timeScale, 0, 10),
        TftpPort = Within(parsed, _tftpPort, 1, ushort.MaxValue),
        SyslogPort = Within(parsed, _syslogPort, 1, ushort.MaxValue),
    };

    public TimeSpan Timeout(ParseResult parsed) => TimeSpan.FromSeconds(Within(parsed, _timeout, 1, 1_000_000));

    /// <exception cref="SimulationException">This machine cannot reach the target.</exception>
    public Link OpenLink(ParseResult parsed)
    {
        Exclude(parsed, _interface, _server);
        Require(parsed, _ipv6, _interface);
        Require(parsed, _relay, _server);
        if (parsed.GetValue(_interface) is { } name)
        {
            return InterfaceLink.Open(name, parsed.GetValue(_ipv6) ? Family.V6 : Family.V4);
        }

        var server = parsed.GetValue(_server)
            ?? throw Misuse("Name the target: --interface IF or --server ADDRESS. To just watch, run 'ztp demo'.");
        var relay = parsed.GetValue(_relay) is { } text
            ? IpText.Address(text) ?? throw Misuse($"--relay {Printable.Quote(text)} is not an IP address.")
            : null;
        return RelayLink.Open(EndPoint(server), relay);
    }

    private static IPEndPoint EndPoint(string text) =>
        IpText.Address(text) is { } address
            ? new(address, address.AddressFamily == AddressFamily.InterNetwork ? Message4.ServerPort : Message6.ServerPort)
        : IPEndPoint.TryParse(text, out var end) && end.Port > 0 && IpText.Address(text[..text.LastIndexOf(':')].Trim('[', ']')) is not null
            ? end
        : throw Misuse($"--server {Printable.Quote(text)} is not an address. Write it like 127.0.0.1 or 127.0.0.1:6767.");

    private static string Name(Option option, string text) =>
        text.Length is > 0 and <= MaxNameLength && !text.AsSpan().ContainsAnyExceptInRange('!', '~')
            ? text
            : throw Misuse($"{option.Name} {Printable.Quote(text)} must be 1 to {MaxNameLength} ASCII characters with no spaces.");

    private static T Within<T>(ParseResult parsed, Option<T> option, T least, T most)
        where T : struct, IComparable<T> =>
        parsed.GetValue(option) is var value && value.CompareTo(least) >= 0 && value.CompareTo(most) <= 0
            ? value
            : throw Misuse(string.Create(CultureInfo.InvariantCulture, $"{option.Name} is {value}; it must be from {least} to {most}."));

    private static bool IsGiven(ParseResult parsed, Option option) => parsed.GetResult(option) is { Implicit: false };

    private static void Exclude(ParseResult parsed, Option one, Option other)
    {
        if (IsGiven(parsed, one) && IsGiven(parsed, other))
        {
            throw Misuse($"Give {one.Name} or {other.Name}, not both.");
        }
    }

    private static void Require(ParseResult parsed, Option option, Option needed)
    {
        if (IsGiven(parsed, option) && !IsGiven(parsed, needed))
        {
            throw Misuse($"{option.Name} needs {needed.Name}.");
        }
    }

    private static CommandException Misuse(string message) => new(message, Cli.Usage);

    private Option<T> Add<T>(string name, string? placeholder, string description)
    {
        Option<T> option = new(name) { HelpName = placeholder, Description = description };
        _command.Options.Add(option);
        return option;
    }

    private Option<T> Add<T>(string name, string placeholder, string description, T usual)
    {
        var option = Add<T>(name, placeholder, description);
        option.DefaultValueFactory = _ => usual;
        return option;
    }
}
