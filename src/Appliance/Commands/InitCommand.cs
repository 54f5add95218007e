using System.CommandLine;
using ZtpAppliance.Appliance.Configuration;

namespace ZtpAppliance.Appliance.Commands;

internal static class InitCommand
{
    public static Command Create()
    {
        Command command = new("init", "Write a new site with a commented ztp.yaml. Nothing that exists is overwritten.");
        var interfaces = new InterfaceOptions(command);
        Option<bool> noDhcp =
            new("--no-dhcp") { Description = "Serve files only, and print the lines for an existing Kea, ISC or dnsmasq server." };
        command.Options.Add(noDhcp);
        command.SetAction(parsed =>
        {
            var shortcut = interfaces.Read(parsed);
            return parsed.GetValue(noDhcp) == shortcut is null
                ? Init(parsed.Site(), shortcut)
                : throw new CommandException(
                    "Give either --interface IF, to run DHCP there, or --no-dhcp, to keep your own DHCP server.", Cli.Usage);
        });
        return command;
    }

    private static int Init(SiteFolder site, InterfaceShortcut? shortcut)
    {
        if (File.Exists(site.SettingsFile))
        {
            Console.WriteLine($"{site.SettingsFile} exists already and is left as it is.");
            site.CreateFolders();
        }
        else
        {
            var dhcp = shortcut?.Describe();
            if (dhcp?.Waiting is [var waiting, ..])
            {
                throw new CommandException(
                    $"{waiting} Give it one first, such as with 'ip address add 198.51.100.1/24 dev {shortcut!.Interfaces[0]}'.");
            }

            site.CreateFolders();
            Directory.CreateDirectory(Path.Combine(site.Root, "profiles", "default"));
            using var file =
                new StreamWriter(site.SettingsFile, new FileStreamOptions { Mode = FileMode.CreateNew, Access = FileAccess.Write });
            file.Write(InitTexts.Settings(dhcp?.Yaml));
            Console.WriteLine($"Wrote {site.SettingsFile}.");
        }

        Console.WriteLine(shortcut is null ? InitTexts.ForOtherServers(BaseUrl(site)) : "");
        Console.WriteLine(
            $"Next: put an image in {site.Root}/images/ and a startup.yaml in {site.Root}/profiles/SERIAL/, then run 'ztp check'.");
        return Cli.Fine;
    }

    private static string BaseUrl(SiteFolder site) =>
        (new SettingsSource(site).Load([]) ?? new Settings { Site = site }).ServerUrl(switchAddress: null);
}
