using System.Globalization;
using System.Text.RegularExpressions;
using Serilog.Events;
using Serilog.Formatting;

namespace ZtpAppliance.Appliance.Logging;

/// <summary>Lays a line out by a logger's <c>pattern</c>, which is log4cplus's: %D and %d, %p, %c, %i, %t, %m and %n.</summary>
internal sealed partial class KeaPattern(string pattern, string loggerName) : ITextFormatter
{
    public const string ForFiles = "%D{%Y-%m-%d %H:%M:%S.%q} %-5p [%c/%i] %m\n";
    public const string ForSyslog = "%-5p [%c] %m";

    public void Format(LogEvent logEvent, TextWriter output) => output.WriteLine(Field().Replace(pattern, field =>
    {
        var value = ValueOf(field, logEvent);
        var width = field.Groups["width"].Success ? int.Parse(field.Groups["width"].ValueSpan, CultureInfo.InvariantCulture) : 0;
        return width < 0 ? value.PadRight(-width) : value.PadLeft(width);
    }).TrimEnd('\n'));

    private static string Date(DateTimeOffset time, Group format) => Field()
        .Replace(format.Success ? format.Value : "%Y-%m-%d %H:%M:%S", part =>
        part.Value[^1] switch
        {
            'Y' => "yyyy",
            'y' => "yy",
            'm' => "MM",
            'b' => "MMM",
            'd' => "dd",
            'H' => "HH",
            'M' => "mm",
            'S' => "ss",
            'q' => "fff",
            'z' => "zzz",
            _ => null,
        } is { } specifier ? time.ToString(specifier, CultureInfo.InvariantCulture) : part.Value);

    [GeneratedRegex(@"%(?<width>-?[0-9]{1,2})?(?<letter>[A-Za-z%])(\{(?<format>[^}]*)\})?")]
    private static partial Regex Field();

    private string ValueOf(Match field, LogEvent logEvent) => field.Groups["letter"].Value switch
    {
        "D" => Date(logEvent.Timestamp, field.Groups["format"]),
        "d" => Date(logEvent.Timestamp.ToUniversalTime(), field.Groups["format"]),
        "p" => LineFormatter.Describe(logEvent.Level).Name,
        "c" => loggerName,
        "i" or "t" => Environment.ProcessId.ToString(CultureInfo.InvariantCulture),
        "m" => LineFormatter.MessageOf(logEvent),
        "n" => "\n",
        "%" => "%",
        _ => field.Value,
    };
}
