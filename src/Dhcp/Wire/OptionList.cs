using System.Buffers.Binary;
using System.Collections;
using System.Runtime.InteropServices;
using System.Text;
using ZtpAppliance.Dhcp.Addressing;

namespace ZtpAppliance.Dhcp.Wire;

/// <summary>An option's code and payload, without the length.</summary>
public readonly record struct RawOption(int Code, ReadOnlyMemory<byte> Data);

/// <summary>The options of a message, or the sub-options of an option, in wire order.</summary>
public sealed class OptionList : IReadOnlyList<RawOption>
{
    private const int UsualCount = 8;

    private readonly List<RawOption> _options = new(UsualCount);

    public int Count => _options.Count;

    public ReadOnlySpan<RawOption> Span => CollectionsMarshal.AsSpan(_options);

    public RawOption this[int index] => _options[index];

    /// <summary>The payload of the first option with this code; null if there is none.</summary>
    public ReadOnlyMemory<byte>? Find(int code) =>
        IndexOf(code) is >= 0 and var index ? _options[index].Data : default(ReadOnlyMemory<byte>?);

    /// <summary>The payload of the first option with this code; empty if there is none.</summary>
    public ReadOnlyMemory<byte> Bytes(int code) => Find(code).GetValueOrDefault();

    public bool Contains(int code) => IndexOf(code) >= 0;

    /// <summary>
    /// The payload as UTF-8, less the trailing NULs that some clients add (RFC 2132 section 2); null if that leaves nothing.
    /// </summary>
    public string? Text(int code) =>
        Bytes(code).Span.TrimEnd((byte)0) is { IsEmpty: false } text ? Encoding.UTF8.GetString(text) : null;

    /// <summary>A payload of one, two or four bytes as a number; null for any other.</summary>
    public uint? Number(int code) => Bytes(code).Span switch
    {
        [var only] => only,
        { Length: 2 } bytes => BinaryPrimitives.ReadUInt16BigEndian(bytes),
        { Length: 4 } bytes => BinaryPrimitives.ReadUInt32BigEndian(bytes),
        _ => null,
    };

    /// <summary>A payload of exactly four bytes as an address; null for any other.</summary>
    public Address? Address4(int code) => Bytes(code).Span is { Length: 4 } bytes ? Address.From(bytes) : null;

    public void Add(int code, ReadOnlyMemory<byte> data) => _options.Add(new(code, data));

    public void Add(int code, string text) => Add(code, Encoding.UTF8.GetBytes(text));

    public void Add(int code, Address address) => Add(code, address.ToBytes());

    public void AddUInt16(int code, ushort value) => Add(code, new[] { (byte)(value >> 8), (byte)value });

    /// <summary>Replaces the first option with this code where it stands, or adds one.</summary>
    public void Set(int code, ReadOnlyMemory<byte> data)
    {
        if (IndexOf(code) is >= 0 and var index)
        {
            _options[index] = new(code, data);
        }
        else
        {
            Add(code, data);
        }
    }

    /// <summary>Removes every option with this code.</summary>
    public void Remove(int code)
    {
        while (IndexOf(code) is >= 0 and var index)
        {
            _options.RemoveAt(index);
        }
    }

    public IEnumerator<RawOption> GetEnumerator() => _options.GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    private int IndexOf(int code)
    {
        var options = Span;
        for (var i = 0; i < options.Length; i++)
        {
            if (options[i].Code == code)
            {
                return i;
            }
        }

        return -1;
    }
}
