using System.Runtime.InteropServices;
using System.Text;
using System.Text.RegularExpressions;

namespace ZtpAppliance.Dhcp.Expressions;

internal sealed class Equal(Value left, Value right) : Condition
{
    public override bool Holds(PacketView packet) => left.Of(packet).SequenceEqual(right.Of(packet));
}

internal sealed class Not(Condition inner) : Condition
{
    public override bool Holds(PacketView packet) => !inner.Holds(packet);
}

/// <summary>A chain of <c>or</c>, which the first true part decides, or of <c>and</c>, which the first false one does.</summary>
internal sealed class Chain(Condition[] parts, bool decidedBy) : Condition
{
    public override bool Holds(PacketView packet)
    {
        foreach (var part in parts)
        {
            if (part.Holds(packet) == decidedBy)
            {
                return decidedBy;
            }
        }

        return !decidedBy;
    }
}

internal sealed class Member(ClientClass wanted) : Condition
{
    public override bool Holds(PacketView packet) => packet.Classes.Contains(wanted);
}

internal sealed class Exists(PacketPart part) : Condition
{
    public override bool Holds(PacketView packet) => part.TryRead(packet, out _);
}

/// <summary>Each byte of the value is one character to the pattern.</summary>
internal sealed class Matches(Regex pattern, Value value) : Condition
{
    public override bool Holds(PacketView packet)
    {
        var bytes = value.Of(packet);
        if (!packet.Scratch.TryTake(sizeof(char) * bytes.Length, out var room))
        {
            return false;
        }

        var text = MemoryMarshal.Cast<byte, char>(room);
        Encoding.Latin1.GetChars(bytes, text);
        return pattern.IsMatch(text);
    }
}
