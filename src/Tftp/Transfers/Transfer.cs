using ZtpAppliance.Tftp.Wire;

namespace ZtpAppliance.Tftp.Transfers;

internal enum Step
{
    SendOptions,

    /// <summary>Send <see cref="Transfer.WindowLength"/> blocks from <see cref="Transfer.NextBlock"/> on.</summary>
    SendWindow,
    Wait,
    Delivered,
    ClientGaveUp,
    TimedOut,
}

/// <summary>The sender's side of one read, without I/O. Blocks are counted from 1 and never wrap; only their wire numbers do.</summary>
internal sealed class Transfer(Terms terms)
{
    /// <summary>How often one window is sent to a client that has answered before.</summary>
    public const int MaxSends = 7;

    /// <summary>The same before the first answer, when the request's source address may be forged.</summary>
    public const int MaxUnansweredSends = 3;

    private static readonly TimeSpan FirstTimeout = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan LongestTimeout = TimeSpan.FromSeconds(8);

    private readonly long _blocks = terms.Blocks;

    // The OACK stands in for block 0, which is how the client acknowledges it (RFC 2347).
    private long _acknowledged = terms.Agreed == TransferOptions.None ? 0 : -1;
    private bool _answered;
    private int _sends;

    public long NextBlock => _acknowledged + 1;

    public int WindowLength => NextBlock == 0 ? 1 : (int)Math.Min(terms.WindowSize, _blocks - _acknowledged);

    public long BytesAcknowledged => Math.Clamp(_acknowledged * terms.BlockSize, 0, terms.Length);

    public bool IsResending => _sends > 1;

    /// <summary>When <see cref="Tick"/> next has something to do.</summary>
    public TimeSpan Deadline { get; private set; }

    /// <summary>Starts the transfer, and later tells it that time has passed.</summary>
    public Step Tick(TimeSpan now) =>
        now < Deadline ? Step.Wait
        : _sends == (_answered ? MaxSends : MaxUnansweredSends) ? Step.TimedOut
        : Send(now);

    public Step Receive(Packet packet, TimeSpan now)
    {
        if (packet.Opcode == Opcode.Error)
        {
            return Step.ClientGaveUp;
        }

        // Only an ACK within the window moves it. Answering a repeated one would double all later traffic (RFC 1123 4.2.3.1).
        var advance = packet.Opcode == Opcode.Ack ? (ushort)(packet.Number - _acknowledged) : 0;
        if (advance == 0 || advance > WindowLength)
        {
            return Tick(now);
        }

        // An ACK short of the window's end reports a loss, and the next window starts right after it (RFC 7440 section 4).
        _acknowledged += advance;
        _answered = true;
        _sends = 0;
        return _acknowledged == _blocks ? Step.Delivered : Send(now);
    }

    private Step Send(TimeSpan now)
    {
        // Without an agreed timeout, back off exponentially (RFC 1123 4.2.3.2).
        Deadline = now + (terms.Agreed.Timeout is { } seconds
            ? TimeSpan.FromSeconds(seconds)
            : TimeSpan.FromTicks(Math.Min(FirstTimeout.Ticks << _sends, LongestTimeout.Ticks)));
        _sends++;
        return NextBlock == 0 ? Step.SendOptions : Step.SendWindow;
    }
}
