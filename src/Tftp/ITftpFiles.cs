using System.Net;

namespace ZtpAppliance.Tftp;

/// <summary>What a <see cref="TftpServer"/> serves.</summary>
public interface ITftpFiles
{
    /// <summary>Called once for each transfer, however often the client repeats its request. An exception becomes an ERROR.</summary>
    ValueTask<TftpAnswer> OpenAsync(TftpRequest request, CancellationToken cancellation);
}

/// <param name="Name">The name exactly as the client sent it. It is untrusted text, not a path.</param>
/// <param name="Peer">The client's address.</param>
/// <param name="Local">The address of ours that it asked.</param>
public sealed record TftpRequest(string Name, IPAddress Peer, IPAddress Local);
