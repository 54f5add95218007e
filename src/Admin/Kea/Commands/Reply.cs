using System.Text.Json;
using System.Text.Json.Nodes;

namespace ZtpAppliance.Admin.Kea.Commands;

/// <summary>Kea's result codes.</summary>
internal enum Result
{
    Done = 0,
    Error = 1,
    Unsupported = 2,
    Empty = 3,
}

/// <summary>The answer of one service to one command.</summary>
internal sealed record Reply(Result Result, string? Text, JsonNode? Arguments = null)
{
    private const int FlushBytes = 64 * 1024;

    /// <summary>A list among the arguments that is written as it is made, since it may have millions of items.</summary>
    public (string Key, IEnumerable<JsonNode> Items)? Listing { get; init; }

    public static Reply Done(string? text, JsonNode? arguments = null) => new(Result.Done, text, arguments);

    /// <summary>A list, which is <see cref="Result.Empty"/> if it has no items.</summary>
    public static Reply List<T>(
        string key, IReadOnlyCollection<T> items, Func<T, JsonNode> json, string text, JsonObject? beside = null) =>
        new(items.Count == 0 ? Result.Empty : Result.Done, text, beside ?? []) { Listing = (key, items.Select(json)) };

    public async Task WriteTo(Utf8JsonWriter json, CancellationToken cancellation)
    {
        json.WriteStartObject();
        json.WriteNumber("result", (int)Result);
        if (Text is not null)
        {
            json.WriteString("text", Text);
        }

        if (Arguments is not null)
        {
            json.WritePropertyName("arguments");
            await WriteArguments(Arguments, json, cancellation);
        }

        json.WriteEndObject();
    }

    private async Task WriteArguments(JsonNode arguments, Utf8JsonWriter json, CancellationToken cancellation)
    {
        if (Listing is not var (key, items))
        {
            arguments.WriteTo(json);
            return;
        }

        json.WriteStartObject();
        foreach (var (name, value) in arguments.AsObject())
        {
            json.WritePropertyName(name);
            value!.WriteTo(json);
        }

        json.WriteStartArray(key);
        foreach (var item in items)
        {
            item.WriteTo(json);
            if (json.BytesPending > FlushBytes)
            {
                await json.FlushAsync(cancellation);
            }
        }

        json.WriteEndArray();
        json.WriteEndObject();
    }
}
