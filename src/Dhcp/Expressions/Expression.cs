namespace ZtpAppliance.Dhcp.Expressions;

/// <summary>A compiled expression of Kea's classification language: either a test or a value.</summary>
public sealed class Expression
{
    private readonly Term _root;

    internal Expression(string text, Term root) => (Text, _root) = (text, root);

    /// <summary>As it was written.</summary>
    public string Text { get; }

    /// <summary>Whether a test holds. One that cannot be evaluated, as with <c>addrtotext</c> of three bytes, does not.</summary>
    public bool Test(PacketView packet)
    {
        packet.Scratch.Reset();
        return ((Condition)_root).Holds(packet) && !packet.Scratch.HasFailed;
    }

    /// <summary>The bytes of a value, good until the next evaluation on this view. Empty if it cannot be evaluated.</summary>
    public ReadOnlySpan<byte> Evaluate(PacketView packet)
    {
        packet.Scratch.Reset();
        var value = ((Value)_root).Of(packet);
        return packet.Scratch.HasFailed ? [] : value;
    }
}

/// <summary>A node of a compiled expression.</summary>
internal abstract class Term;

internal abstract class Condition : Term
{
    public abstract bool Holds(PacketView packet);
}

internal abstract class Value : Term
{
    public abstract ReadOnlySpan<byte> Of(PacketView packet);
}
