using Microsoft.Extensions.Logging.Abstractions;
using Microsoft.Extensions.Time.Testing;
using ZtpAppliance.Lab;
using ZtpAppliance.Platform;
using ZtpAppliance.Ztp.Images;
using ZtpAppliance.Ztp.Plans;
using ZtpAppliance.Ztp.Sites;

namespace ZtpAppliance.Ztp.Tests.Sites;

public sealed class ImageTests : IDisposable
{
    // The SHA-256 checksum of "abc" (FIPS 180-2, appendix B.1).
    private const string Sum = "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad";
    private const string OtherSum = "0000000000000000000000000000000000000000000000000000000000000000";

    private readonly TestSite _site =
        new TestSite().With("images/a.bin", "abc").With("MT1/profile.yaml", "image: a.bin").With("state/keep", "");

    public void Dispose() => _site.Dispose();

    [Theory]
    [InlineData("a.bin.sha256", Sum, ImageState.Verified)]
    [InlineData("a.sha256", Sum + " *a.bin\r\n", ImageState.Verified)]
    [InlineData("A.BIN.SHA256", "SHA256 (a.bin) = " + Sum, ImageState.Verified)]
    [InlineData("a.bin.sha256.txt", "SHA256 hash of a.bin:\r\n" + Sum + "\r\nCertUtil: done", ImageState.Verified)]
    [InlineData("a.bin.sha256", OtherSum + "  ba.bin\n" + Sum + "  ./a.bin\n", ImageState.Verified)]
    [InlineData("a.bin.sha256", OtherSum, ImageState.Broken)]
    [InlineData("a.bin.sha256", "900150983cd24fb0d6963f7d28e17f72", ImageState.Broken)]
    [InlineData("b.bin.sha256", OtherSum, ImageState.Unverified)]
    public void A_checksum_beside_an_image_decides_its_state(string name, string text, ImageState expected)
    {
        _site.With($"images/{name}", text);

        Assert.Equal(expected, Assert.Single(_site.Load().Images).State);
        Assert.Equal(expected == ImageState.Broken ? HoldKind.ImageNotReady : null, _site.Plan().Hold?.Kind);
    }

    [Fact]
    public async Task An_image_is_verified_in_the_background_and_only_once()
    {
        SiteWatcher Start() => new(_site.Folder.Path, new() { Settle = TimeSpan.Zero }, TimeProvider.System, NullLogger.Instance);
        _site.With("images/a.bin.sha256", Sum);
        Assert.Contains(
            "being verified",
            Planner.Plan(Start().Current, TestSite.Facts()).Held(HoldKind.ImageNotReady).Reason,
            StringComparison.Ordinal);

        await using (var running = new RunningWatcher(_site.Folder.Path, TimeProvider.System))
        {
            await Eventually.True(() => !running.Plan().IsHeld, () => $"the end of {running.Plan().Hold}");
        }

        Assert.Equal(ImageState.Verified, Start().Current.Images[0].State);
    }

    [Fact]
    public void An_image_that_could_not_be_read_is_tried_again_after_a_minute()
    {
        var time = new FakeTimeProvider();
        var ledger = new ChecksumLedger(_site.Folder.Path, time);

        // A folder opens, and then every read of it fails.
        var image = _site.Load().Images[0] with { RealPath = _site.Folder.Path, Stamp = FileStamp.Of(_site.Folder.Path)!.Value };

        Assert.NotNull(ledger.Compute(image)!.Failure);
        Assert.NotNull(ledger.Known(image));
        time.Advance(TimeSpan.FromMinutes(1));
        Assert.Null(ledger.Known(image));
    }

    [Fact]
    public void A_rewrite_that_restores_the_modification_time_is_verified_again()
    {
        var path = _site.With("images/a.bin.sha256", Sum).PathOf("images/a.bin");
        File.SetLastWriteTimeUtc(path, DateTime.UnixEpoch);
        var changed = _site.Load().Images[0].Stamp.Changed;

        // File times move in ticks of a few milliseconds.
        SpinWait.SpinUntil(() => DateTimeOffset.UtcNow > changed.AddMilliseconds(30));
        File.WriteAllText(path, "abd");
        File.SetLastWriteTimeUtc(path, DateTime.UnixEpoch);

        Assert.Equal(ImageState.Broken, _site.Load().Images[0].State);
    }

    [Fact]
    public void A_download_keeps_the_old_bytes_when_the_image_is_replaced()
    {
        var image = _site.Load().Images[0];
        using var open = image.Open()!;
        File.Move(_site.With("images/.new", "xyz").PathOf("images/.new"), _site.PathOf("images/a.bin"), overwrite: true);

        var bytes = new byte[3];
        RandomAccess.Read(open.Handle, bytes, 0);
        Assert.Equal("abc"u8, bytes);
        Assert.True(open.IsIntact);
        Assert.Null(image.Open());
        Assert.NotEqual(image.Identity, _site.Load().Images[0].Identity);
    }

    [Fact]
    public void A_download_can_tell_that_the_image_was_truncated()
    {
        using var open = _site.Load().Images[0].Open()!;
        _site.With("images/a.bin", "");

        Assert.False(open.IsIntact);
        Assert.Equal("image-empty", _site.Load().Images[0].Problem?.Rule);
    }

    [Fact]
    public async Task An_import_is_invisible_until_it_is_whole()
    {
        var import = new ImageImport(_site.Folder.Path, "b.bin") { Sha256 = Sum };

        await import.RunAsync(new MemoryStream("abc"u8.ToArray()), _ => Assert.Single(_site.Load().Images), default);

        Assert.Equal(ImageState.Verified, _site.Load().FindImage("b.bin")?.State);
        Assert.True(File.GetUnixFileMode(_site.PathOf("images/b.bin")).HasFlag(UnixFileMode.GroupWrite));
    }

    [Theory]
    [InlineData("b.bin", OtherSum, null, "checksum")]
    [InlineData("b.bin", null, 4L, "Only 3 bytes")]
    [InlineData("a.bin", null, null, "--force")]
    [InlineData("../b.bin", null, null, "--name")]
    public async Task A_failed_import_leaves_nothing_behind(string name, string? sha256, long? length, string words)
    {
        var import = new ImageImport(_site.Folder.Path, name) { Sha256 = sha256, Length = length };

        var failure = await Assert.ThrowsAsync<ImageImportException>(() =>
            import.RunAsync(new MemoryStream("abc"u8.ToArray()), _ => { }, default));

        Assert.Contains(words, failure.Message, StringComparison.Ordinal);
        Assert.Equal([_site.PathOf("images/a.bin")], Directory.GetFiles(_site.Folder["images"]));
    }
}
