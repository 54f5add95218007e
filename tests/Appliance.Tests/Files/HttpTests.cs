using System.Net;
using System.Net.Http.Headers;
using System.Net.Sockets;
using System.Text;
using ZtpAppliance.Appliance.Tests.Rig;
using ZtpAppliance.Lab;

namespace ZtpAppliance.Appliance.Tests.Files;

/// <summary>One appliance with no DHCP, as behind another server.</summary>
public sealed class HttpFixture : IAsyncLifetime
{
    public const string Startup = "- set:\n    system:\n      timezone: Etc/UTC\n";
    public const long HugeLength = 5L * 1024 * 1024 * 1024;

    internal TestAppliance Appliance { get; private set; } = null!;

    internal byte[] Image { get; } = new byte[48 * 1024 * 1024];

    public async Task InitializeAsync()
    {
        Appliance = await TestAppliance.Create();
        var site = Appliance.Site;
        new Random(2).NextBytes(Image);
        Array.ForEach(["plain", "replaced", "truncated", "rewritten"], name => site.Write($"images/{name}.bin", Image));
        using (var huge = File.Create(site["images/huge.bin"]))
        {
            huge.Position = HugeLength - 3;
            huge.Write("end"u8);
        }

        site.Write("secret.txt", "secret");
        site.Write("profiles/GOOD1/startup.yaml", Startup);
        site.Write("profiles/GOOD1/profile.yaml", "vars: {password: secret}\n");
        site.Write("profiles/GOOD1/empty.bin", []);
        site.Write("profiles/OTHER/startup.yaml", "# secret\n" + Startup);
        site.Write("profiles/BROKEN/profile.yaml", "hostnmae: x\n");
        File.CreateSymbolicLink(site["images/link.bin"], site["secret.txt"]);
        File.CreateSymbolicLink(site["images/token.bin"], site["state/admin.token"]);
        await Appliance.Serve();
    }

    public async Task DisposeAsync() => await Appliance.DisposeAsync();
}

public sealed class HttpTests(HttpFixture fixture) : IClassFixture<HttpFixture>
{
    private const string Root = "http://127.0.0.1";

    private TestAppliance Appliance => fixture.Appliance;

    [Theory]
    [InlineData("bytes=0-0", 0, 1)]
    [InlineData("bytes=1000-20000000", 1000, 19_999_001)]
    [InlineData("bytes=50331000-", 50_331_000, 648)]
    [InlineData("bytes=-10", 50_331_638, 10)]
    [InlineData("bytes=50331640-99999999999", 50_331_640, 8)]
    public async Task A_range_gives_exactly_those_bytes(string range, int offset, int length)
    {
        using var response = await Send("/images/plain.bin", ("Range", range));

        Assert.Equal(HttpStatusCode.PartialContent, response.StatusCode);
        Assert.Equal(new ContentRangeHeaderValue(offset, offset + length - 1, fixture.Image.Length), response.Content.Headers.ContentRange);
        Assert.Equal(fixture.Image[offset..(offset + length)], await response.Content.ReadAsByteArrayAsync());
    }

    [Fact]
    public async Task A_range_beyond_the_end_is_refused_and_one_for_another_version_gives_the_whole_file()
    {
        using var beyond = await Send("/images/plain.bin", ("Range", "bytes=50331648-"));
        using var stale = await Send("/GOOD1/startup.yaml", ("Range", "bytes=3-"), ("If-Range", "\"older\""));

        Assert.Equal(HttpStatusCode.RequestedRangeNotSatisfiable, beyond.StatusCode);
        Assert.Equal((HttpStatusCode.OK, HttpFixture.Startup), (stale.StatusCode, await stale.Content.ReadAsStringAsync()));
    }

    [Fact]
    public async Task Lengths_and_offsets_go_beyond_32_bits()
    {
        var head = (await Appliance.Host.Run("curl", "--silent", "--head", $"{Root}/images/huge.bin")).Checked();
        using var tail = await Send("/images/huge.bin", ("Range", $"bytes={HttpFixture.HugeLength - 20_000_000}-"));

        Assert.Contains($"Content-Length: {HttpFixture.HugeLength}\r\n", head, StringComparison.Ordinal);
        Assert.Equal(new string('\0', 20_000_000 - 3) + "end", await tail.Content.ReadAsStringAsync());
    }

