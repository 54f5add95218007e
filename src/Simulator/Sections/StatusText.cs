namespace ZtpAppliance.Simulator.Sections;

/// <summary>What <c>nv show system ztp</c> prints in the middle of a run, laid out as in the manual.</summary>
internal static class StatusText
{
    public static string Of(ZtpDocument document, IReadOnlyList<SectionResult> done)
    {
        var width = document.Sections.Max(section => section.Name.Length);
        var stages = document.Sections.Select((section, index) =>
        {
            var (exit, status) = index < done.Count
                ? (Word(done[index].Failure is not null), Word(done[index].FailsTheRun))
                : ("", index == done.Count ? "in-progress" : "not-started");
            return Row(section.Name, exit, section.IgnoreResult ? "yes" : "no", index < done.Count ? "01s" : "", status);
        });
        return $"""
                         operational  applied
            -----------  -----------  --------
            service      active
            state        enabled
            status       in-progress
            config-save  disabled     disabled

            ZTP stages
            =============
            {Row("Stage", "Exit Status", "Ignore Result", "Runtime", "Status")}
            {Row(new string('-', width), "-----------", "-------------", "-------", "-------")}
            {string.Join('\n', stages)}

            """;

        string Row(string stage, string exit, string ignore, string runtime, string status) =>
            $"    {stage.PadRight(width)}  {exit,-11}  {ignore,-13}  {runtime,-7}  {status}";

        static string Word(bool failed) => failed ? "failed" : "success";
    }
}
