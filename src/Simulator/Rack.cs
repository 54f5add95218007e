using ZtpAppliance.Simulator.Links;

namespace ZtpAppliance.Simulator;

/// <summary>Many switches on one link.</summary>
public static class Rack
{
    /// <summary>Powers all on together, and returns when all have ended or the power is cut.</summary>
    /// <exception cref="SimulationException">This machine cannot use an address that was leased.</exception>
    public static async Task<SwitchReport[]> PowerOnAsync(
        IEnumerable<SwitchSpec> switches, Link link, SimulatorOptions options, CancellationToken cancellation)
    {
        using var power = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        return await Task.WhenAll(switches.Select(async spec =>
        {
            try
            {
                var device = new SimulatedSwitch(spec, link, options);
                if ((await device.PowerOnAsync(power.Token)).Status == ZtpStatus.Success && spec.ResetOnce)
                {
                    device.ResetToFactory();
                    await device.PowerOnAsync(power.Token);
                }

                return device.Report;
            }
            catch
            {
                await power.CancelAsync();
                throw;
            }
        }));
    }
}
