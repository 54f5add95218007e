using System.Text;
using DiffPlex.Renderer;

namespace ZtpAppliance.Admin.Switches;

/// <summary>How a file of the present profile differs from the one in the last run.</summary>
/// <param name="Change">added, removed or changed.</param>
/// <param name="Diff">In unified form; null for an image, a binary file or a very large one.</param>
public sealed record FileDifference(string Name, string Change, string? Diff)
{
    /// <summary>Comparing takes time in proportion to the square of the number of lines that differ.</summary>
    internal const int MaxComparedBytes = 512 * 1024;

    internal static IEnumerable<FileDifference> Between(
        IReadOnlyDictionary<string, ReadOnlyMemory<byte>> then, IReadOnlyDictionary<string, ReadOnlyMemory<byte>> now)
    {
        foreach (var name in now.Keys.Union(then.Keys, StringComparer.OrdinalIgnoreCase))
        {
            var change = (then.TryGetValue(name, out var before), now.TryGetValue(name, out var after)) switch
            {
                (false, _) => "added",
                (_, false) => "removed",
                _ => before.Span.SequenceEqual(after.Span) ? null : "changed",
            };
            if (change is not null)
            {
                yield return new(name, change, Text(before) is { } old && Text(after) is { } present
                    ? UnidiffRenderer.GenerateUnidiff(old, present, $"last run/{name}", $"profile/{name}", ignoreWhitespace: false)
                    : null);
            }
        }
    }

    private static string? Text(ReadOnlyMemory<byte> content) =>
        content.Length <= MaxComparedBytes && ShownFile.IsText(content.Span) ? Encoding.UTF8.GetString(content.Span) : null;
}
