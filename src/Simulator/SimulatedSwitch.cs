using ZtpAppliance.Simulator.Links;
using ZtpAppliance.Simulator.Sections;

namespace ZtpAppliance.Simulator;

/// <summary>The ZTP service of one NVOS switch. It shares no code with the appliance's plan, so that it can check it.</summary>
public sealed class SimulatedSwitch(SwitchSpec spec, Link link, SimulatorOptions options)
{
    public const int MaxRestarts = 10;

    private static readonly TimeSpan RestartInterval = TimeSpan.FromMinutes(5);

    private readonly Chassis _chassis = new(spec, link, options);

    public SwitchReport Report => _chassis.Report;

    /// <summary>
    /// Boots, and returns when ZTP has ended. A switch that gets no document asks for ever, so cancelling is no error:
    /// it cuts the power, and the report shows how far the switch came.
    /// </summary>
    /// <exception cref="SimulationException">This machine cannot use the address that was leased.</exception>
    public async Task<SwitchReport> PowerOnAsync(CancellationToken cancellation)
    {
        try
        {
            _chassis.Report = Report with { Attempts = 0, Status = ZtpStatus.Discovering, Activity = "booting" };
            _chassis.Boot();
            if (Report.Saved)
            {
                await _chassis.LeaseAsync(ztp: false, cancellation);
                End(ZtpStatus.Disabled, "booted with its saved configuration");
                return Report;
            }

            while (await AttemptAsync(cancellation) is { } reason)
            {
                _chassis.EraseConfiguration();
                await _chassis.PauseAsync($"starting over: {reason}", RestartInterval, cancellation);
            }
        }
        catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
        {
            // The power is off.
        }

        return Report;
    }

    /// <summary>Forgets the configuration and the record of downloads, but keeps the image. Call it while the switch is off.</summary>
    public void ResetToFactory()
    {
        _chassis.EraseConfiguration();
        _chassis.Report = new(Report.Serial, Report.Product, Report.Version);
    }

    /// <summary>Runs one document, and gives the reason for starting over, if there is one.</summary>
    private async Task<string?> AttemptAsync(CancellationToken cancellation)
    {
        var bytes = await DiscoverAsync(cancellation);
        _chassis.Report = Report with { Status = ZtpStatus.InProgress, Attempts = Report.Attempts + 1, Sections = [] };
        ZtpDocument document;
        try
        {
            document = ZtpDocument.Parse(bytes);
        }
        catch (StepException e)
        {
            End(ZtpStatus.Failed, e.Message);
            return null;
        }

        var (failed, restart) = await RunSectionsAsync(document, cancellation);
        _chassis.Log(failed is null
            ? $"ZTP successfully completed at {_chassis.Timestamp}."
            : $"ZTP failed at {_chassis.Timestamp} as configuration section {failed.Name} FAILED.");
        var failure = failed is null ? null : $"{failed.Name} failed: {failed.Failure}";
        if (restart && Report.Attempts <= MaxRestarts)
        {
            return failure ?? "no configuration was saved";
        }

        End(
            failed is null ? ZtpStatus.Success : ZtpStatus.Failed,
            failure ?? (Report.Saved ? "done" : "done, with no configuration saved"));
        return null;
    }

    private async Task<byte[]> DiscoverAsync(CancellationToken cancellation)
    {
        _chassis.Report = Report with { Status = ZtpStatus.Discovering };
        while (true)
        {
            try
            {
                var url = (await _chassis.LeaseAsync(ztp: true, cancellation)).BootUrl
                    ?? throw new StepException("its lease has no boot URL");
                return (await _chassis.FetchAsync(url, isImage: false, identify: true, cancellation)).Bytes;
            }
            catch (StepException e)
            {
                await _chassis.WaitAsync(e.Message, cancellation);
            }
        }
    }

    private async Task<(SectionResult? FirstFailed, bool Restart)> RunSectionsAsync(ZtpDocument document, CancellationToken cancellation)
    {
        var runner = new SectionRunner(_chassis, document, cancellation);
        SectionResult? firstFailed = null;
        var restart = false;
        foreach (var section in document.Sections)
        {
            var result = await runner.RunAsync(section);
            _chassis.Report = Report with { Sections = Report.Sections.Add(result) };
            if (result.FailsTheRun)
            {
                firstFailed ??= result;
                restart |= section.RestartOnFailure;
                if (section.HaltOnFailure)
                {
                    return (result, false);
                }
            }
        }

        return (firstFailed, restart || (document.RestartWithoutConfiguration && !Report.Saved));
    }

    private void End(ZtpStatus status, string activity) => _chassis.Report = Report with { Status = status, Activity = activity };
}
