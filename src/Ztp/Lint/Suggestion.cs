using ZtpAppliance.Documents;

namespace ZtpAppliance.Ztp.Lint;

internal static class Suggestion
{
    /// <summary>The fix for an unknown word: the nearest known one if there is one.</summary>
    public static string For(string word, IEnumerable<string> known, string otherwise) =>
        Spelling.Nearest(word, known) is { } near ? $"Did you mean '{near}'?" : otherwise;
}
