using System.Security.Cryptography;
using ZtpAppliance.Ztp.Plans;

namespace ZtpAppliance.Ztp.Fleet;

/// <summary>A run that is ready to start, with the bytes of all its files.</summary>
internal sealed record RunDraft(Run Run, IReadOnlyDictionary<string, ReadOnlyMemory<byte>> Content)
{
    public static RunDraft Of(Delivery delivery, string server, string? version)
    {
        var token = RandomNumberGenerator.GetHexString(32, lowercase: true);
        var url = Route.RunUrl(server, token);
        Dictionary<string, ReadOnlyMemory<byte>> content = [];
        List<RunFile> files = [];
        Add(Delivery.DocumentName, delivery.Document(url), needed: true);
        foreach (var file in delivery.Files.Values)
        {
            Add(file.Name, file.Content, delivery.Fetches.Contains(file.Name, StringComparer.OrdinalIgnoreCase), file.Sha256);
        }

        if (delivery.HasReport)
        {
            // Not needed: a release that cannot run scripts never fetches it, and has been given everything all the same.
            Add(Delivery.ReportName, ReportScript.For(url), needed: false);
        }

        var run = new Run
        {
            Token = token,
            Fingerprint = delivery.Fingerprint,
            Server = server,
            OwnDocument = delivery.OperatorDocument is not null,
            Files = [.. files],
            Image = delivery.Image.Download is { } image ? new(image.Name, image.Identity, image.Size, image.Sha256) : null,
            VersionBefore = version,
        };
        return new(run, content);

        void Add(string name, ReadOnlyMemory<byte> bytes, bool needed, string? sha256 = null)
        {
            sha256 ??= Convert.ToHexStringLower(SHA256.HashData(bytes.Span));
            content[sha256] = bytes;
            files.Add(new(name, sha256, bytes.Length, needed));
        }
    }
}
