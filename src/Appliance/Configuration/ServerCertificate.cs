using System.Net.Security;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using ZtpAppliance.Documents;
using ZtpAppliance.Platform;

namespace ZtpAppliance.Appliance.Configuration;

/// <summary>The full paths of a PEM certificate, with its chain after it, and of its key, which may be the same file.</summary>
internal sealed record CertificateFiles(string Certificate, string Key)
{
    /// <summary>Reads the keys <c>certificate</c> and <c>key</c>; null if there is no certificate.</summary>
    public static CertificateFiles? Read(MapReader map, SiteFolder site)
    {
        var (certificate, key) = (StartSettingsReader.ReadPath(map, "certificate", site), StartSettingsReader.ReadPath(map, "key", site));
        return certificate is null ? null : new(certificate, key ?? certificate);
    }
}

/// <summary>The operator's certificate, read again when its files change, so that a renewal needs no restart.</summary>
internal sealed class ServerCertificate
{
    private readonly CertificateFiles _files;
    private readonly Lock _lock = new();
    private (DateTime, DateTime) _written;
    private SslStreamCertificateContext _context;

    /// <exception cref="ListenException">The files cannot be used.</exception>
    public ServerCertificate(CertificateFiles files)
    {
        _files = files;
        _written = Written();
        _context = Load();
    }

    public SslStreamCertificateContext Current()
    {
        lock (_lock)
        {
            try
            {
                if (Written() is var written && written != _written)
                {
                    (_context, _written) = (Load(), written);
                }
            }
            catch (ListenException)
            {
                // A renewal is under way and has replaced one file of the two. The old pair serves until it is done.
            }

            return _context;
        }
    }

    private (DateTime, DateTime) Written() => (LastWrite(_files.Certificate), LastWrite(_files.Key));

    // Renewal tools point a link at the new file.
    private static DateTime LastWrite(string path) => File.GetLastWriteTimeUtc(UnixFile.RealPath(path) ?? path);

    private SslStreamCertificateContext Load()
    {
        try
        {
            X509Certificate2Collection chain = [];
            chain.ImportFromPemFile(_files.Certificate);
            return SslStreamCertificateContext.Create(
                X509Certificate2.CreateFromPemFile(_files.Certificate, _files.Key), chain, offline: true);
        }
        catch (Exception e) when (e is CryptographicException or ArgumentException or IOException or UnauthorizedAccessException)
        {
            throw new ListenException(
                $"The certificate {_files.Certificate} with the key {_files.Key} cannot be used ({e.Message.TrimEnd('.')}); "
                + "name readable PEM files that belong together, with a key that has no password.",
                e);
        }
    }
}
