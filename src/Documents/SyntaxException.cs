namespace ZtpAppliance.Documents;

/// <summary>Unwinds a reader from a fault that it cannot read past. It never leaves this assembly.</summary>
internal sealed class SyntaxException(Place place, string message, string fix) : Exception(message)
{
    public Problem Problem { get; } = new(Severity.Error, place, "syntax", message, fix);
}
