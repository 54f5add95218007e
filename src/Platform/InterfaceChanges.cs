using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace ZtpAppliance.Platform;

/// <summary>A socket that becomes readable when an interface or an address comes, goes or changes.</summary>
public sealed class InterfaceChanges : IDisposable
{
    private const int LinksAndAddresses = 0x1 | 0x10 | 0x100;

    private readonly SafeFileHandle _handle = SocketCalls.Open(SocketCalls.Netlink, 0);

    public InterfaceChanges()
    {
        Span<byte> address = stackalloc byte[12];
        MemoryMarshal.Write(address, (ushort)SocketCalls.Netlink);
        MemoryMarshal.Write(address[8..], LinksAndAddresses);
        if (SocketCalls.Bind(_handle, address, address.Length) != 0)
        {
            var error = SocketCalls.LastError();
            _handle.Dispose();
            throw error;
        }
    }

    public SafeHandle Handle => _handle;

    /// <summary>Throws the waiting notices away. <see cref="NetworkInterfaces.Read"/> gives the state that they led to.</summary>
    public void Clear()
    {
        Span<byte> discarded = stackalloc byte[1];
        while (SocketCalls.Receive(_handle, discarded, discarded.Length, SocketCalls.DoNotWait) > 0)
        {
        }
    }

    public void Dispose() => _handle.Dispose();
}
