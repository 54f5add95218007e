using System.Net;
using ZtpAppliance.Appliance.Configuration;
using ZtpAppliance.Dhcp.Addressing;
using ZtpAppliance.Dhcp.Clients;
using ZtpAppliance.Dhcp.Wire;
using ZtpAppliance.Ztp.Fleet;
using ZtpAppliance.Ztp.Plans;

namespace ZtpAppliance.Appliance.Switches;

/// <summary>The DHCP options that send a switch to us.</summary>
internal sealed class BootOptions(BootTokens tokens)
{
    /// <summary>A switch runs the script at this option's URL as root when its document cannot be fetched, as while it is held.</summary>
    private const int ScriptUrl = 239;

    private const int TftpPort = 69;
    private const int SyslogPort = 514;

    private static readonly int[] BootCodes4 = [Code4.TftpServerName, Code4.BootFileName];
    private static readonly int[] BootCodes6 = [Code6.BootFileUrl];

    public void Adjust(Settings settings, Sighting sighting, Client client, ReplyOptions options)
    {
        var isV4 = client.Request.Family == Family.V4;
        var local = client.ServerAddress?.ToIPAddress();
        options.Remove(ScriptUrl);
        if (isV4 && local is not null && sighting.InZtp)
        {
            AddLogServer(settings, local, options);
        }

        var codes = isV4 ? BootCodes4 : BootCodes6;
        if (settings.Boot == BootMethod.Off || KeepOperators(codes, options, sighting.InZtp))
        {
            return;
        }

        // What a subnet or the whole server sets is probably meant for PXE.
        Array.ForEach(codes, options.Remove);
        if (local is null)
        {
            return;
        }

        if (!isV4)
        {
            options.Set(Code6.BootFileUrl, settings.Serving.UrlFor(local) + tokens.PathFor(sighting.PortId), sighting.InZtp);
        }
        else if (settings is { Boot: BootMethod.Tftp, Start.Tftp.Port: TftpPort })
        {
            options.Set(Code4.BootFileName, Delivery.DocumentName, sighting.InZtp);
            options.Set(Code4.TftpServerName, settings.Serving.HostFor(local).Name, sighting.InZtp);
        }
        else
        {
            // Option 66 has no room for a port, so TFTP on another one takes a URL too.
            var server = settings.Boot == BootMethod.Tftp ? OwnNetwork.TftpUrl(settings, local) : settings.Serving.UrlFor(local);
            options.Set(Code4.BootFileName, $"{server}/{Delivery.DocumentName}", sighting.InZtp);
        }
    }

    /// <summary>Boot options on the switch's reservation or class are meant for it, and win together.</summary>
    private static bool KeepOperators(int[] codes, ReplyOptions options, bool force)
    {
        if (Array.TrueForAll(codes, code => options.OfHostOrClass(code) is null))
        {
            return false;
        }

        foreach (var code in codes)
        {
            if (options.OfHostOrClass(code) is { } chosen)
            {
                options.Set(chosen, force);
            }
            else
            {
                options.Remove(code);
            }
        }

        return true;
    }

    /// <summary>
    /// Option 7 makes the switch tell us how its sections fare. It has no room for a port, and the site's own servers stay
    /// in it.
    /// </summary>
    private static void AddLogServer(Settings settings, IPAddress local, ReplyOptions options)
    {
        if (settings.Start.Syslog?.Port == SyslogPort && options.OfHostOrClass(Code4.LogServers) is null)
        {
            var ours = Address.TryParse(settings.Serving.HostFor(local).Name) ?? Address.From(local);
            byte[] servers = [.. ours.ToBytes(), .. options.Find(Code4.LogServers).GetValueOrDefault().Data.Span];
            options.Set(Code4.LogServers, servers, force: true);
        }
    }
}
