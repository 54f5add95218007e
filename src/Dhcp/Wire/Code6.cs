namespace ZtpAppliance.Dhcp.Wire;

/// <summary>The DHCPv6 options that code refers to (RFC 8415 unless noted).</summary>
public static class Code6
{
    public const int ClientId = 1;
    public const int ServerId = 2;
    public const int IaNa = 3;
    public const int IaAddress = 5;
    public const int OptionRequest = 6;
    public const int ElapsedTime = 8;
    public const int RelayMessage = 9;
    public const int Unicast = 12;
    public const int StatusCode = 13;
    public const int RapidCommit = 14;
    public const int UserClass = 15;
    public const int VendorClass = 16;
    public const int VendorOptions = 17;
    public const int InterfaceId = 18;
    public const int NameServers = 23; // RFC 3646
    public const int DomainSearch = 24; // RFC 3646
    public const int IaPd = 25;
    public const int IaPrefix = 26;
    public const int RemoteId = 37; // RFC 4649
    public const int ClientFqdn = 39; // RFC 4704
    public const int EchoRequest = 43; // RFC 4994
    public const int BootFileUrl = 59; // RFC 5970
    public const int RelaySuppliedOptions = 66; // RFC 6422
    public const int PrefixExclude = 67; // RFC 6603
    public const int ClientLinkLayerAddress = 79; // RFC 6939
    public const int RelaySourcePort = 135; // RFC 8357
}
