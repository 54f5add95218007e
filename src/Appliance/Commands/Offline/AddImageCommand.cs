using System.CommandLine;
using System.Net.Http.Headers;
using System.Text;
using Spectre.Console;
using ZtpAppliance.Appliance.Control;
using ZtpAppliance.Documents;
using ZtpAppliance.Ztp.Images;
using ZtpAppliance.Ztp.Lint;

namespace ZtpAppliance.Appliance.Commands.Offline;

internal static class AddImageCommand
{
    /// <summary>How long a source may send nothing.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);

    public static Command Create()
    {
        Argument<string> source = new("FILE|URL") { Description = "A file, or an http or https URL." };
        Option<string> name = new("--name") { Description = "Its name in images/. Default: the source's.", HelpName = "NAME" };
        Option<string> sha256 = new("--sha256")
        {
            Description = "The checksum that it must have. Default: that in FILE.sha256.",
            HelpName = "HEX",
        };
        Option<bool> force = new("--force") { Description = "Replace an image of the same name." };
        Command command = new("add", "Copy an image into the site. It appears whole or not at all.") { source, name, sha256, force };
        command.SetAction(async (parsed, stop) =>
        {
            var from = parsed.GetRequiredValue(source);
            var url = from.Contains("://", StringComparison.Ordinal) ? ParseUrl(from) : null;
            var ownName = url is null ? Path.GetFileName(from) : Uri.UnescapeDataString(url.Segments[^1]);
            using var stalled = CancellationTokenSource.CreateLinkedTokenSource(stop);
            try
            {
                var import = new ImageImport(OfflineSite.Locate(parsed).Root, parsed.GetValue(name) ?? ownName)
                {
                    Overwrite = parsed.GetValue(force),
                    Sha256 = StatedChecksum(parsed.GetValue(sha256), $"{from}.sha256", ownName),
                };
                var checksum = url is null ? await FromFile(import, from, stalled) : await FromUrl(import, url, stalled);
                var state = import.Sha256 is null ? "unverified" : "verified";
                Console.WriteLine($"Added images/{import.Name}, {state}. Its SHA-256 checksum is {checksum}.");
                return Cli.Fine;
            }
            catch (ImageImportException e)
            {
                throw new CommandException(e.Message);
            }
            catch (Exception e) when (!stop.IsCancellationRequested
                && e is HttpRequestException or HttpIOException or OperationCanceledException)
            {
                var why = e is OperationCanceledException ? "it stalled" : e.GetBaseException().Message.TrimEnd('.');
                throw new CommandException(Secrets.Mask(Printable.Line($"{from} could not be fetched: {why}. Nothing was added.")));
            }
        });
        return command;
    }

    private static string? StatedChecksum(string? given, string beside, string name) => given is not null
        ? ImageImport.ReadChecksum(Encoding.UTF8.GetBytes(given), "--sha256", name)
        : File.Exists(beside) ? ImageImport.ReadChecksum(File.ReadAllBytes(beside), beside, name) : null;

    private static Uri ParseUrl(string text) => Uri.TryCreate(text, UriKind.Absolute, out var url) && url.Scheme is "http" or "https"
        ? url
        : throw new CommandException(
            $"{Printable.Quote(Secrets.Mask(text))} is not an http or https URL. Fetch it yourself, and add the file.", Cli.Usage);

    private static async Task<string> FromFile(ImageImport import, string path, CancellationTokenSource stalled)
    {
        await using var file = File.Exists(path)
            ? File.OpenRead(path)
            : throw new CommandException($"There is no file {Printable.Quote(path)}.");
        return await Copy(import with { Length = file.CanSeek ? file.Length : null }, file, stalled);
    }

    private static async Task<string> FromUrl(ImageImport import, Uri url, CancellationTokenSource stalled)
    {
        using var client = new HttpClient { Timeout = Patience };
        using var request = new HttpRequestMessage(HttpMethod.Get, url);
        if (url.UserInfo != "")
        {
            request.Headers.Authorization = new AuthenticationHeaderValue(
                "Basic", Convert.ToBase64String(Encoding.UTF8.GetBytes(Uri.UnescapeDataString(url.UserInfo))));
        }

        using var response = await client.SendAsync(request, HttpCompletionOption.ResponseHeadersRead, stalled.Token);
        if (response.EnsureSuccessStatusCode().Content.Headers.ContentType?.MediaType == "text/html")
        {
            throw new HttpRequestException("it is a web page, perhaps one that asks you to sign in");
        }

        await using var body = await response.Content.ReadAsStreamAsync(stalled.Token);
        return await Copy(import with { Length = response.Content.Headers.ContentLength }, body, stalled);
    }

    private static Task<string> Copy(ImageImport import, Stream source, CancellationTokenSource stalled)
    {
        Task<string> Run(Action<long> show)
        {
            stalled.CancelAfter(Patience);
            return import.RunAsync(
                source,
                done =>
                {
                    stalled.CancelAfter(Patience);
                    show(done);
                },
                stalled.Token);
        }

        return !TextTable.IsTerminal ? Run(_ => { }) : AnsiConsole.Progress()
            .Columns(new TaskDescriptionColumn(), new ProgressBarColumn(), new DownloadedColumn(), new TransferSpeedColumn(),
                new RemainingTimeColumn())
            .StartAsync(progress =>
            {
                var bar = progress.AddTask(Markup.Escape(Printable.Line(import.Name))).IsIndeterminate(import.Length is null);
                return Run(done => bar.MaxValue(import.Length ?? done + 1).Value(done));
            });
    }
}
