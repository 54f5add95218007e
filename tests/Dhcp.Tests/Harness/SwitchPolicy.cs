using ZtpAppliance.Dhcp.Addressing;
using ZtpAppliance.Dhcp.Clients;
using ZtpAppliance.Dhcp.Wire;

namespace ZtpAppliance.Dhcp.Tests.Harness;

/// <summary>
/// A policy of the kind that an application brings: a client with a user class is a switch, and that class is its owner.
/// </summary>
internal sealed class SwitchPolicy : NoPolicy
{
    public const string Class = "SWITCH";

    public Address? Fixed { get; set; }

    public string? Hostname { get; init; }

    public string? Url { get; init; }

    public bool OnlySwitches { get; init; }

    public override ClientAdvice Advise(ClientRequest request) =>
        request.Options.Text(request.Family == Family.V4 ? Code4.UserClass : Code6.UserClass) is { } owner
            ? new() { Classes = [Class], LeaseBelongsToMac = true, Owner = owner, FixedAddress = Fixed, Hostname = Hostname }
            : ClientAdvice.None;

    public override ClientAdvice Review(Client client) =>
        OnlySwitches && !client.IsIn(Class) ? client.Advice with { Refusal = "it is not a switch" } : client.Advice;

    public override bool IsWithheld(Address address) => address == Fixed;

    public override void AdjustOptions(Client client, ReplyOptions options)
    {
        var code = client.Request.Family == Family.V4 ? Code4.BootFileName : Code6.BootFileUrl;
        if (client.IsIn(Class) && options.OfHostOrClass(code) is { } own)
        {
            options.Set(own, force: true);
        }
        else if (client.IsIn(Class) && Url is not null)
        {
            options.Set(code, Url.Replace("SERVER", client.ServerAddress.ToString(), StringComparison.Ordinal), force: true);
        }
    }
}
