using Microsoft.Extensions.Logging;
using ZtpAppliance.Dhcp.Addressing;
using ZtpAppliance.Dhcp.Clients;
using ZtpAppliance.Dhcp.Decisions;
using ZtpAppliance.Dhcp.Events;
using ZtpAppliance.Dhcp.Statistics;
using ZtpAppliance.Platform;

namespace ZtpAppliance.Dhcp.Serving;

/// <summary>Tells the counters, the observer and the log what happened, and remembers the latest packets left unanswered.</summary>
internal sealed partial class Reporter(DhcpStatistics statistics, IDhcpObserver observer, ILogger logger, TimeProvider time)
{
    public const int UnansweredKept = 1024;

    /// <summary>Clients can cause each kind of warning at will, so it is logged at most this often.</summary>
    private static readonly TimeSpan WarningInterval = TimeSpan.FromSeconds(30);

    private readonly Queue<UnansweredPacket> _unanswered = new();
    private readonly Dictionary<(string Kind, DropReason? Reason), long> _warned = [];

    /// <summary>Newest first. Any thread may ask.</summary>
    public IReadOnlyList<UnansweredPacket> Unanswered
    {
        get
        {
            lock (_unanswered)
            {
                return [.. _unanswered.Reverse()];
            }
        }
    }

    public void Tell(DhcpEvent happened)
    {
        statistics.Count(happened);
        if (happened is { Kind: DhcpEventKind.Declined, Lease: { } declined } && MayWarn(nameof(LogDeclined)))
        {
            LogDeclined(declined.Address, declined.ValidLifetime, happened.Detail);
        }
        else if (happened.Reason is null && logger.IsEnabled(LogLevel.Debug))
        {
            var request = happened.Client?.Request;
            LogEvent(happened.Kind, happened.Lease?.Address, request?.Mac, request?.TransactionId, happened.Detail);
        }

        try
        {
            observer.Observe(happened);
        }
        catch (Exception e)
        {
            Fault(e);
        }
    }

    public void Sent(Reply reply)
    {
        statistics.Packets(reply.Request.Family).Sent[reply.Type]++;
        if (reply.LeftOut.Count > 0 && MayWarn(nameof(LogLeftOut)))
        {
            LogLeftOut(reply.Request.Mac, reply.LeftOut);
        }
    }

    public void Drop(ClientRequest request, Silence silence)
    {
        var (arrival, type, xid) = (request.Arrival, request.MessageType, request.TransactionId);
        var (reason, detail, _) = silence;
        Record(
            new(time.GetUtcNow(), request.Family, arrival.Link.Name, arrival.Source, type, request.Mac, xid, reason, detail),
            silence);
    }

    public void DropMalformed(Arrival arrival, string fault) => Record(
        new(time.GetUtcNow(), arrival.Source.Family, arrival.Link.Name, arrival.Source, "", null, null, DropReason.Malformed, fault),
        null);

    public void Fault(Exception exception)
    {
        if (MayWarn(nameof(LogFault)))
        {
            LogFault(exception);
        }
    }

    private void Record(UnansweredPacket packet, Silence? silence)
    {
        statistics.Packets(packet.Family).Dropped[(int)packet.Reason]++;
        lock (_unanswered)
        {
            if (_unanswered.Count == UnansweredKept)
            {
                _unanswered.Dequeue();
            }

            _unanswered.Enqueue(packet);
        }

        var needsOperator =
            packet.Reason is DropReason.NoSubnet or DropReason.NoFreeAddress or DropReason.Overload or DropReason.SendFailed;
        var level = needsOperator && MayWarn(nameof(LogUnanswered), packet.Reason) ? LogLevel.Warning : LogLevel.Debug;
        LogUnanswered(level, packet.MessageType, packet.Mac, packet.TransactionId, packet.Interface, packet.Detail);
        Tell(silence?.ChosenServer is { } server
            ? new(DhcpEventKind.ChoseAnotherServer, packet.Family, packet.Time) { Client = silence.Client, Detail = server }
            : new(DhcpEventKind.Unanswered, packet.Family, packet.Time)
            {
                Client = silence?.Client,
                Reason = packet.Reason,
                Detail = packet.Detail,
            });
    }

    private bool MayWarn(string kind, DropReason? reason = null)
    {
        if (_warned.TryGetValue((kind, reason), out var last) && time.GetElapsedTime(last) < WarningInterval)
        {
            return false;
        }

        _warned[(kind, reason)] = time.GetTimestamp();
        return true;
    }

    [LoggerMessage(LogLevel.Debug, "DHCP {Kind} {Address} for {Mac}, transaction {Transaction:x} {Detail}")]
    private partial void LogEvent(DhcpEventKind kind, Address? address, MacAddress? mac, uint? transaction, string detail);

    [LoggerMessage("No answer to DHCP {Type} from {Mac}, transaction {Transaction:x}, on {Interface}: {Reason}")]
    private partial void LogUnanswered(
        LogLevel level, string type, MacAddress? mac, uint? transaction, string @interface, string reason);

    [LoggerMessage(
        LogLevel.Warning,
        "{Address} is out of use for {Seconds} s: {Reason}. Take it out of the pool if another machine has it for good")]
    private partial void LogDeclined(Address address, uint seconds, string reason);

    [LoggerMessage(LogLevel.Warning, "The reply to {Mac} had no room for options {Codes}. Send it fewer or shorter ones")]
    private partial void LogLeftOut(MacAddress? mac, IReadOnlyList<int> codes);

    [LoggerMessage(LogLevel.Error, "Handling a DHCP packet failed; the server goes on")]
    private partial void LogFault(Exception exception);
}
