using Fluid;
using Fluid.Values;
using ZtpAppliance.Documents;
using ZtpAppliance.Ztp.Lint;
using ZtpAppliance.Ztp.Profiles;

namespace ZtpAppliance.Ztp.Templates;

/// <summary>Ends a rendering that has passed one of its limits.</summary>
internal sealed class TemplateLimitException(Place place, string message) : Exception(message)
{
    public Place Place => place;
}

/// <summary>A finished template, and the way back from a place in its text to the place that wrote it.</summary>
internal sealed record RenderedFile(string Text, Func<Place, Place> Origin);

/// <summary>The filling of one template for one switch.</summary>
internal sealed class Rendering : TemplateContext
{
    public const int MaxStepCount = 200_000;
    public const int MaxCharacters = 4 * 1024 * 1024;
    public const int MaxValueLength = 256 * 1024;
    public const int MaxIncludeDepth = 16;

    /// <summary>The characters and items that all filters and loops together may handle. Few steps can do much on large values.</summary>
    public const int MaxWork = 64 * 1024 * 1024;

    private readonly TemplateInputs _inputs;
    private readonly HashSet<Problem> _problems = [];
    private readonly HashSet<string> _used = new(Templates.VariableNames.Comparer);
    private int _characters;
    private int _depth;
    private int _work;

    private Rendering(TemplateInputs inputs)
        : base(Filters.Options, Templates.VariableNames.Comparer)
    {
        _inputs = inputs;
        foreach (var (name, value) in inputs.Variables)
        {
            SetValue(name, TemplateInputs.ValueOf(value));
        }
    }

    /// <summary>Counts repeats too, so that a node can tell whether one below it has just failed.</summary>
    public int Errors { get; private set; }

    public IEnumerable<string> VariableNames => _inputs.Variables.Keys;

    /// <summary>The file's text; null after errors.</summary>
    public static RenderedFile? Render(SourceFile file, TemplateInputs inputs, ProblemList problems)
    {
        problems.AddRange(file.Template.Problems);
        if (file.Template.Body is not { } body)
        {
            return null;
        }

        var rendering = new Rendering(inputs);
        using var output = new RenderedText();
        rendering.Run(body, output, file.Place);
        var text = rendering.Errors > 0 ? null : ValueGuard.Fill(file.Name, output.ToString(), output.Withheld, rendering.Refuse);
        if (text is null && rendering.Errors == 0)
        {
            rendering.Error(file.Place, "template-syntax", "The template holds the non-character U+FDD0.", "Remove it.");
        }

        problems.AddRange(rendering._problems);
        return rendering.Errors > 0 ? null : new(text!, output.Origin);
    }

    public void Error(Place place, string rule, string message, string fix)
    {
        Errors++;
        _problems.Add(new(Severity.Error, place, rule, message, fix));
    }

    public void NoteUse(string variable) => _used.Add(variable);

    public void Spend(int characters, Place place)
    {
        if ((_characters += characters) > MaxCharacters)
        {
            throw new TemplateLimitException(place, $"A template may write {MaxCharacters >> 20} Mi characters.");
        }
    }

    public void CheckSize(FluidValue value, Place place)
    {
        var size = value switch { ArrayValue list => list.Values.Count, StringValue text => text.ToStringValue().Length, _ => 0 };
        if (size > MaxValueLength)
        {
            throw new TemplateLimitException(place, $"A value may have {MaxValueLength} characters or items.");
        }

        Weigh(value, place);
    }

    /// <summary>Starts an include, which <see cref="Leave"/> ends; null after an error.</summary>
    public IFluidTemplate? Enter(string name, Place place)
    {
        if (_inputs.Resolve(name, place.File) is not { } file)
        {
            Error(place, "missing-include", $"There is no file {Printable.Quote(name)} under profiles/ to include.",
                "Name it from profiles/, as in 'shared/base.yaml', or from the folder of this file.");
            return null;
        }

        foreach (var problem in file.Template.Problems)
        {
            Error(problem.Place, problem.Rule, problem.Message, problem.Fix);
        }

        return file.Template.Body is not null && ++_depth > MaxIncludeDepth
            ? throw new TemplateLimitException(place, $"Includes may go {MaxIncludeDepth} deep.")
            : file.Template.Body;
    }

    public void Leave() => _depth--;

    private void Weigh(FluidValue value, Place place)
    {
        if ((_work += 1 + (value is StringValue ? value.ToStringValue().Length : 0)) > MaxWork)
        {
            throw new TemplateLimitException(place, $"The filters and loops of a template may handle {MaxWork >> 20} Mi characters.");
        }

        if (value.Type is FluidValues.Array or FluidValues.Dictionary)
        {
            foreach (var item in value.Enumerate(this))
            {
                Weigh(item, place);
            }
        }
    }

    private void Run(IFluidTemplate body, RenderedText output, Place file)
    {
        const string Fix = "Look for a loop that runs too long, or a file that includes itself.";
        try
        {
            // Nothing in a rendering waits, so the task is complete on return.
            body.RenderAsync(output, NullEncoder.Default, this).AsTask().GetAwaiter().GetResult();
        }
        catch (TemplateLimitException e)
        {
            Error(e.Place, "template-limit", e.Message, Fix);
        }
        catch (InvalidOperationException)
        {
            Error(file, "template-limit", $"A template may take {MaxStepCount} steps.", Fix);
        }
        catch (Exception e)
        {
            // Whatever a template does to Fluid holds only the switches that use it.
            Error(file, "template-value", $"The template failed: {e.Message.TrimEnd('.')}.", "Correct the template.");
        }
    }

    /// <summary>Reports a value that cannot be made safe, at the cell or line that it came from if that can be told.</summary>
    private void Refuse(PrintedValue value, string why, string fix)
    {
        var (name, source) = _used
            .Where(_inputs.Variables.ContainsKey)
            .SelectMany(used => Scalars(_inputs.Variables[used]).Select(scalar => (Name: used, Scalar: scalar)))
            .Where(pair => pair.Scalar.Place.File is not null && !RenderedText.IsInert(pair.Scalar.Text))
            .OrderByDescending(pair => pair.Scalar.Text.Length)
            .FirstOrDefault(pair => value.Text.Contains(pair.Scalar.Text, StringComparison.OrdinalIgnoreCase));
        Error(source?.Place ?? value.Place, "unsafe-value",
            source is null
                ? $"The value {Secrets.Quote(value.Text)} {why}."
                : $"{name} is {Printable.Quote(Secrets.Mask(name, source.Text))}, which {why} at {value.Place}.",
            fix);
    }

    private static IEnumerable<ScalarNode> Scalars(Node node) => node switch
    {
        MapNode map => map.Entries.SelectMany(entry => Scalars(entry.Value)),
        ListNode list => list.Items.SelectMany(Scalars),
        _ => [(ScalarNode)node],
    };
}