    [Fact]
    public async Task One_connection_carries_images_and_small_files_in_turn_over_either_family()
    {
        using var folder = new TempFolder();
        string[] paths = ["images/plain.bin", "GOOD1/startup.yaml", "GOOD1/empty.bin", "images/plain.bin"];

        var connects = await Appliance.Host.Run(
            [
                "curl",
                "--silent",
                "--globoff",
                "--write-out",
                "%{num_connects}",
                .. paths.SelectMany((path, i) => new[] { "-o", folder[$"{i}"], $"http://[::1]/{path}" }),
            ]);

        Assert.Equal("1000", connects.Checked());
        Assert.Equal(HttpFixture.Startup, await File.ReadAllTextAsync(folder["1"]));
        Assert.Equal(fixture.Image, await File.ReadAllBytesAsync(folder["0"]));
        Assert.Equal(fixture.Image, await File.ReadAllBytesAsync(folder["3"]));
    }

    [Theory]
    [InlineData("replaced")]
    [InlineData("truncated")]
    [InlineData("rewritten")]
    public async Task An_image_that_changes_during_a_download_arrives_as_it_was_or_not_at_all(string change)
    {
        var path = Appliance.Site[$"images/{change}.bin"];
        using var response = await Send($"/images/{change}.bin");
        using var body = await response.Content.ReadAsStreamAsync();
        var received = new byte[fixture.Image.Length];
        await body.ReadExactlyAsync(received.AsMemory(0, 1000));

        if (change == "replaced")
        {
            File.Move(Appliance.Site.Write("images/.new", "new"), path, overwrite: true);
            await body.ReadExactlyAsync(received.AsMemory(1000));
            Assert.Equal(fixture.Image, received);
        }
        else
        {
            var command = change == "truncated"
                ? $"truncate -s 30M {path}"
                : $"dd if=/dev/zero of={path} bs=1M seek=30 count=1 conv=notrunc";
            (await Child.Run(command.Split(' '))).Checked();
            await Assert.ThrowsAnyAsync<IOException>(async () => await body.ReadExactlyAsync(received.AsMemory(1000)));
        }
    }

    [Theory]
    [InlineData("/onie-installer")]
    [InlineData("/healthz")]
    [InlineData("/metrics")]
    [InlineData("/api/v1/switches")]
    [InlineData("/ztp.yaml")]
    [InlineData("/profile.yaml")]
    [InlineData("/PROFILE.YML")]
    [InlineData("/GOOD1/profile.yaml")]
    [InlineData("/GOOD1/profile.yaml.")]
    [InlineData("/state/admin.token")]
    [InlineData("/state/ztp.db")]
    [InlineData("/../secret.txt")]
    [InlineData("/images/../secret.txt")]
    [InlineData("/images/../state/admin.token")]
    [InlineData("/images/..%2fsecret.txt")]
    [InlineData("/images/%2e%2e/secret.txt")]
    [InlineData("/images/%252e%252e%252fsecret.txt")]
    [InlineData("/images/..\\secret.txt")]
    [InlineData("/GOOD1/..%2fOTHER%2fstartup.yaml")]
    [InlineData("/images//etc/passwd")]
    [InlineData("/images/link.bin")]
    [InlineData("/images/token.bin")]
    public async Task No_path_encoding_or_link_leads_to_anything_else(string path)
    {
        var http =
            await Appliance.Host.Run("curl", "--silent", "--path-as-is", "--include", "--header", "SERIAL-NUMBER: GOOD1", Root + path);
        var tftp = await Appliance.Host.Run("curl", "--silent", "--path-as-is", $"tftp://127.0.0.1{path}");

        Assert.StartsWith("HTTP/1.1 404 ", http.Checked(), StringComparison.Ordinal);
        Assert.Equal("", tftp.Output);
        Assert.NotEqual(0, tftp.ExitCode);
    }

