using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using ZtpAppliance.Platform;

namespace ZtpAppliance.Clients;

/// <summary>Clients that arrive on a fixed schedule, whether or not earlier ones were served, and never ask twice.</summary>
internal sealed class Crowd(Messages messages, int first, int rate, int seconds) : IDisposable
{
    private const int SocketLevel = 1;
    private const int ForceReceiveBuffer = 33;

    /// <summary>Once the last client has arrived, this much silence means that the rest are lost.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(3);

    private readonly Socket _socket = new(AddressFamily.InterNetwork, SocketType.Dgram, ProtocolType.Udp);
    private readonly DatagramBatch _incoming = new();
    private readonly DatagramBatch _outgoing = new();
    private readonly Stopwatch _clock = new();
    private readonly TimeSpan[] _arrivals = new TimeSpan[rate * seconds];
    private readonly List<TimeSpan> _waits = new(rate * seconds);
    private int _arrived;
    private int _servedInTime;

    /// <returns>The rate counts only the leases that came before the time was up.</returns>
    public (int LeasesPerSecond, TimeSpan P99, int Lost) Run()
    {
        _socket.SetRawSocketOption(SocketLevel, ForceReceiveBuffer, BitConverter.GetBytes(16 << 20));
        _socket.Bind(new IPEndPoint(new IPAddress(messages.Relay), Messages.Port));
        _clock.Start();
        for (var lastBusy = TimeSpan.Zero; _waits.Count < _arrivals.Length && _clock.Elapsed - lastBusy < Patience;)
        {
            var busiest = Math.Max(Arrive(), Listen());
            Flush();
            lastBusy = busiest > 0 || _arrived < _arrivals.Length ? _clock.Elapsed : lastBusy;
            if (busiest < DatagramBatch.Capacity)
            {
                Thread.Sleep(1);
            }
        }

        _waits.Sort();
        return (_servedInTime / seconds, _waits.ElementAtOrDefault(_waits.Count * 99 / 100), _arrivals.Length - _waits.Count);
    }

    public void Dispose() => _socket.Dispose();

    private int Arrive()
    {
        var now = _clock.Elapsed;
        var due = Math.Min((int)Math.Min(now.TotalSeconds * rate, _arrivals.Length) - _arrived, DatagramBatch.Capacity);
        for (var i = 0; i < due; i++)
        {
            _arrivals[_arrived] = now;
            Send(messages.Discover(first + _arrived++));
        }

        return due;
    }

    private int Listen()
    {
        var total = 0;
        for (int count; (count = _incoming.Receive(_socket)) > 0; total += count)
        {
            for (var i = 0; i < count; i++)
            {
                Hear(_incoming[i].Payload);
            }
        }

        return total;
    }

    private void Hear(ReadOnlySpan<byte> reply)
    {
        var (index, now) = (Messages.ClientOf(reply) - first, _clock.Elapsed);
        switch (Messages.TypeOf(reply))
        {
            case var _ when index < 0 || index >= _arrived:
                break;
            case Messages.Offer:
                Send(messages.Request(reply));
                break;
            case Messages.Ack:
                _waits.Add(now - _arrivals[index]);
                _servedInTime += now.TotalSeconds <= seconds ? 1 : 0;
                break;
        }
    }

    private void Send(ReadOnlySpan<byte> message)
    {
        _outgoing.Add(message, messages.Relay, messages.Server, Messages.Port);
        if (_outgoing.Count == DatagramBatch.Capacity)
        {
            Flush();
        }
    }

    private void Flush() => _outgoing.Send(_socket, static (_, why) => throw new IOException($"A message could not be sent: {why}"));
}
