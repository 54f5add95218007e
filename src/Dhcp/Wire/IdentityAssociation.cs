using System.Buffers.Binary;
using System.Text;
using ZtpAppliance.Dhcp.Addressing;

namespace ZtpAppliance.Dhcp.Wire;

/// <summary>RFC 8415 section 21.13.</summary>
public enum StatusCode : ushort
{
    Success = 0,
    UnspecFail = 1,
    NoAddrsAvail = 2,
    NoBinding = 3,
    NotOnLink = 4,
    UseMulticast = 5,
    NoPrefixAvail = 6,
}

/// <summary>The Status Code option.</summary>
public sealed record Status(StatusCode Code, string Text)
{
    /// <summary>Null if the payload is too short to hold a code.</summary>
    public static Status? TryParse(ReadOnlySpan<byte> data) =>
        data.Length < 2 ? null : new((StatusCode)BinaryPrimitives.ReadUInt16BigEndian(data), Encoding.UTF8.GetString(data[2..]));

    public byte[] Encode() => [(byte)((int)Code >> 8), (byte)Code, .. Encoding.UTF8.GetBytes(Text)];
}

/// <summary>An IA Address or IA Prefix option (RFC 8415 sections 21.6 and 21.22). An address has a prefix length of 128.</summary>
/// <param name="Options">Its own options, still encoded.</param>
public readonly record struct IaEntry(
    Address Address,
    uint PreferredLifetime = 0,
    uint ValidLifetime = 0,
    byte PrefixLength = 128,
    ReadOnlyMemory<byte> Options = default);

/// <summary>An IA_NA or IA_PD option (RFC 8415 sections 21.4 and 21.21).</summary>
/// <param name="Code"><see cref="Code6.IaNa"/> or <see cref="Code6.IaPd"/>.</param>
public sealed record IdentityAssociation(int Code, uint Iaid)
{
    private const int HeaderLength = 12;
    private const int AddressLength = 24;
    private const int PrefixLength = 25;

    public uint T1 { get; set; }

    public uint T2 { get; set; }

    public List<IaEntry> Entries { get; init; } = [];

    public Status? Status { get; set; }

    public bool IsPrefix => Code == Code6.IaPd;

    /// <summary>Null if the option is of another kind, or malformed.</summary>
    public static IdentityAssociation? TryParse(RawOption option)
    {
        if (option.Code is not (Code6.IaNa or Code6.IaPd) || option.Data.Length < HeaderLength)
        {
            return null;
        }

        var bytes = option.Data.Span;
        var association = new IdentityAssociation(option.Code, Number(bytes)) { T1 = Number(bytes[4..]), T2 = Number(bytes[8..]) };
        var run = option.Data[HeaderLength..];
        while (Tlv.TryTake(Family.V6, ref run, out var inner))
        {
            if (!association.TryAdd(inner))
            {
                return null;
            }
        }

        return run.IsEmpty ? association : null;
    }

    public byte[] Encode()
    {
        OptionList options = [];
        foreach (var entry in Entries)
        {
            var data = new byte[(IsPrefix ? PrefixLength : AddressLength) + entry.Options.Length];
            var lifetimes = data.AsSpan(IsPrefix ? 0 : 16);
            BinaryPrimitives.WriteUInt32BigEndian(lifetimes, entry.PreferredLifetime);
            BinaryPrimitives.WriteUInt32BigEndian(lifetimes[4..], entry.ValidLifetime);
            entry.Address.CopyTo(data.AsSpan(IsPrefix ? 9 : 0));
            if (IsPrefix)
            {
                data[8] = entry.PrefixLength;
            }

            entry.Options.CopyTo(data.AsMemory(data.Length - entry.Options.Length));
            options.Add(IsPrefix ? Code6.IaPrefix : Code6.IaAddress, data);
        }

        if (Status is not null)
        {
            options.Add(Code6.StatusCode, Status.Encode());
        }

        var bytes = Tlv.Write(Family.V6, options, HeaderLength);
        BinaryPrimitives.WriteUInt32BigEndian(bytes, Iaid);
        BinaryPrimitives.WriteUInt32BigEndian(bytes.AsSpan(4), T1);
        BinaryPrimitives.WriteUInt32BigEndian(bytes.AsSpan(8), T2);
        return bytes;
    }

    private static uint Number(ReadOnlySpan<byte> bytes) => BinaryPrimitives.ReadUInt32BigEndian(bytes);

    private bool TryAdd(RawOption option)
    {
        var data = option.Data.Span;
        switch (option.Code)
        {
            case Code6.IaAddress when !IsPrefix:
                if (data.Length < AddressLength)
                {
                    return false;
                }

                Entries.Add(new(Address.From(data[..16]), Number(data[16..]), Number(data[20..]), 128, option.Data[AddressLength..]));
                return true;
            case Code6.IaPrefix when IsPrefix:
                if (data.Length < PrefixLength || data[8] > 128)
                {
                    return false;
                }

                var prefix = Address.From(data[9..PrefixLength]);
                Entries.Add(new(prefix, Number(data), Number(data[4..]), data[8], option.Data[PrefixLength..]));
                return true;
            case Code6.StatusCode:
                Status = Status.TryParse(data);
                return Status is not null;
            default:
                return true;
        }
    }
}
