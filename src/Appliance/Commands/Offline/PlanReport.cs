using System.Text.Json.Nodes;
using ZtpAppliance.Appliance.Control;
using ZtpAppliance.Documents;
using ZtpAppliance.Ztp.Fleet;
using ZtpAppliance.Ztp.Identity;
using ZtpAppliance.Ztp.Lint;
using ZtpAppliance.Ztp.Plans;
using ZtpAppliance.Ztp.Sites;

namespace ZtpAppliance.Appliance.Commands.Offline;

/// <summary>A plan and its reasons, for people or as JSON. Secrets are masked in both.</summary>
internal sealed class PlanReport(Site site, SwitchFacts facts, Plan plan)
{
    private string Name => plan.Profile?.Name ?? facts.Serial!;

    private IEnumerable<PlannedFile> Files => plan.Draft is { } draft
        ? draft.Files.Values.Prepend(draft.OperatorDocument)
            .OfType<PlannedFile>()
            .OrderBy(file => file.Name, StringComparer.OrdinalIgnoreCase)
        : [];

    /// <summary>Null where it could not be made or read.</summary>
    private string? Document => plan.Draft is { Sections.Count: > 0 } draft
        ? Secrets.MaskJson(RunPreview.Files(draft, facts.Server)[Delivery.DocumentName].Span)
        : null;

    public static void Heading(string title) => Console.WriteLine($"\n{TextTable.Paint(title, TextTable.Cyan)}");

    public void PrintSummary()
    {
        Console.WriteLine(plan.IsHeld
            ? $"{Printable.Line(Name)} would be {TextTable.Paint("held", TextTable.Red)}. {plan.Hold.Reason} {plan.Hold.NextStep}"
            : $"{Printable.Line(Name)} would be {TextTable.Paint("provisioned", TextTable.Green)}.");
        if (facts.Product is null && site.Products.Any())
        {
            Console.WriteLine(
                Printable.Line($"No product layer is counted; add --product with one of: {string.Join(", ", site.Products)}."));
        }
    }

    public void PrintDetails()
    {
        Print("Layers, weakest first", plan.Layers.Select(layer => Printable.Line(layer.ToString())));
        var settings = new TextTable("SETTING", "VALUE", "FROM", "HIDES");
        foreach (var decision in plan.Decisions)
        {
            settings.Add(decision.Key, decision.Value, decision.Place.ToString(),
                string.Join(", ", decision.Hidden.Select(hidden => $"{hidden.Value} ({hidden.Place})")));
        }

        Print("Settings", settings.IsEmpty ? [] : settings.Lines());
        Print("Image", plan.Draft?.Image is { } image
            ? [Printable.Line(image.Reason + (image.Download is { } local ? $" It is {Output.Word(local.State)}." : ""))]
            : []);
        var files = new TextTable("FILE", "SIZE", "SHA-256", "FROM", "HIDES");
        foreach (var file in Files)
        {
            files.Add(file.Name, Figures.Bytes(file.Content.Length), file.Sha256[..12], file.Place.ToString(),
                string.Join(", ", file.Hidden));
        }

        Print("Files", files.IsEmpty ? [] : files.Lines());
        Print(plan.Draft?.OperatorDocument is { } own ? $"Document, from {Printable.Line(own.Place.File)}" : "Document, generated",
            Document?.TrimEnd().Split('\n').Select(Printable.Line) ?? []);
        Print("Problems", plan.Problems.Select(Output.Line));
    }

    public JsonObject ToJson() => new()
    {
        ["serial"] = plan.Profile is null ? facts.Serial : plan.Profile.Serial,
        ["profile"] = plan.Profile?.Name,
        ["product"] = facts.Product,
        ["hostname"] = plan.Profile?.Hostname,
        ["hold"] = plan.Hold is { } hold
            ? new JsonObject { ["kind"] = Output.Word(hold.Kind), ["reason"] = hold.Reason, ["nextStep"] = hold.NextStep }
            : null,
        ["layers"] = Output.Array(plan.Layers.Select(layer => layer.ToString())),
        ["settings"] = Output.Array(plan.Decisions.Select(Json)),
        ["image"] = plan.Draft?.Image is { } image
            ? new JsonObject
            {
                ["kind"] = Output.Word(image.Kind),
                ["version"] = image.Version,
                ["file"] = image.Local?.Name,
                ["reason"] = image.Reason,
            }
            : null,
        ["files"] = Output.Array(Files.Select(file => new JsonObject
        {
            ["name"] = file.Name,
            ["size"] = file.Content.Length,
            ["sha256"] = file.Sha256,
            ["from"] = file.Place.ToString(),
            ["hides"] = Output.Array(file.Hidden.Select(place => place.ToString())),
        })),
        ["document"] = Document is { } document ? JsonNode.Parse(document) : null,
        ["problems"] = Output.Array(plan.Problems.Select(Output.Json)),
    };

    private static JsonObject Json(Decision decision) => new()
    {
        ["key"] = decision.Key,
        ["value"] = decision.Value,
        ["from"] = decision.Place.ToString(),
        ["hides"] = Output.Array(decision.Hidden.Select(Json)),
    };

    private static void Print(string title, IEnumerable<string> lines)
    {
        if (lines.ToList() is { Count: > 0 } some)
        {
            Heading(title);
            some.ForEach(line => Console.WriteLine($"  {line}"));
        }
    }
}
