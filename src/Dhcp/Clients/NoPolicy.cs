using ZtpAppliance.Dhcp.Addressing;

namespace ZtpAppliance.Dhcp.Clients;

/// <summary>Leaves everything to the DHCP configuration.</summary>
public class NoPolicy : IClientPolicy
{
    public virtual ClientAdvice Advise(ClientRequest request) => ClientAdvice.None;

    public virtual ClientAdvice Review(Client client) => client.Advice;

    public virtual bool IsWithheld(Address address) => false;

    public virtual void AdjustOptions(Client client, ReplyOptions options)
    {
    }
}
