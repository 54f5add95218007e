using System.Security.Cryptography;
using System.Text;
using ZtpAppliance.Documents;
using ZtpAppliance.Platform;

namespace ZtpAppliance.Admin.Access;

/// <summary>
/// The tokens in <c>state/</c>. Only their hashes are kept, so that a comparison shows neither content nor length.
/// </summary>
internal sealed class Tokens(byte[] admin, byte[]? readOnly)
{
    internal const int MinLength = 16;

    private const UnixFileMode OwnerOnly = UnixFileMode.UserRead | UnixFileMode.UserWrite;

    /// <summary>Reads the token files, and makes those that are missing.</summary>
    /// <exception cref="ListenException">One cannot be used.</exception>
    public static Tokens Load(string site, bool withReadOnly) =>
        new(Hash(ReadOrMake(StateFiles.AdminToken(site))), withReadOnly ? Hash(ReadOrMake(StateFiles.ReadOnlyToken(site))) : null);

    public static string NewSecret() => RandomNumberGenerator.GetHexString(48, lowercase: true);

    public static byte[] Hash(string secret) => SHA256.HashData(Encoding.UTF8.GetBytes(secret));

    /// <summary>The holder of a token; null if it is neither of ours.</summary>
    /// <param name="from">The address that presents it.</param>
    public Caller? HolderOf(string token, string from)
    {
        var hash = Hash(token);
        return CryptographicOperations.FixedTimeEquals(hash, readOnly) ? new($"reader at {from}", IsAdmin: false)
            : CryptographicOperations.FixedTimeEquals(hash, admin) ? new($"admin at {from}", IsAdmin: true)
            : null;
    }

    private static string ReadOrMake(string path)
    {
        try
        {
            if (!File.Exists(path))
            {
                Make(path);
            }
            else if ((File.GetUnixFileMode(path) & ~OwnerOnly) != 0)
            {
                File.SetUnixFileMode(path, OwnerOnly);
            }

            var token = TextFile.Decode(File.ReadAllBytes(path)).Trim();
            return token.Length >= MinLength && !token.AsSpan().ContainsAnyExceptInRange('!', '~')
                ? token
                : throw new ListenException(
                    $"{path} must hold one word of at least {MinLength} ASCII characters: delete it to get a new token.");
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            throw new ListenException(
                $"{path} cannot be used ({e.Message}): give it and state/ to the user that runs 'ztp serve'.", e);
        }
    }

    // Written aside and renamed, so that a crash leaves no half token.
    private static void Make(string path)
    {
        var draft = path + ".new";
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        File.Delete(draft);
        using (var file = new FileStream(
            draft, new FileStreamOptions { Mode = FileMode.CreateNew, Access = FileAccess.Write, UnixCreateMode = OwnerOnly }))
        {
            file.Write(Encoding.ASCII.GetBytes(NewSecret() + '\n'));
            file.Flush(flushToDisk: true);
        }

        File.Move(draft, path);
    }
}
