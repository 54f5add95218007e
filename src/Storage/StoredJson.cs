using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using ZtpAppliance.Ztp.Fleet;

namespace ZtpAppliance.Storage;

/// <summary>The stored form of switches, runs, timeline entries and nodes, in both databases.</summary>
[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase,
    UseStringEnumConverter = true,
    DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull)]
[JsonSerializable(typeof(SwitchRecord))]
[JsonSerializable(typeof(Run))]
[JsonSerializable(typeof(TimelineEntry))]
[JsonSerializable(typeof(NodeReport))]
internal sealed partial class StoredJson : JsonSerializerContext
{
    public static byte[] Write<T>(T value) => JsonSerializer.SerializeToUtf8Bytes(value, InfoOf<T>());

    public static T Read<T>(ReadOnlySpan<byte> json)
    {
        try
        {
            return JsonSerializer.Deserialize(json, InfoOf<T>()) ?? throw new JsonException("It is null.");
        }
        catch (JsonException e)
        {
            throw new FleetStoreException($"A stored {typeof(T).Name} is damaged: {e.Message} Restore the database from a backup.", e);
        }
    }

    private static JsonTypeInfo<T> InfoOf<T>() => (JsonTypeInfo<T>)Default.GetTypeInfo(typeof(T))!;
}
