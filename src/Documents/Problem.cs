namespace ZtpAppliance.Documents;

public enum Severity
{
    Warning,
    Error,
}

/// <summary>Something wrong in a user's file.</summary>
/// <param name="Rule">A stable kebab-case name for this kind of problem.</param>
/// <param name="Message">A sentence that names the value and what is wrong with it.</param>
/// <param name="Fix">A sentence that says what to do.</param>
public sealed record Problem(Severity Severity, Place Place, string Rule, string Message, string Fix)
{
    public override string ToString() => Printable.Line($"{Place}: {Message} {Fix}");
}
