using System.Net;
using ZtpAppliance.Lab;

namespace ZtpAppliance.Tftp.Tests;

public sealed class RealClientTests : IDisposable
{
    private readonly Shelf _shelf = new();
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("127.0.0.1", 512, "--tftp-no-options")]
    [InlineData("127.0.0.1", 8, "--tftp-blksize 8")]
    [InlineData("[::1]", 1428, "--tftp-blksize 1428")]
    public async Task Curl_gets_every_size_around_a_block_boundary(string host, int block, string flags)
    {
        await using var server = _shelf.Serve();
        foreach (var size in new[] { 0, 1, block - 1, block, block + 1, 2 * block, 200 * block })
        {
            var bytes = _shelf.Add("file", size);
            (
                await Child.Run(["curl", "-gsS", .. flags.Split(' '), "-o", _folder[$"{size}"], $"tftp://{host}:{server.Port}/file"])).Checked();
            Assert.Equal(bytes, File.ReadAllBytes(_folder[$"{size}"]));
            await Eventually.True(() => _shelf.Ends.Contains((size, true)), () => $"the delivery of {size} bytes");
        }
    }

    [Theory]
    [InlineData(512, 16)]
    [InlineData(1428, 64)]
    public async Task Atftp_gets_every_size_around_a_window_boundary(int block, int window)
    {
        await using var server = _shelf.Serve(new() { Port = 0, Address = IPAddress.Loopback });
        foreach (var size in new[] { 0, block, (block * window) - 1, block * window, (block * window) + 1, 1_000_000 })
        {
            var bytes = _shelf.Add("file", size);
            (await Child.Run(Atftp("127.0.0.1", server.Port, $"blksize {block}", $"windowsize {window}"))).Checked();
            AssertReceived(bytes);
        }
    }

    [Fact]
    public async Task The_block_number_wraps_to_zero()
    {
        await using var server = _shelf.Serve();
        var bytes = _shelf.Add("file", 8 * 66_000);
        (await Child.Run(Atftp("127.0.0.1", server.Port, "blksize 8", "windowsize 60"))).Checked();
        AssertReceived(bytes);
    }

    [Fact]
    public async Task Netascii_has_network_line_ends_and_announces_its_true_size()
    {
        await using var server = _shelf.Serve();
        _shelf.Files["file"] = "one\ntwo\r\n"u8.ToArray();
        var curl = await Child.Run("curl", "-v", $"tftp://127.0.0.1:{server.Port}/file;mode=netascii");
        Assert.Equal("one\r\ntwo\r\0\r\n", curl.Checked());
        Assert.Contains("option=(tsize) value=(12)", curl.Errors);
    }

    [Fact]
    public async Task A_file_too_large_for_netascii_is_refused_with_the_fix()
    {
        await using var server = _shelf.Serve();
        _shelf.Files["file"] = new byte[Transfers.NetasciiContent.MaxSourceLength + 1];
        var curl = await Child.Run("curl", "-v", $"tftp://127.0.0.1:{server.Port}/file;mode=netascii");
        Assert.Contains("use binary (octet) mode", curl.Errors);
    }

    [Theory]
    [InlineData("192.0.2.1", 1368)]
    [InlineData("[fe80::1%25eth0]", 1348)]
    public async Task A_block_larger_than_the_link_carries_is_lowered(string address, int lowered)
    {
        await using Host appliance = await Host.Create(), client = await Host.Create();
        await using var server = await Connect(appliance, client);
        var bytes = _shelf.Add("file", 100_000);
        var curl = await client.Run("curl", "-gv", "--tftp-blksize", "9000", "-o", _folder["got"], $"tftp://{address}/file");
        Assert.Contains($"option=(blksize) value=({lowered})", curl.Errors);
        AssertReceived(bytes);
    }

    [Theory]
    [InlineData(1, 12)]
    [InlineData(4, 24)]
    public async Task A_file_arrives_whole_when_every_tenth_packet_is_lost(int window, int blocks)
    {
        await using Host appliance = await Host.Create(), client = await Host.Create();
        await using var server = await Connect(appliance, client);
        (await appliance.Run("ethtool", "-K", "eth0", "tx-udp-segmentation", "off")).Checked();
        foreach (var (host, phase) in new[] { (client, 6), (appliance, 4) })
        {
            (await host.Run("nft", "add table ip loss; add chain ip loss in { type filter hook input priority 0; }; "
                + $"add rule ip loss in ip protocol udp numgen inc mod 10 == {phase} drop")).Checked();
        }

        var bytes = _shelf.Add("file", 512 * blocks);
        (await client.Run(Atftp("192.0.2.1", 69, $"windowsize {window}"))).Checked();
        AssertReceived(bytes);
        Assert.NotEqual(0, server.Counters.Retransmits);
    }

    private async Task<TftpServer> Connect(Host appliance, Host client)
    {
        await appliance.Cable("eth0", client, "eth0");
        foreach (var (host, number) in new[] { (appliance, 1), (client, 2) })
        {
            await host.Ip("link set eth0 mtu 1400");
            await host.Ip($"address add 192.0.2.{number}/24 dev eth0");
            await host.Ip($"address add fe80::{number}/64 dev eth0");
        }

        return await appliance.Inside(() => _shelf.Serve(new()));
    }

    private string[] Atftp(string host, int port, params string[] options) =>
        ["atftp", .. options.SelectMany(option => new[] { "--option", option }), "-g", "-r", "file", "-l", _folder["got"], host, $"{port}"];

    private void AssertReceived(byte[] bytes) => Assert.Equal(bytes, File.ReadAllBytes(_folder["got"]));
}
