using ZtpAppliance.Ztp.Plans;
using ZtpAppliance.Ztp.Profiles;

namespace ZtpAppliance.Ztp.Fleet;

/// <summary>The files of a run that has not started. A word stands where its token will.</summary>
public static class RunPreview
{
    public static IReadOnlyDictionary<string, ReadOnlyMemory<byte>> Files(Delivery delivery, string server, string token = "RUN")
    {
        var url = Route.RunUrl(server, token);
        var files = delivery.Files.ToDictionary(file => file.Key, file => file.Value.Content, FileNames.Comparer);
        files[Delivery.DocumentName] = delivery.Document(url);
        if (delivery.HasReport)
        {
            files[Delivery.ReportName] = ReportScript.For(url);
        }

        return files;
    }
}
