using Microsoft.Extensions.Logging.Abstractions;
using ZtpAppliance.Lab;
using ZtpAppliance.Ztp.Plans;
using ZtpAppliance.Ztp.Sites;

namespace ZtpAppliance.Ztp.Tests.Sites;

/// <summary>A watcher that follows a site for as long as a test lasts.</summary>
internal sealed class RunningWatcher : IAsyncDisposable
{
    private readonly CancellationTokenSource _stop = new();
    private readonly Task _running;

    public RunningWatcher(string folder, TimeProvider time)
    {
        Watcher = new(folder, new() { Settle = TimeSpan.Zero }, time, NullLogger.Instance);
        _running = Watcher.RunAsync(_stop.Token);
    }

    public SiteWatcher Watcher { get; }

    public Task Serves(string message, string serial = TestSite.Serial) => Eventually.True(
        () => Plan(serial) is { IsHeld: false } plan && plan.Text() == TestSite.StartupSaying(message),
        () => $"'{message}', with the hold {Plan(serial).Hold}");

    public Plan Plan(string serial = TestSite.Serial) => Planner.Plan(Watcher.Current, TestSite.Facts(serial));

    public async ValueTask DisposeAsync()
    {
        await _stop.CancelAsync();
        await _running;
        _stop.Dispose();
    }
}
