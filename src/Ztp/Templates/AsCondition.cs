using Fluid;
using Fluid.Ast;
using Fluid.Values;

namespace ZtpAppliance.Ztp.Templates;

/// <summary>
/// A variable that is tested by itself. In Liquid all text is true, but nobody who writes "no" in a cell means that.
/// </summary>
internal sealed class AsCondition(Expression inner) : Expression
{
    public override async ValueTask<FluidValue> EvaluateAsync(TemplateContext context)
    {
        var value = await inner.EvaluateAsync(context);
        return value is StringValue && value.ToStringValue().ToUpperInvariant() is "" or "N" or "NO" or "OFF" or "FALSE"
            ? BooleanValue.False
            : value;
    }
}
