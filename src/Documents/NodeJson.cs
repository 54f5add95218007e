using System.Text.Json;
using System.Text.Json.Nodes;

namespace ZtpAppliance.Documents;

/// <summary>Turns a tree into strict JSON.</summary>
public static class NodeJson
{
    public static JsonNode? ToJson(this Node node) => node switch
    {
        MapNode map => new JsonObject(map.Entries.Select(entry => KeyValuePair.Create(entry.Key, entry.Value.ToJson()))),
        ListNode list => new JsonArray([.. list.Items.Select(ToJson)]),
        ScalarNode { Kind: ScalarKind.Null } => null,
        ScalarNode { Kind: ScalarKind.Boolean } scalar => JsonValue.Create(scalar.AsBoolean()),
        ScalarNode { Kind: ScalarKind.Number } scalar when scalar.AsInteger() is { } whole => JsonValue.Create(whole),
        ScalarNode { Kind: ScalarKind.Number } scalar when scalar.AsNumber() is { } number => JsonValue.Create(number),
        ScalarNode scalar => JsonValue.Create(scalar.Text),
        _ => throw new JsonException($"Unknown kind of node at {node.Place}."),
    };
}
