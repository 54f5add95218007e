using CsCheck;
using ZtpAppliance.Tftp.Transfers;
using ZtpAppliance.Tftp.Wire;

namespace ZtpAppliance.Tftp.Tests;

public sealed class TransferTests
{
    [Fact]
    public void Only_what_was_asked_is_agreed()
    {
        Assert.Equal(new(BlockSize: 1024), Terms.Negotiate(new(BlockSize: 1024), 5000, 1472).Agreed);
        Assert.Equal(new(Size: 5_000_000_000), Terms.Negotiate(new(Size: 0), 5_000_000_000, 1472).Agreed);
    }

    [Fact]
    public void Options_out_of_range_are_lowered_or_left_out()
    {
        Assert.Equal(TransferOptions.None, Terms.Negotiate(new(BlockSize: 7, Timeout: 256, WindowSize: 0), 1, 1472).Agreed);
        Assert.Equal(new(1468, 255, null, 64), Terms.Negotiate(new(9000, 255, null, 65535), 1, 1472).Agreed);
        Assert.Equal(new(65464, null, null, 1), Terms.Negotiate(new(99999, 0, null, 16), 1, 65508).Agreed);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(0)]
    [InlineData(3)]
    [InlineData(65535)]
    public void A_repeated_delayed_or_early_ack_sends_nothing(ushort block)
    {
        var transfer = new Transfer(new(TransferOptions.None, 5000));
        transfer.Tick(default);
        Assert.Equal(Step.SendWindow, transfer.Receive(Ack(1), default));
        Assert.Equal(Step.Wait, transfer.Receive(Ack(block), TimeSpan.FromSeconds(0.9)));
        Assert.Equal((2, TimeSpan.FromSeconds(1)), (transfer.NextBlock, transfer.Deadline));
    }

    [Theory]
    [InlineData(false, null, new[] { 1, 3, 7 })]
    [InlineData(true, null, new[] { 1, 3, 7, 15, 23, 31, 39 })]
    [InlineData(true, 2, new[] { 2, 4, 6, 8, 10, 12, 14 })]
    public void A_silent_client_is_given_up_and_sooner_if_it_never_answered(bool answers, int? timeout, int[] deadlines)
    {
        var transfer = new Transfer(new(new(Timeout: timeout, Size: 5000), 5000));
        Assert.Equal(Step.SendOptions, transfer.Tick(default));
        if (answers)
        {
            transfer.Receive(Ack(0), default);
        }

        List<int> seen = [];
        do
        {
            seen.Add((int)transfer.Deadline.TotalSeconds);
        }
        while (transfer.Tick(transfer.Deadline) != Step.TimedOut);
        Assert.Equal(deadlines, seen);
    }

    [Fact]
    public void An_ack_inside_the_window_restarts_it_there()
    {
        var transfer = new Transfer(new(new(WindowSize: 8), 512 * 9));
        transfer.Tick(default);
        transfer.Receive(Ack(0), default);
        Assert.Equal(Step.SendWindow, transfer.Receive(Ack(5), default));
        Assert.Equal((6, 5), (transfer.NextBlock, transfer.WindowLength));
        Assert.Equal(Step.Delivered, transfer.Receive(Ack(10), default));
    }

    [Fact]
    public void A_file_beyond_four_gibibytes_is_counted_to_its_end()
    {
        var transfer = new Transfer(new(new(BlockSize: 1468, WindowSize: 64), 5_000_000_000));
        var step = transfer.Tick(default);
        while (step is Step.SendOptions or Step.SendWindow)
        {
            step = transfer.Receive(Ack((ushort)(transfer.NextBlock + transfer.WindowLength - 1)), default);
        }

        Assert.Equal((Step.Delivered, 5_000_000_000), (step, transfer.BytesAcknowledged));
    }

    [Fact]
    public void Any_file_arrives_whole_over_a_link_that_loses_and_repeats() => Seeded.Check(
        Gen.Select(Gen.Int[0, 200_000], Gen.Int[8, 2000], Gen.Int[1, 20], Gen.Int),
        drawn =>
        {
            var (length, blockSize, window, seed) = drawn;
            var shelf = new Shelf();
            var bytes = shelf.Add("file", length);
            var terms = Terms.Negotiate(new(BlockSize: blockSize, WindowSize: window), length, 1472);
            Assert.True(bytes.AsSpan().SequenceEqual(OverBadLink(shelf.Content(bytes), terms, new Random(seed))));
        },
        count: 200);

    [Fact]
    public void Netascii_reads_the_same_from_any_offset() => Seeded.Check(
        Gen.Select(Gen.Byte[10, 13].Array[0, 20_000], Gen.Double.Unit),
        drawn =>
        {
            var (source, where) = drawn;
            byte[] expected = [.. source.SelectMany(b => b switch { 13 => [13, 0], 10 => [13, 10], _ => new[] { b } })];
            var content = new NetasciiContent(new Shelf().Content(source));
            var offset = (int)(where * expected.Length);
            var rest = new byte[content.Length - offset];
            content.ReadExactly(offset, rest);
            Assert.Equal(expected[offset..], rest);
        },
        count: 100);

    private static Packet Ack(ushort block) => new(new byte[] { 0, 4, (byte)(block >> 8), (byte)block });

    // The client acknowledges the last block that it has in order, after each burst that reaches it.
    private static byte[] OverBadLink(TftpContent content, Terms terms, Random random)
    {
        using var blocks = new BlockBuffer(content, terms);
        var transfer = new Transfer(terms);
        List<byte> received = [];
        ushort have = 0;
        var now = TimeSpan.Zero;
        for (var step = transfer.Tick(now); step != Step.Delivered;)
        {
            Assert.NotEqual(Step.TimedOut, step);
            var burst = step == Step.SendWindow ? blocks.Packets(transfer.NextBlock, transfer.WindowLength).ToArray() : [];
            foreach (var datagram in burst.Chunk(terms.BlockSize + 4).Where(_ => random.Next(30) > 0))
            {
                if (new Packet(datagram).Number == (ushort)(have + 1))
                {
                    have++;
                    received.AddRange(new Packet(datagram).Body);
                }
            }

            step = random.Next(30) > 0 ? transfer.Receive(Ack(have), now) : Step.Wait;
            if (step == Step.Wait)
            {
                step = transfer.Tick(now = transfer.Deadline);
            }
            else if (step == Step.SendWindow && transfer.NextBlock - 1 == have && random.Next(10) == 0)
            {
                Assert.Equal(Step.Wait, transfer.Receive(Ack(have), now));
            }
        }

        return [.. received];
    }
}
