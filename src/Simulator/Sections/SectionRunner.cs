using System.Text.RegularExpressions;
using ZtpAppliance.Simulator.Downloads;

namespace ZtpAppliance.Simulator.Sections;

/// <summary>Carries out the sections of one document. Nothing that was downloaded is ever executed.</summary>
internal sealed partial class SectionRunner(Chassis chassis, ZtpDocument document, CancellationToken cancellation)
{
    private const string ReportScript = "ztp-report.sh";

    private static readonly TimeSpan InstallTime = TimeSpan.FromMinutes(2);
    private static readonly TimeSpan ApplyTime = TimeSpan.FromSeconds(10);

    public async Task<SectionResult> RunAsync(Section section)
    {
        chassis.Log($"Processing configuration section {section.Name} at {chassis.Timestamp}.");
        string? failure = null;
        try
        {
            await (section.Kind switch
            {
                "image" => ImageAsync(section),
                "startup-file" => ConfigureAsync(section, ConfigurationFiles.Startup),
                "commands-list" => ConfigureAsync(section, ConfigurationFiles.Commands),
                "nmx-commands-list" => FetchAsync(section, section.Parameters),
                "provisioning-script" => ScriptAsync(section),
                "connectivity-check" => CheckConnectivityAsync(section),
                _ => throw new StepException($"the switch knows no section of the kind '{section.Kind}'"),
            });
        }
        catch (StepException e)
        {
            failure = e.Message;
        }

        var (word, code) = failure is null ? ("SUCCESS", 0) : ("FAILED", 1);
        chassis.Log($"Processed Configuration section {section.Name} with result {word}, exit code ({code}) at {chassis.Timestamp}.");
        return new(section.Name, failure, section.IgnoreResult);
    }

    [GeneratedRegex(@"[0-9]+\.[0-9]+\.[0-9]+(-[0-9]+)?")]
    private static partial Regex VersionInName();

    private async Task ImageAsync(Section section)
    {
        var install = section.Parameters["install"];
        if (section.Parameters["uninstall"].Flag is { } uninstall)
        {
            chassis.NextVersion = uninstall ? null : chassis.NextVersion;
            if (!install.IsObject)
            {
                FailIfTold(section);
                return;
            }
        }

        // A real switch reads the version from the image, and so has to download all of it to find that it runs it already.
        var name = (await FetchAsync(section, install)).File.Name;
        var version = VersionInName().Match(name) is { Success: true } match ? match.Value : Path.GetFileNameWithoutExtension(name);
        if (version == chassis.Report.Version)
        {
            return;
        }

        await chassis.PauseAsync($"installing {version}", InstallTime, cancellation);
        chassis.NextVersion = version;
        if (install["skip-reboot"].Flag != true)
        {
            await chassis.RebootAsync(cancellation);
        }
    }

    private async Task ConfigureAsync(Section section, Func<byte[], Effect> read)
    {
        while (true)
        {
            var (file, bytes) = await FetchAsync(section, section.Parameters);
            var effect = read(bytes);
            await chassis.PauseAsync($"applying {file.Name}", ApplyTime, cancellation);
            chassis.Apply(
                file.Name,
                effect.Hostname,
                clear: section.Parameters["clear-config"].Flag ?? true,
                save: effect.Saves || (section.Parameters["save-config"].Flag == true && !effect.Reboots));
            if (!effect.Reboots)
            {
                return;
            }

            // The section has not ended, so it starts again after the reboot, for ever, as the manual warns.
            await chassis.RebootAsync(cancellation);
        }
    }

    private async Task ScriptAsync(Section section)
    {
        var (file, bytes) = await FetchAsync(section, section.Parameters);
        ConfigurationFiles.CheckScript(file.Name, bytes);
        if (file.Name == ReportScript)
        {
            var done = chassis.Report.Sections;
            var result = done.Exists(other => other.FailsTheRun) ? "failed" : "success";
            await chassis.PostAsync(new Uri(new Uri(file.Url), $"ztp-report?result={result}"), StatusText.Of(document, done), cancellation);
        }
    }

    // No packet is sent: every host counts as answering unless the section is told to fail.
    private async Task CheckConnectivityAsync(Section section)
    {
        var parameters = section.Parameters;
        var hosts = parameters["ping-hosts"].Texts.Concat(parameters["ping6-hosts"].Texts).Count();
        if (hosts == 0)
        {
            throw new StepException("it names no host");
        }

        var seconds = IsToldToFail(section)
            ? (double)(parameters["retry-count"].Count ?? 12) * (parameters["retry-interval"].Count ?? 5)
            : Math.Min(parameters["ping-count"].Count ?? 3, parameters["deadline"].Count ?? int.MaxValue);
        await chassis.PauseAsync("checking connectivity", TimeSpan.FromSeconds(Math.Min(hosts * seconds, 3600)), cancellation);
        FailIfTold(section);
    }

    private async Task<Fetched> FetchAsync(Section section, Parameters holder)
    {
        var source = holder["dynamic-url"].IsObject ? holder["dynamic-url"] : holder["url"];
        var url = holder["dynamic-url"].IsObject ? Expand(source["source"]) : source.Text ?? source["source"].Text;
        var fetched = await chassis.FetchAsync(
            url ?? throw new StepException("it has no url or dynamic-url"),
            isImage: section.Kind == "image",
            identify: source["include-http-headers"].Flag ?? true,
            cancellation);
        FailIfTold(section);
        return fetched;
    }

    private string Expand(Parameters source) => source["prefix"].Text + source["identifier"].Text switch
    {
        "serial-number" => chassis.Report.Serial,
        "product-name" => chassis.Report.Product,
        "hostname" => chassis.Report.Hostname.Split('.')[0],
        "hostname-fqdn" => chassis.FullHostname,
        var other => throw new StepException($"the switch knows no identifier '{other}'"),
    } + source["suffix"].Text;

    private bool IsToldToFail(Section section) =>
        chassis.Faults is var faults && (faults.FailSection == section.Name || faults.FailSection == section.Kind)
        && chassis.Report.Attempts <= faults.FailAttempts;

    private void FailIfTold(Section section)
    {
        if (IsToldToFail(section))
        {
            throw new StepException("it was told to fail");
        }
    }
}
