using System.Buffers.Binary;
using System.Net;
using System.Net.Sockets;
using ZtpAppliance.Dhcp.Addressing;
using ZtpAppliance.Dhcp.Configuration;
using ZtpAppliance.Platform;

namespace ZtpAppliance.Dhcp.Sockets;

/// <summary>
/// Sends router advertisements on one link (RFC 4861 section 6.2). DHCPv6 gives an address but no prefix, so without them
/// a client cannot reach even its neighbours.
/// </summary>
internal sealed class RouterAdvertiser : IDisposable
{
    /// <summary>As many as fit the smallest IPv6 packet.</summary>
    public const int MaxPrefixes = 32;

    private const int Icmp6 = 58;
    private const int TypeFilter = 1;
    private const byte Solicitation = 133;
    private const byte Advertisement = 134;
    private const byte ManagedAndOther = 0xc0;
    private const byte OnLinkOnly = 0x80;
    private const uint PrefixSeconds = 24 * 60 * 60;
    private const int MaxRouterSeconds = 9000;
    private const int InitialCount = 3;

    private static readonly TimeSpan InitialInterval = TimeSpan.FromSeconds(16);
    private static readonly TimeSpan MinSpacing = TimeSpan.FromSeconds(3);
    private static readonly Address AllRouters = Address.Parse("ff02::2");
    private static readonly IPEndPoint AllNodes = new(IPAddress.Parse("ff02::1"), 0);

    private readonly Socket _socket = new(AddressFamily.InterNetworkV6, SocketType.Raw, ProtocolType.IcmpV6) { Blocking = false };
    private readonly Poller _poller;
    private readonly Func<TimeSpan> _clock;
    private byte[] _packet = [];
    private TimeSpan _interval;
    private TimeSpan _earliest;
    private int _sent;

    public RouterAdvertiser(WantedLink wanted, Poller poller, Func<TimeSpan> clock)
    {
        (_poller, _clock) = (poller, clock);
        var blocked = Enumerable.Repeat(byte.MaxValue, 32).ToArray();
        blocked[Solicitation / 8] ^= 1 << (Solicitation % 8);
        _socket.SetRawSocketOption(Icmp6, TypeFilter, blocked);

        // Hosts believe only what cannot have passed a router. This machine must not take its own word.
        _socket.SetSocketOption(SocketOptionLevel.IPv6, SocketOptionName.MulticastTimeToLive, 255);
        _socket.SetSocketOption(SocketOptionLevel.IPv6, SocketOptionName.MulticastLoopback, false);
        SocketOpener.Confine(_socket, wanted.Link);
        SocketOpener.Join(_socket, wanted.Link, AllRouters);
        poller.Watch(_socket.SafeHandle, ReadSolicitation);
    }

    public TimeSpan NextDeadline { get; private set; }

    /// <summary>Sets what is advertised. A change is announced at once.</summary>
    public void Advertise(RouterAdvertisementSettings settings, IEnumerable<Prefix> prefixes, MacAddress? mac)
    {
        var header = new byte[16];
        (header[0], header[5]) = (Advertisement, ManagedAndOther);
        var routerSeconds = settings.DefaultRoute ? Math.Min(3 * settings.Interval.TotalSeconds, MaxRouterSeconds) : 0;
        BinaryPrimitives.WriteUInt16BigEndian(header.AsSpan(6), (ushort)routerSeconds);
        byte[] source = mac is { } ours ? [1, 1, .. ours.ToBytes()] : [];
        byte[] packet = [.. header, .. source, .. prefixes.Take(MaxPrefixes).SelectMany(PrefixInformation)];
        if (!packet.AsSpan().SequenceEqual(_packet) || settings.Interval != _interval)
        {
            (_packet, _interval, _sent, NextDeadline) = (packet, settings.Interval, 0, _earliest);
        }
    }

    public void Tick()
    {
        var now = _clock();
        if (now < NextDeadline)
        {
            return;
        }

        // A random interval keeps the routers of a link from falling into step (RFC 4861 section 6.2.4).
        var wait = _interval * (1 - (Random.Shared.NextDouble() * 2 / 3));
        wait = ++_sent < InitialCount && wait > InitialInterval ? InitialInterval : wait;
        (_earliest, NextDeadline) = (now + MinSpacing, now + (wait > MinSpacing ? wait : MinSpacing));
        try
        {
            _socket.SendTo(_packet, AllNodes);
        }
        catch (SocketException)
        {
            // The link has just gone down, or is full.
            NextDeadline = _earliest;
        }
    }

    public void Dispose()
    {
        _poller.Forget(_socket.SafeHandle);
        _socket.Dispose();
    }

    // RFC 4861 section 4.6.2. The autonomous flag is clear, so hosts make no addresses of their own.
    private static byte[] PrefixInformation(Prefix prefix)
    {
        var option = new byte[32];
        (option[0], option[1], option[2], option[3]) = (3, 4, (byte)prefix.Length, OnLinkOnly);
        BinaryPrimitives.WriteUInt32BigEndian(option.AsSpan(4), PrefixSeconds);
        BinaryPrimitives.WriteUInt32BigEndian(option.AsSpan(8), PrefixSeconds);
        prefix.First.CopyTo(option.AsSpan(16));
        return option;
    }

    private void ReadSolicitation()
    {
        Span<byte> packet = stackalloc byte[128];
        if (_socket.Receive(packet, SocketFlags.None, out _) > 0 && packet[0] == Solicitation)
        {
            NextDeadline = _earliest;
        }
    }
}
