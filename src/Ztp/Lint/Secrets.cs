using System.Text;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using ZtpAppliance.Documents;
using ZtpAppliance.Ztp.Plans;

namespace ZtpAppliance.Ztp.Lint;

/// <summary>Hides passwords and tokens in text that is shown or logged.</summary>
public static partial class Secrets
{
    private const string Hidden = "***";

    /// <summary>
    /// The text without the passwords and query values of its URLs, and without the credentials of curl's arguments.
    /// </summary>
    public static string Mask(string text) => Secret().Replace(text, Hidden);

    public static Problem Mask(Problem problem) => Mask(problem.Message) is var message && message != problem.Message
        ? problem with { Message = message }
        : problem;

    /// <summary>A JSON document with each string masked after its escapes are undone, since <c>\/</c> could hide a URL.</summary>
    public static string MaskJson(ReadOnlySpan<byte> json) =>
        Encoding.UTF8.GetString(GeneratedDocument.Serialise(Mask("", JsonNode.Parse(json))));

    /// <summary>The value of a setting or variable, hidden whole if its name says that it is a secret.</summary>
    internal static string Mask(string name, string value) => SecretName().IsMatch(name) ? Hidden : Mask(value);

    /// <summary>Masks before quoting, since a URL that was cut short no longer shows where its password ends.</summary>
    internal static string Quote(string text) => Printable.Quote(Mask(text));

    private static JsonNode? Mask(string name, JsonNode? node) => node switch
    {
        JsonObject map => new JsonObject(map.Select(entry => KeyValuePair.Create(entry.Key, Mask(entry.Key, entry.Value)))),
        JsonArray list => new JsonArray([.. list.Select(item => Mask(name, item))]),
        JsonValue value when value.TryGetValue<string>(out var text) => Mask(name, text),
        _ => node?.DeepClone(),
    };

    [GeneratedRegex(
        """
          (?<=://[^\s/:@"\[]*:) (?![0-9]+/) ([^\s"]* | [^"\n@]*) (?=@)             # user:PASSWORD@host
        | (?<=https?://) [^\s/:@"]+ (?=@)                                            # TOKEN@host
        | (?<=[?&][^\s=&"?]+=) (?<=://[^\s"]*) [^\s&"']+                             # ?name=VALUE
        | (?<=(\s|"|\A)(-u|--user|--proxy-user)[\s=]+[^\s:]*:) [^\s"]+               # curl -u user:PASSWORD
        | (?<=(?i:authorization):\s*\w+\s+) [^\s"'\\]+                               # Authorization: Bearer TOKEN
        """,
        RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Secret();

    [GeneratedRegex("passw|passphrase|secret|token|community|private|(^|[._-])(key|pass|psk)$", RegexOptions.IgnoreCase)]
    private static partial Regex SecretName();
}