    [Fact]
    public async Task A_broken_profile_holds_only_its_own_switch()
    {
        using var broken = await Send("/ztp.json", ("SERIAL-NUMBER", "BROKEN"));
        using var good = await Send("/ztp.json", ("SERIAL-NUMBER", "good1"));

        Assert.Equal((HttpStatusCode.NotFound, HttpStatusCode.OK), (broken.StatusCode, good.StatusCode));
        Assert.Contains("profile.yaml:1", (string?)(await Appliance.WaitForState("BROKEN", "waiting"))["reason"], StringComparison.Ordinal);
    }

    [Fact]
    public async Task Hostile_headers_reach_no_URL_log_line_or_listing()
    {
        var answer = await Raw(
            "GET /ztp.json HTTP/1.0\r\nHost: evil.example\r\nSERIAL-NUMBER: OTHER\r\nPRODUCT-NAME: ../\u001b[2J$(x)\u00ff\r\n\r\n");
        var escaped = await Raw("GET /startup.yaml HTTP/1.0\r\nSERIAL-NUMBER: ../profiles/OTHER\r\n\r\n");

        Assert.Contains("\"http://127.0.0.1/runs/", answer, StringComparison.Ordinal);
        Assert.StartsWith("HTTP/1.1 404 ", escaped, StringComparison.Ordinal);
        Assert.Matches("^[A-Za-z0-9_]+$", (string?)(await Appliance.WaitForState("OTHER", "provisioning"))["product"]);
        Assert.DoesNotContain('\u001b', Appliance.Server.Printed);
    }

    [Fact]
    public async Task Oversized_headers_and_bodies_and_other_methods_are_refused()
    {
        Assert.StartsWith("HTTP/1.1 431 ", await Raw($"GET / HTTP/1.0\r\nX: {new string('x', 20_000)}\r\n\r\n"), StringComparison.Ordinal);
        Assert.StartsWith(
            "HTTP/1.1 413 ",
            await Raw("POST /runs/x/ztp-report HTTP/1.0\r\nContent-Length: 999999999\r\n\r\n"),
            StringComparison.Ordinal);
        Assert.StartsWith(
            "HTTP/1.1 404 ", await Raw("POST /runs/x/ztp-report HTTP/1.0\r\nContent-Length: 0\r\n\r\n"), StringComparison.Ordinal);
        Assert.StartsWith("HTTP/1.1 405 ", await Raw("DELETE /images/plain.bin HTTP/1.0\r\n\r\n"), StringComparison.Ordinal);
    }

    [Fact]
    public async Task Clients_that_stop_reading_or_never_finish_asking_starve_nobody()
    {
        var stuck = await Appliance.Host.Inside(() => Enumerable.Range(0, 600).Select(i =>
        {
            var socket = new Socket(SocketType.Stream, ProtocolType.Tcp) { ReceiveBufferSize = 4096 };
            socket.Connect(IPAddress.Loopback, 80);
            socket.Send(i % 2 == 0 ? "GET /images/plain.bin HTTP/1.0\r\n\r\n"u8 : "GET /ztp"u8);
            return socket;
        }).ToList());

        Assert.Equal(fixture.Image, await Appliance.Http.GetByteArrayAsync($"{Root}/images/plain.bin"));
        stuck.ForEach(socket => socket.Dispose());

        // Each download holds the image open, so this also shows that they have all ended.
        await Eventually.True(
            () =>
                !new DirectoryInfo($"/proc/{Appliance.Server.Id}/fd")
                    .EnumerateFileSystemInfos()
                    .Any(link => link.LinkTarget?.EndsWith("plain.bin", StringComparison.Ordinal) == true),
            () => "the image to be closed");
    }

    private async Task<HttpResponseMessage> Send(string path, params (string Name, string Value)[] headers)
    {
        using var request = new HttpRequestMessage(HttpMethod.Get, Root + path);
        Array.ForEach(headers, header => request.Headers.Add(header.Name, header.Value));
        return await Appliance.Http.SendAsync(request, HttpCompletionOption.ResponseHeadersRead);
    }

    private async Task<string> Raw(string request)
    {
        using var client = await Appliance.Host.Inside(() => new TcpClient("127.0.0.1", 80));
        await client.GetStream().WriteAsync(Encoding.Latin1.GetBytes(request));
        using var reader = new StreamReader(client.GetStream());
        return await reader.ReadToEndAsync();
    }
}
