using System.CommandLine;
using ZtpAppliance.Admin.Api;
using ZtpAppliance.Appliance.Control;

namespace ZtpAppliance.Appliance.Commands.Fleet;

internal static class DashboardCommand
{
    public static Command Create()
    {
        Command command = new("dashboard", "Print a link that signs one browser in to the dashboard.");
        command.SetAction(parsed =>
        {
            var (url, expires) = ControlClient.For(parsed).Send("POST", "sign-in-links", AdminJson.Default.SignInLink);
            Console.WriteLine(url);
            Console.Error.WriteLine($"It works once, until {Figures.LocalTime(expires)}.");
            if (url.IsLoopback && Environment.GetEnvironmentVariable("SSH_CONNECTION") is not null)
            {
                Console.Error.WriteLine(
                    $"From your own machine, first run: ssh -L {url.Port}:{url.Host}:{url.Port} {Environment.MachineName}");
            }
        });
        return command;
    }
}
