using System.Buffers;
using System.Net.Sockets;
using System.Text.Json;
using ZtpAppliance.Admin.Api;
using ZtpAppliance.Admin.Hosting;
using ZtpAppliance.Admin.Kea.Commands;
using ZtpAppliance.Admin.Kea.Operations;
using ZtpAppliance.Dhcp.Addressing;
using ZtpAppliance.Platform;

namespace ZtpAppliance.Admin.Kea.Channels;

/// <summary>
/// Kea's <c>control-socket</c>: one command and one bare reply on each connection. The file's mode says who may connect.
/// </summary>
internal sealed class ControlSocket : IDisposable
{
    internal const int MaxConnections = 16;

    /// <summary>As in Kea, for a command to arrive.</summary>
    private static readonly TimeSpan RequestLimit = TimeSpan.FromSeconds(10);

    private static readonly TimeSpan ReplyLimit = TimeSpan.FromMinutes(5);
    private static readonly TimeSpan AcceptPause = TimeSpan.FromMilliseconds(100);

    private readonly SocketFile _file;
    private readonly Socket _listener;
    private readonly Family _family;
    private readonly KeaCommands _commands;

    /// <exception cref="SocketException">Another process has the path, or it cannot be made.</exception>
    public ControlSocket(string path, Family family, KeaCommands commands)
    {
        (_family, _commands) = (family, commands);
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        _file = new(path);
        try
        {
            _listener = _file.Bind();
            _listener.Listen();
        }
        catch
        {
            _file.Dispose();
            throw;
        }

        for (var i = 0; i < MaxConnections; i++)
        {
            _ = Task.Run(Serve);
        }
    }

    /// <summary>Stops accepting. A command that has arrived, such as the one that moved this socket, is still answered.</summary>
    public void Dispose()
    {
        _listener.Dispose();
        _file.Dispose();
    }

    // A client keeps its end open while it waits, so the request ends where its JSON does.
    private static async Task<ReadOnlyMemory<byte>> ReadRequest(NetworkStream stream)
    {
        using var limit = new CancellationTokenSource(RequestLimit);
        var (received, scanned) = (new ArrayBufferWriter<byte>(), 0);
        var state = new JsonReaderState(new() { CommentHandling = JsonCommentHandling.Skip, AllowTrailingCommas = true });
        while (await stream.ReadAsync(received.GetMemory(64 * 1024), limit.Token) is > 0 and var count)
        {
            received.Advance(count);
            if (received.WrittenCount > Listeners.MaxBodyBytes)
            {
                throw ApiException.BadRequest($"The command is larger than {Listeners.MaxBodyBytes >> 20} MiB.");
            }

            if (IsComplete(received.WrittenSpan, ref scanned, ref state))
            {
                break;
            }
        }

        return received.WrittenMemory;
    }

    private static bool IsComplete(ReadOnlySpan<byte> received, ref int scanned, ref JsonReaderState state)
    {
        var reader = new Utf8JsonReader(received[scanned..], isFinalBlock: false, state);
        try
        {
            while (reader.Read())
            {
                if (reader is { CurrentDepth: 0, TokenType: not (JsonTokenType.StartObject or JsonTokenType.StartArray) })
                {
                    return true;
                }
            }
        }
        catch (JsonException)
        {
            // More bytes will not mend it, and the parser says what is wrong.
            return true;
        }

        (scanned, state) = (scanned + (int)reader.BytesConsumed, reader.CurrentState);
        return false;
    }

    private async Task Serve()
    {
        while (!_listener.SafeHandle.IsClosed)
        {
            try
            {
                await using var stream = new NetworkStream(await _listener.AcceptAsync(), ownsSocket: true);
                var reply = await Run(stream);
                using var limit = new CancellationTokenSource(ReplyLimit);
                await using var hangUp = limit.Token.Register(stream.Close);
                await using var json = new Utf8JsonWriter(stream, KeaJson.Style);
                await reply.WriteTo(json, limit.Token);
            }
            catch (Exception e) when (e is IOException or SocketException or ObjectDisposedException or OperationCanceledException)
            {
                // The client went away, or the listener did. The pause is for a process that has run out of descriptors.
                await Task.Delay(AcceptPause);
            }
        }
    }

    private async Task<Reply> Run(NetworkStream stream)
    {
        try
        {
            return await _commands.Run(_family, Arguments.Parse((await ReadRequest(stream)).Span), PeerUser.NameOf(stream.Socket));
        }
        catch (ApiException e)
        {
            return new(Result.Error, e.Message);
        }
        catch (OperationCanceledException)
        {
            return new(Result.Error, $"The command was not complete after {RequestLimit.TotalSeconds} seconds.");
        }
    }
}
