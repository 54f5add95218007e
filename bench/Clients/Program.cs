// DHCPv4 clients behind one relay, at a steady rate. Unlike perfdhcp, it can give each client a switch's identity,
// offer more than the appliance takes, and report a percentile. It prints: leases a second, p99 in ms, clients not served.
using System.Globalization;
using System.Net;
using ZtpAppliance.Clients;

if (args is not [var server, var relay, var rate, var seconds, var first, var switches, var ports])
{
    Console.Error.WriteLine("""
        Usage: clients SERVER RELAY RATE SECONDS FIRST_CLIENT SWITCHES PORTS
        With 0 SWITCHES the clients are plain ones. With 0 PORTS each is new; otherwise that many come in turn, again and again.
        """);
    return 2;
}

var messages = new Messages(IPAddress.Parse(server), IPAddress.Parse(relay), Number(switches), Number(ports));
using var crowd = new Crowd(messages, Number(first), Number(rate), Number(seconds));
var (leasesPerSecond, p99, lost) = crowd.Run();
Console.WriteLine($"{leasesPerSecond} {p99.TotalMilliseconds:F1} {lost}");
return 0;

static int Number(string text) => int.Parse(text, CultureInfo.InvariantCulture);
