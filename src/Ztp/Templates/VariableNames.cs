namespace ZtpAppliance.Ztp.Templates;

/// <summary>Variable names match without regard to case, and <c>-</c> is <c>_</c>, so that any column title can be typed.</summary>
internal sealed class VariableNames : StringComparer
{
    private static readonly string[] BuiltIn = ["serial", "product", "hostname", "address", "server"];

    public static VariableNames Comparer { get; } = new();

    public static bool IsBuiltIn(string name) => BuiltIn.Contains(name, Comparer);

    public override int Compare(string? x, string? y) => OrdinalIgnoreCase.Compare(x?.Replace('-', '_'), y?.Replace('-', '_'));

    public override bool Equals(string? x, string? y) => Compare(x, y) == 0;

    public override int GetHashCode(string obj) => OrdinalIgnoreCase.GetHashCode(obj.Replace('-', '_'));
}
