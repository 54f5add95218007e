using System.Net.Sockets;
using System.Threading.Channels;

namespace ZtpAppliance.Simulator.Links;

/// <summary>One DHCP transaction id, and the replies that bear it.</summary>
internal sealed class Transaction(uint id, ChannelReader<byte[]> replies, Action end) : IDisposable
{
    private static readonly int[] PatienceSeconds = [2, 4, 8];

    public uint Id => id;

    /// <summary>Sends until a reply is accepted, waiting longer each time.</summary>
    /// <param name="accept">Gives null for a reply that is to be ignored.</param>
    /// <param name="silence">The failure's message.</param>
    public async Task<T> AskAsync<T>(Func<Task> send, Func<byte[], T?> accept, string silence, CancellationToken cancellation)
        where T : class
    {
        foreach (var seconds in PatienceSeconds)
        {
            using var patience = CancellationTokenSource.CreateLinkedTokenSource(cancellation);

            // The spread keeps a rack from repeating itself in step (RFC 2131 section 4.1).
            patience.CancelAfter(TimeSpan.FromSeconds(seconds - Random.Shared.NextDouble()));
            try
            {
                await send();
                while (true)
                {
                    if (accept(await replies.ReadAsync(patience.Token)) is { } reply)
                    {
                        return reply;
                    }
                }
            }
            catch (SocketException e)
            {
                throw new StepException($"{silence} ({e.Message})");
            }
            catch (OperationCanceledException) when (!cancellation.IsCancellationRequested)
            {
                // Time to send it again.
            }
        }

        throw new StepException(silence);
    }

    public void Dispose() => end();
}
