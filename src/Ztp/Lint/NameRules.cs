using ZtpAppliance.Documents;
using ZtpAppliance.Ztp.Profiles;

namespace ZtpAppliance.Ztp.Lint;

/// <summary>Finds names that would silently leave a switch without a layer or a file.</summary>
internal static class NameRules
{
    /// <param name="isUsed">Whether something refers to a file by its name, which shows that the name is meant.</param>
    public static void CheckFiles(Layer layer, Func<string, bool> isUsed, ProblemList problems)
    {
        foreach (var file in layer.Files.Where(file => file.IsServed))
        {
            if (FileNames.NearMiss(file.Name) is { } meant && !isUsed(file.Name))
            {
                // Beside the real file it is most likely a copy that someone kept.
                var severity = layer.Files.Any(other => other.Name == meant) ? Severity.Warning : Severity.Error;
                problems.Add(new(severity, file.Place, "near-miss-file",
                    $"{Printable.Quote(Path.GetFileName(file.Path))} is not used as {meant}.",
                    $"Did you mean '{meant}'? If not, give it a name less like that."));
            }
        }
    }

    public static void CheckGroup(SharedLayers shared, Setting<string>? group, ProblemList problems)
    {
        if (group is not null && !shared.Groups.ContainsKey(group.Value))
        {
            problems.Error(group.Place, "unknown-group",
                $"The group {Printable.Quote(group.Value)} has no folder under profiles/groups/.",
                Suggestion.For(group.Value, shared.Groups.Keys, "Make the folder, or correct the name."));
        }
    }

    public static void CheckProduct(SharedLayers shared, string? product, ProblemList problems)
    {
        static string Letters(string name) => string.Concat(name.Where(char.IsAsciiLetterOrDigit));

        // Real products differ by one character, so only a difference in punctuation is taken for a slip.
        if (product is not null && !shared.Products.ContainsKey(product)
            && shared.Products.Values.FirstOrDefault(layer => Letters(layer.Name).Is(Letters(product))) is { } near)
        {
            problems.Error(near.Place, "near-miss-folder", $"The product is {product}, which this folder's name just misses.",
                $"Rename the folder to {product}.");
        }
    }
}
