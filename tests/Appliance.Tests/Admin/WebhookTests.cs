using System.Net;
using System.Net.Sockets;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json.Nodes;
using ZtpAppliance.Appliance.Tests.Rig;
using ZtpAppliance.Lab;

namespace ZtpAppliance.Appliance.Tests.Admin;

public sealed class WebhookTests
{
    private static readonly (string, string) OneSwitch = ("MT1/profile.yaml", "hostname: leaf-01\n");

    [Fact]
    public async Task An_event_is_signed_and_sent_again_until_the_receiver_takes_it()
    {
        await using var appliance = await AdminRig.Serving("", OneSwitch);
        using var receiver = await Listen(appliance, 9000);
        appliance.Configure(
            "webhooks: [{url: \"http://127.0.0.1:9000/private-path\", secret: whsec_c2VjcmV0, states: [provisioned]}]");
        await appliance.Server.WaitForText("in force");
        await appliance.Provision("MT1");

        var (first, _) = await Receive(receiver, 503);
        await Eventually.True(async () =>
            (await appliance.Api("health")).Text.Contains("it answered 503", StringComparison.Ordinal), () => "a warning");
        var (headers, body) = await Receive(receiver, 204);

        var signed = Encoding.UTF8.GetBytes($"{headers["webhook-id"]}.{headers["webhook-timestamp"]}.{body}");
        Assert.Equal($"v1,{Convert.ToBase64String(HMACSHA256.HashData("secret"u8, signed))}", headers["webhook-signature"]);
        Assert.Equal(first["webhook-id"], headers["webhook-id"]);
        var news = JsonNode.Parse(body)!;
        Assert.Equal(("switch.provisioned", "leaf-01 (MT1): provisioned."), ((string?)news["type"], (string?)news["text"]));
        await Eventually.True(
            async () => (await appliance.Api("/metrics")).Text.Contains(
                """events_total{result="delivered"} 1""", StringComparison.Ordinal), () => "the count");
        Assert.Empty((await appliance.Api("health")).Json["warnings"]!.AsArray());
        Assert.DoesNotContain("private-path", appliance.Server.Printed, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_receiver_that_never_answers_holds_up_neither_the_switch_nor_another_receiver()
    {
        await using var appliance = await AdminRig.Serving(
            "webhooks: [{url: \"http://127.0.0.1:9000\", secret: a}, {url: \"http://127.0.0.1:9001\", secret: b}]", OneSwitch);
        using var silent = await Listen(appliance, 9000);
        using var other = await Listen(appliance, 9001);

        await appliance.Provision("MT1");

        // The first is refused for good, and so is not sent again.
        List<string?> states = [];
        foreach (var status in new[] { 400, 200, 200 })
        {
            states.Add((string?)JsonNode.Parse((await Receive(other, status)).Body)!["to"]);
        }

        Assert.Equal(["provisioning", "delivered", "provisioned"], states);
    }

    private static Task<TcpListener> Listen(TestAppliance appliance, int port) => appliance.Host.Inside(() =>
    {
        var listener = new TcpListener(IPAddress.Loopback, port);
        listener.Start();
        return listener;
    });

    private static async Task<(Dictionary<string, string> Headers, string Body)> Receive(TcpListener listener, int status)
    {
        using var client = await listener.AcceptTcpClientAsync().WaitAsync(Eventually.Limit);
        using var reader = new StreamReader(client.GetStream());
        Assert.StartsWith("POST /", await reader.ReadLineAsync(), StringComparison.Ordinal);
        Dictionary<string, string> headers = [];
        while ((await reader.ReadLineAsync())?.Split(": ", 2) is [var name, var value])
        {
            headers[name] = value;
        }

        var body = new char[int.Parse(headers["Content-Length"], null)];
        await reader.ReadBlockAsync(body);
        await client.GetStream().WriteAsync(
            Encoding.ASCII.GetBytes($"HTTP/1.1 {status} X\r\nContent-Length: 0\r\nConnection: close\r\n\r\n"));
        return (headers, new(body));
    }
}
