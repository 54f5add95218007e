using System.Text.Encodings.Web;
using Fluid;
using Fluid.Ast;
using Fluid.Values;
using ZtpAppliance.Documents;

namespace ZtpAppliance.Ztp.Templates;

/// <summary>The template's own text, which notes where in the output it lands.</summary>
internal sealed class LiteralText(Statement text, LineIndex lines, int offset, int length) : Statement
{
    public override ValueTask<Completion> WriteToAsync(TextWriter writer, TextEncoder encoder, TemplateContext context)
    {
        ((Rendering)context).Spend(length, lines.PlaceOf(offset));
        (writer as RenderedText)?.MarkText(lines, offset);
        return text.WriteToAsync(writer, encoder, context);
    }
}

/// <summary><c>{{ value }}</c>.</summary>
internal sealed class ValueOutput(Expression expression, ValueForm form, Place place) : Statement
{
    public override async ValueTask<Completion> WriteToAsync(TextWriter writer, TextEncoder encoder, TemplateContext context)
    {
        var rendering = (Rendering)context;
        context.IncrementSteps();
        var errors = rendering.Errors;
        var value = await expression.EvaluateAsync(context);
        if (rendering.Errors == errors && value.Type is FluidValues.Array or FluidValues.Dictionary
            or FluidValues.Nil or FluidValues.Blank or FluidValues.Empty)
        {
            var what = value.Type is FluidValues.Array or FluidValues.Dictionary ? "a list or a map" : "no value";
            rendering.Error(place, "template-value", $"This gives {what}.",
                "Print a single value; for several, use a for loop or the join or json filter.");
        }

        var text = value.ToStringValue();
        rendering.Spend(text.Length, place);
        if (writer is RenderedText output)
        {
            output.WriteValue(new(text, form, place));
        }
        else
        {
            // Inside a capture. What is captured is guarded when it is printed.
            await writer.WriteAsync(text);
        }

        return Completion.Normal;
    }
}

/// <summary><c>include</c> and <c>render</c>, which read from the snapshot and so cannot leave profiles/.</summary>
/// <param name="isolated">Whether what the file assigns is forgotten after it.</param>
internal sealed class IncludeFile(
    Expression path, (string Name, Expression Value)[] arguments, bool isolated, Place place) : Statement
{
    public override async ValueTask<Completion> WriteToAsync(TextWriter writer, TextEncoder encoder, TemplateContext context)
    {
        var rendering = (Rendering)context;
        context.IncrementSteps();
        var errors = rendering.Errors;
        var name = (await path.EvaluateAsync(context)).ToStringValue();
        if (rendering.Errors > errors || rendering.Enter(name, place) is not { } body)
        {
            return Completion.Normal;
        }

        var outer = Array.ConvertAll(arguments, argument => (argument.Name, Value: context.GetValue(argument.Name)));
        if (isolated)
        {
            context.EnterChildScope();
        }

        foreach (var (argument, value) in arguments)
        {
            context.SetValue(argument, await value.EvaluateAsync(context));
        }

        await body.RenderAsync(writer, encoder, context);
        if (isolated)
        {
            context.ReleaseScope();
        }

        Array.ForEach(outer, argument => context.SetValue(argument.Name, argument.Value));
        rendering.Leave();
        return Completion.Normal;
    }
}
