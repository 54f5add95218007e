using System.Net.Sockets;
using System.Text;
using System.Text.Json.Nodes;

namespace ZtpAppliance.Appliance.Tests.Kea;

/// <summary>A client of a Kea control socket. In the JSON given to it, a backtick stands for a double quote.</summary>
internal sealed class KeaControl(string path)
{
    public static string Json(string text) => text.Replace('`', '"');

    public Task<JsonNode> Send(string command, string? arguments = null) =>
        SendRaw($"{{`command`: `{command}`{(arguments is null ? "" : $", `arguments`: {arguments}")}}}");

    /// <summary>The arguments of the reply to a command that must succeed.</summary>
    public async Task<JsonNode> Do(string command, string? arguments = null)
    {
        var reply = await Send(command, arguments);
        Assert.True((int)reply["result"]! == 0, $"{command}: {reply}");
        return reply["arguments"] ?? new JsonObject();
    }

    /// <summary>The text of the reply to a command that must end with this result.</summary>
    public async Task<string> Fail(string command, string? arguments, int result = 1)
    {
        var reply = await Send(command, arguments);
        Assert.True((int)reply["result"]! == result, $"{command}: {reply}");
        return (string)reply["text"]!;
    }

    public async Task<JsonNode> SendRaw(string request)
    {
        using var socket = new Socket(AddressFamily.Unix, SocketType.Stream, ProtocolType.Unspecified);
        await socket.ConnectAsync(new UnixDomainSocketEndPoint(path));
        await using var stream = new NetworkStream(socket);
        await stream.WriteAsync(Encoding.UTF8.GetBytes(Json(request)));
        return (await JsonNode.ParseAsync(stream))!;
    }
}
