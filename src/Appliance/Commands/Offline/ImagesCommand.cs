using System.CommandLine;
using System.Text.Json.Nodes;
using ZtpAppliance.Appliance.Control;
using ZtpAppliance.Ztp.Images;
using ZtpAppliance.Ztp.Lint;

namespace ZtpAppliance.Appliance.Commands.Offline;

internal static class ImagesCommand
{
    public static Command Create()
    {
        var json = Cli.JsonOption();
        Command command = new("images", "List the images, their states and their users.") { json, AddImageCommand.Create() };
        command.SetAction(parsed =>
        {
            var site = OfflineSite.Load(parsed).Site;
            var users = SiteCheck.ImageUsers(site);
            if (parsed.GetValue(json))
            {
                Output.PrintJson(Output.Array(site.Images.Select(image => Json(image, users[image.Name]))));
            }
            else
            {
                Print(site.Images, users);
            }

            return Cli.Fine;
        });
        return command;
    }

    private static JsonObject Json(SiteImage image, IEnumerable<string> users) => new()
    {
        ["name"] = image.Name,
        ["version"] = image.Version,
        ["size"] = image.Size,
        ["sha256"] = image.Sha256,
        ["state"] = Output.Word(image.State),
        ["problem"] = image.Problem?.ToString(),
        ["users"] = Output.Array(users),
    };

    private static void Print(IReadOnlyList<SiteImage> images, ILookup<string, string> users)
    {
        var table = new TextTable("NAME", "VERSION", "SIZE", "SHA-256", "STATE", "USERS");
        foreach (var image in images)
        {
            var colour = image.State switch
            {
                ImageState.Verified => TextTable.Green,
                ImageState.Broken => TextTable.Red,
                _ => TextTable.Yellow,
            };
            table.Add(image.Name, image.Version, Figures.Bytes(image.Size), image.Sha256?[..12],
                new(Output.Word(image.State), colour),
                Output.Some([.. users[image.Name]]));
        }

        Console.WriteLine(
            table.IsEmpty ? "There are no images. Copy one into images/, or run 'ztp images add FILE|URL'." : table.ToString());
        foreach (var image in images.Where(image => image.Problem is not null))
        {
            Console.WriteLine(Output.Line(image.Problem!));
        }
    }
}
