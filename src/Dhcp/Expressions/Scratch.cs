namespace ZtpAppliance.Dhcp.Expressions;

/// <summary>Room for the values of one evaluation, and whether that evaluation has failed.</summary>
internal sealed class Scratch
{
    /// <summary>All that one evaluation may compute. Nested calls of <c>hexstring</c> would otherwise grow without end.</summary>
    public const int MaxBytes = 1024 * 1024;

    private byte[] _buffer = new byte[256];
    private int _used;

    public bool HasFailed { get; private set; }

    public void Reset() => (_used, HasFailed) = (0, false);

    /// <summary>Marks the evaluation as failed, and gives an empty value to go on with.</summary>
    public ReadOnlySpan<byte> Fail()
    {
        HasFailed = true;
        return [];
    }

    /// <summary>False, and the evaluation has failed, if there is no room.</summary>
    public bool TryTake(long length, out Span<byte> room)
    {
        room = [];
        HasFailed |= length > MaxBytes - _used;
        if (HasFailed)
        {
            return false;
        }

        var start = _used;
        _used += (int)length;
        if (_used > _buffer.Length)
        {
            // Values taken earlier stay good: they keep the old buffer alive.
            _buffer = new byte[Math.Min(2 * _used, MaxBytes)];
        }

        room = _buffer.AsSpan(start.._used);
        return true;
    }

    public ReadOnlySpan<byte> Keep(scoped ReadOnlySpan<byte> first, scoped ReadOnlySpan<byte> second = default)
    {
        if (TryTake(first.Length + second.Length, out var room))
        {
            first.CopyTo(room);
            second.CopyTo(room[first.Length..]);
        }

        return room;
    }

    /// <summary>A number as the language has them: four bytes in network order.</summary>
    public ReadOnlySpan<byte> Number(long value) => Keep([(byte)(value >> 24), (byte)(value >> 16), (byte)(value >> 8), (byte)value]);
}
