using System.Text;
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

/// <summary>One rule of Kea's flex_option. Rules run in order, after all other options are chosen.</summary>
/// <param name="Csv">The definition by which the result is read as comma-separated text; null when it is the payload itself.</param>
public sealed record FlexOption(
    int Code, FlexAction Action, Expression Expression, ClassGuard Guard, OptionDefinition? Csv, Place Place)
{
    /// <summary>What becomes of the option in the reply to this request.</summary>
    /// <param name="present">Whether the reply has the option so far.</param>
    /// <param name="value">The payload, for <see cref="FlexEffect.Set"/>.</param>
    public FlexEffect Apply(PacketView request, bool present, out byte[] value)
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
