namespace ZtpAppliance.Dhcp.Wire;

/// <summary>The DHCPv4 options that code refers to (RFC 2132 unless noted).</summary>
public static class Code4
{
    public const int Pad = 0;
    public const int SubnetMask = 1;
    public const int Routers = 3;
    public const int NameServers = 6;
    public const int LogServers = 7;
    public const int Hostname = 12;
    public const int DomainName = 15;
    public const int NtpServers = 42;
    public const int RequestedAddress = 50;
    public const int LeaseTime = 51;
    public const int Overload = 52;
    public const int MessageType = 53;
    public const int ServerId = 54;
    public const int ParameterRequestList = 55;
    public const int MaxMessageSize = 57;
    public const int RenewalTime = 58;
    public const int RebindingTime = 59;
    public const int VendorClass = 60;
    public const int ClientId = 61;
    public const int TftpServerName = 66;
    public const int BootFileName = 67;
    public const int UserClass = 77; // RFC 3004
    public const int ClientFqdn = 81; // RFC 4702
    public const int RelayAgentInformation = 82; // RFC 3046
    public const int SubnetSelection = 118; // RFC 3011
    public const int VendorIdentifyingOptions = 125; // RFC 3925
    public const int End = 255;
}

/// <summary>Sub-options of option 82.</summary>
public static class AgentCode
{
    public const int CircuitId = 1; // RFC 3046
    public const int RemoteId = 2; // RFC 3046
    public const int LinkSelection = 5; // RFC 3527
    public const int ServerIdOverride = 11; // RFC 5107
    public const int SourcePort = 19; // RFC 8357
}
