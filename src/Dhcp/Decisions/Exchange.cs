using System.Runtime.InteropServices;
using ZtpAppliance.Dhcp.Addressing;
using ZtpAppliance.Dhcp.Clients;
using ZtpAppliance.Dhcp.Configuration;
using ZtpAppliance.Dhcp.Events;

namespace ZtpAppliance.Dhcp.Decisions;

/// <summary>All that is known while one request is decided. It is of no use once the next one has begun.</summary>
internal sealed class Exchange(
    Client client, DhcpConfiguration configuration, RequestView view, List<Subnet> link, DateTimeOffset time)
{
    public Client Client => client;

    public ClientRequest Request => client.Request;

    public DhcpConfiguration Configuration => configuration;

    public RequestView View => view;

    /// <summary>The selected subnet and then the rest of its shared network, whether or not they admit the client.</summary>
    public ReadOnlySpan<Subnet> Link => CollectionsMarshal.AsSpan(link);

    /// <summary>In Unix seconds.</summary>
    public long Now { get; } = time.ToUnixTimeSeconds();

    public ScopeSettings Settings => client.Subnet?.Settings ?? configuration.Settings;

    /// <summary>The subnet of the link that holds an address and admits the client.</summary>
    public Subnet? SubnetOf(Address address)
    {
        foreach (var subnet in Link)
        {
            if (subnet.Prefix.Contains(address) && subnet.Guard.Admits(client.Classes))
            {
                return subnet;
            }
        }

        return null;
    }

    public DhcpEvent Event(DhcpEventKind kind) => new(kind, Request.Family, time) { Client = client };

    public Silence Silence(DropReason reason, string detail) => new(reason, detail, client);
}
