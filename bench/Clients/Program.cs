// New DHCPv4 clients behind one relay, at a steady rate. Unlike perfdhcp, it can give each client a switch's identity,
// offer more than the appliance takes, and report a percentile. It prints: leases a second, p99 in ms, clients not served.
using System.Globalization;
using System.Net;
using ZtpAppliance.Clients;

if (args is not [var server, var relay, var rate, var seconds, var first, var switches])
{
    Console.Error.WriteLine("Usage: clients SERVER RELAY RATE SECONDS FIRST_CLIENT SWITCHES    (0 switches: plain clients)");
    return 2;
}

var messages = new Messages(IPAddress.Parse(server), IPAddress.Parse(relay), Number(switches));
using var crowd = new Crowd(messages, Number(first), Number(rate), Number(seconds));
var (leasesPerSecond, p99, lost) = crowd.Run();
Console.WriteLine($"{leasesPerSecond} {p99.TotalMilliseconds:F1} {lost}");
return 0;

static int Number(string text) => int.Parse(text, CultureInfo.InvariantCulture);
