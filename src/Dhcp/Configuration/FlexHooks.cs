using System.Text;
using ZtpAppliance.Dhcp.Addressing;
using ZtpAppliance.Dhcp.Expressions;
using ZtpAppliance.Dhcp.Options;
using ZtpAppliance.Documents;

namespace ZtpAppliance.Dhcp.Configuration;

/// <summary>Kea's flex_id: an identifier computed from the request. An empty result is no identifier.</summary>
/// <param name="ReplaceClientId">
/// The lease is kept under it: as a client id of one zero byte and the value, or a DUID of two zero bytes and the value.
/// </param>
public sealed record FlexId(Expression Expression, bool ReplaceClientId);

public enum FlexAction
{
    Add,
    Supersede,
    Remove,
}

public enum FlexEffect
{
    Nothing,
    Set,
    Remove,
}

/// <param name="AddsContainer">The container is made if the reply lacks it.</param>
/// <param name="RemovesContainer">The container goes with its last sub-option.</param>
public sealed record FlexSubOption(Family Family, int Code, bool AddsContainer, bool RemovesContainer);

/// <summary>One rule of Kea's flex_option. Rules run in order, after all other options are chosen.</summary>
/// <param name="Csv">The definition by which the result is read as comma-separated text; null when it is the payload itself.</param>
public sealed record FlexOption(
    int Code, FlexAction Action, Expression Expression, ClassGuard Guard, OptionDefinition? Csv, Place Place)
{
    /// <summary>Set when the rule is about a sub-option; <see cref="Code"/> is then its container's.</summary>
    public FlexSubOption? SubOption { get; init; }

    /// <summary>What becomes of the option in the reply to this request.</summary>
    /// <param name="present">Its payload in the reply so far; null if it is not there.</param>
    /// <param name="value">The payload, for <see cref="FlexEffect.Set"/>.</param>
    public FlexEffect Apply(PacketView request, ReadOnlyMemory<byte>? present, out byte[] value)
    {
        if (SubOption is not { } inner)
        {
            return Decide(request, present is not null, out value);
        }

        var container = present.GetValueOrDefault().Span;
        var effect = Decide(request, SubOptions.TryFind(container, inner.Family, inner.Code, out _), out value);
        if (effect == FlexEffect.Nothing || (present is null && !inner.AddsContainer)
            || value.Length > SubOptions.LongestPayload(inner.Family))
        {
            return FlexEffect.Nothing;
        }

        value = SubOptions.Replace(container, inner.Family, inner.Code, effect == FlexEffect.Set ? value : null);
        return value.Length == 0 && inner.RemovesContainer ? FlexEffect.Remove : FlexEffect.Set;
    }

    private FlexEffect Decide(PacketView request, bool present, out byte[] value)
    {
        value = [];
        if (!Guard.Admits(request.Classes) || (Action == FlexAction.Add && present))
        {
            return FlexEffect.Nothing;
        }

        if (Action == FlexAction.Remove)
        {
            return present && Expression.Test(request) ? FlexEffect.Remove : FlexEffect.Nothing;
        }

        value = Expression.Evaluate(request).ToArray();
        if (Csv is not null && value.Length > 0)
        {
            value = OptionEncoder.Encode(Csv, Encoding.UTF8.GetString(value)).Payload;
        }

        return value.Length > 0 ? FlexEffect.Set : FlexEffect.Nothing;
    }
}
