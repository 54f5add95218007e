using System.Collections.Concurrent;
using System.Threading.Channels;

namespace ZtpAppliance.Ztp.Images;

/// <summary>Works out checksums one image at a time, away from the scans.</summary>
/// <param name="done">Called when an answer is ready.</param>
internal sealed class BackgroundVerifier(ChecksumLedger ledger, Action done)
{
    private readonly Channel<SiteImage> _queue = Channel.CreateUnbounded<SiteImage>();
    private readonly ConcurrentDictionary<string, bool> _queued = [];

    /// <summary>The checksum if it is known. If not, the image joins the queue, once.</summary>
    public Checksum? Ask(SiteImage image)
    {
        var known = ledger.Known(image);
        if (known is null && _queued.TryAdd(ChecksumLedger.KeyOf(image), true))
        {
            _queue.Writer.TryWrite(image);
        }

        return known;
    }

    public async Task RunAsync(CancellationToken stop)
    {
        try
        {
            await foreach (var image in _queue.Reader.ReadAllAsync(stop))
            {
                var checksum = await Task.Factory.StartNew(
                    () => ledger.Compute(image, stop), stop, TaskCreationOptions.LongRunning, TaskScheduler.Default);
                _queued.TryRemove(ChecksumLedger.KeyOf(image), out _);
                if (checksum is not null)
                {
                    done();
                }
            }
        }
        catch (OperationCanceledException) when (stop.IsCancellationRequested)
        {
            // Asked to stop.
        }
    }
}
