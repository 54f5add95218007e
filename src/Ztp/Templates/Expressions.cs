using System.Globalization;
using Fluid;
using Fluid.Ast;
using Fluid.Values;
using ZtpAppliance.Documents;
using ZtpAppliance.Ztp.Lint;

namespace ZtpAppliance.Ztp.Templates;

/// <summary>When a variable may have no value.</summary>
internal enum Absence
{
    Never,

    /// <summary>In a condition, provided that the name exists. A slip of the finger must not turn a block off.</summary>
    IfDeclared,

    /// <summary>Before the <c>default</c> filter.</summary>
    Always,
}

internal sealed class VariableUse(MemberExpression member, string root, string name, Absence absence, Place place) : Expression
{
    public override async ValueTask<FluidValue> EvaluateAsync(TemplateContext context)
    {
        var rendering = (Rendering)context;
        var value = await member.EvaluateAsync(context);
        rendering.NoteUse(root);
        if (value.Type != FluidValues.Nil || absence == Absence.Always)
        {
            return value;
        }

        if (context.GetValue(root) is UndefinedValue)
        {
            rendering.Error(place, "undefined-variable", $"The variable {Printable.Quote(root)} is not defined.",
                Suggestion.For(root, rendering.VariableNames,
                    "Set it under vars or in an inventory column; leave it empty there if it is optional."));
        }
        else if (absence == Absence.Never)
        {
            rendering.Error(place, "undefined-variable", $"The variable {Printable.Quote(name)} has no value.",
                root == "product"
                    ? "Name the product in the switch's profile or inventory row; explain and render also take --product."
                    : "Give it one in the switch's profile or inventory row, test it with if, or add the default filter.");
        }

        return value;
    }
}

/// <summary>A side of a comparison. A cell does not say whether it holds 7 or "7", so the two must be equal.</summary>
internal sealed class AsText(Expression inner) : Expression
{
    public override async ValueTask<FluidValue> EvaluateAsync(TemplateContext context) => await inner.EvaluateAsync(context) switch
    {
        NumberValue number => new StringValue(number.ToNumberValue().ToString("G29", CultureInfo.InvariantCulture)),
        BooleanValue flag => new StringValue(flag.ToStringValue()),
        var other => other,
    };
}

internal enum Expectation
{
    /// <summary>Anything that is not too large.</summary>
    Bounded,
    Number,
    List,
}

/// <summary>Refuses what Liquid would quietly take for zero or for a list of one, and reports a filter that fails.</summary>
/// <param name="user">The filter or tag that the value is for, or from.</param>
internal sealed class CheckedValue(Expression inner, Expectation expectation, string user, Place place) : Expression
{
    public override async ValueTask<FluidValue> EvaluateAsync(TemplateContext context)
    {
        var rendering = (Rendering)context;
        var errors = rendering.Errors;
        var fault = "";
        FluidValue value = NilValue.Instance;
        try
        {
            value = await inner.EvaluateAsync(context);
            fault = FaultOf(value);
        }
        catch (Exception e) when (e is FormatException or ArithmeticException or ArgumentException or FluidException)
        {
            fault = $"The filter {user} failed: {e.Message.TrimEnd('.')}.";
        }

        rendering.CheckSize(value, place);
        if (fault is not null && rendering.Errors == errors)
        {
            rendering.Error(place, "template-value", fault, "Correct the value or the template.");
        }

        return value;
    }

    private string? FaultOf(FluidValue value) => expectation switch
    {
        Expectation.Number when !decimal.TryParse(value.ToStringValue(), NumberStyles.Float, CultureInfo.InvariantCulture, out _) =>
            $"{Secrets.Quote(value.ToStringValue())} is not a number, which {user} needs.",
        Expectation.List when value.Type is not (FluidValues.Array or FluidValues.Dictionary) =>
            $"{Secrets.Quote(value.ToStringValue())} is not a list, which {user} needs; the split filter makes one.",
        _ => null,
    };
}

/// <summary><c>(from..to)</c>, which Liquid builds whole before the first step is counted.</summary>
internal sealed class BoundedRange(Expression from, Expression to, Place place) : Expression
{
    public override async ValueTask<FluidValue> EvaluateAsync(TemplateContext context)
    {
        var (first, last) = ((await from.EvaluateAsync(context)).ToNumberValue(), (await to.EvaluateAsync(context)).ToNumberValue());
        var count = Math.Max(decimal.Truncate(last) - decimal.Truncate(first) + 1, 0);
        if (count > Rendering.MaxStepCount)
        {
            throw new TemplateLimitException(place, $"A range may hold {Rendering.MaxStepCount} numbers.");
        }

        ((Rendering)context).Spend((int)count, place);
        return new ArrayValue([.. Enumerable.Range(0, (int)count).Select(i => NumberValue.Create(decimal.Truncate(first) + i))]);
    }
}
