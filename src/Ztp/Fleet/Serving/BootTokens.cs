using System.Buffers.Text;
using System.Security.Cryptography;
using System.Text;
using ZtpAppliance.Ztp.Plans;

namespace ZtpAppliance.Ztp.Fleet;

/// <summary>
/// The token in a DHCPv6 boot URL: a port's id and a signature. The switch may call from an address that it chose
/// itself, so the token stands in for the lease. It needs no storage, and every node of a site honours it.
/// </summary>
public sealed class BootTokens(byte[] secret)
{
    private const int SignatureLength = 12;

    /// <summary>The path of the document for this port, with a leading slash.</summary>
    public string PathFor(string portId)
    {
        var id = Encoding.ASCII.GetBytes(portId);
        return $"/boot/{Base64Url.EncodeToString([.. Sign(id), .. id])}/{Delivery.DocumentName}";
    }

    /// <summary>The port that the token was made for; null if we did not make it.</summary>
    internal string? PortIn(string token)
    {
        var bytes = new byte[Base64Url.GetMaxDecodedLength(token.Length)];
        return Base64Url.DecodeFromChars(token, bytes, out _, out var length) == System.Buffers.OperationStatus.Done
            && length > SignatureLength
            && CryptographicOperations.FixedTimeEquals(bytes.AsSpan(..SignatureLength), Sign(bytes.AsSpan(SignatureLength..length)))
            ? Encoding.ASCII.GetString(bytes.AsSpan(SignatureLength..length))
            : null;
    }

    private ReadOnlySpan<byte> Sign(ReadOnlySpan<byte> id) => HMACSHA256.HashData(secret, id).AsSpan(..SignatureLength);
}
