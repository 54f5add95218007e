namespace ZtpAppliance.Admin.Webhooks;

internal sealed class WebhookCounters
{
    private long _delivered;
    private long _lost;

    public long Delivered => Interlocked.Read(ref _delivered);

    /// <summary>Given up on, or pushed out of a full queue.</summary>
    public long Lost => Interlocked.Read(ref _lost);

    public void Count(bool delivered) => Interlocked.Increment(ref delivered ? ref _delivered : ref _lost);
}
