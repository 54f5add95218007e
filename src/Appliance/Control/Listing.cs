using System.Text.Json;
using System.Text.Json.Serialization.Metadata;

namespace ZtpAppliance.Appliance.Control;

/// <summary>Prints a list from the server, as JSON or as a table.</summary>
internal static class Listing
{
    /// <summary>One array of the items just as the server gave them.</summary>
    public static void PrintJson(IEnumerable<JsonElement> items)
    {
        // Fetched first, so that a failure leaves no half document on the output.
        var all = items.ToList();
        using var output = Console.OpenStandardOutput();
        using (var json = new Utf8JsonWriter(output, new() { Indented = true }))
        {
            json.WriteStartArray();
            all.ForEach(item => item.WriteTo(json));
            json.WriteEndArray();
        }

        output.WriteByte((byte)'\n');
    }

    public static List<T> As<T>(this IEnumerable<JsonElement> items, JsonTypeInfo<T> type) =>
        [.. items.Select(item => item.Deserialize(type)!)];

    /// <param name="whenEmpty">Printed in place of a table with no rows.</param>
    public static void Print(TextTable table, string whenEmpty) => Console.WriteLine(table.IsEmpty ? whenEmpty : table.ToString());
}
