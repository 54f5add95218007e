using System.Buffers.Binary;
using ZtpAppliance.Dhcp.Addressing;
using ZtpAppliance.Dhcp.Configuration;
using ZtpAppliance.Dhcp.Wire;
using ZtpAppliance.Platform;

namespace ZtpAppliance.Dhcp.Decisions;

/// <summary>The server's DUID: the stored one, with whatever parts <c>server-id</c> sets.</summary>
/// <param name="Stored">What the store has kept since the first start.</param>
/// <param name="Fresh">What was made at this start, for <c>persist: false</c>.</param>
internal sealed record ServerIdentity(Identifier Stored, Identifier Fresh)
{
    /// <summary>ISC's number, which is what Kea takes when none is set.</summary>
    private const uint DefaultEnterprise = 2495;

    private static readonly DateTimeOffset Epoch = new(2000, 1, 1, 0, 0, 0, TimeSpan.Zero);
    private static readonly ServerIdSettings Unset = new();

    /// <summary>A new DUID-LLT (RFC 8415 section 11.2).</summary>
    public static Identifier Create(MacAddress mac, DateTimeOffset time) =>
        new([0, 1, 0, Message4.Ethernet, .. BigEndian((uint)(time - Epoch).TotalSeconds), .. mac.ToBytes()]);

    public Identifier For(ServerIdSettings settings)
    {
        if (settings == Unset)
        {
            return Stored;
        }

        var seed = (settings.Persist ? Stored : Fresh).Span;
        var id = settings.Identifier.IsEmpty ? seed[Math.Max(0, seed.Length - MacAddress.Length)..] : settings.Identifier.Span;
        var hardware = BigEndian(settings.HardwareType == 0 ? Message4.Ethernet : settings.HardwareType).AsSpan(2);
        var time = settings.Time == 0 && seed is [0, (byte)DuidType.LinkLayerTime, _, _, _, _, _, _, ..]
            ? seed[4..8]
            : BigEndian(settings.Time);
        var enterprise = BigEndian(settings.EnterpriseId == 0 ? DefaultEnterprise : settings.EnterpriseId);
        return new(settings.Type switch
        {
            DuidType.LinkLayerTime => [0, (byte)settings.Type, .. hardware, .. time, .. id],
            DuidType.LinkLayer => [0, (byte)settings.Type, .. hardware, .. id],
            _ => [0, (byte)settings.Type, .. enterprise, .. id],
        });
    }

    private static byte[] BigEndian(uint number)
    {
        var bytes = new byte[4];
        BinaryPrimitives.WriteUInt32BigEndian(bytes, number);
        return bytes;
    }
}
