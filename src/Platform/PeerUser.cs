using System.Net.Sockets;
using System.Runtime.InteropServices;

namespace ZtpAppliance.Platform;

/// <summary>Asks the kernel who is at the other end of a Unix socket.</summary>
public static unsafe partial class PeerUser
{
    private const int SocketLevel = 1;
    private const int PeerCredentials = 17;
    private const int TextBytes = 4096;

    /// <summary>The user's login name, or <c>uid N</c> for one without.</summary>
    public static string NameOf(Socket connection)
    {
        Span<uint> credentials = stackalloc uint[3]; // pid, uid, gid
        connection.GetRawSocketOption(SocketLevel, PeerCredentials, MemoryMarshal.AsBytes(credentials));
        var entry = stackalloc nint[8]; // struct passwd, which begins with the name
        var text = stackalloc byte[TextBytes];
        return FindUser(credentials[1], entry, text, TextBytes, out var found) == 0 && found != 0
            ? Marshal.PtrToStringUTF8(entry[0])!
            : $"uid {credentials[1]}";
    }

    [LibraryImport("libc", EntryPoint = "getpwuid_r")]
    private static partial int FindUser(uint id, nint* entry, byte* text, nuint length, out nint found);
}
