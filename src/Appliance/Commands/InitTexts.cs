namespace ZtpAppliance.Appliance.Commands;

/// <summary>What <c>ztp init</c> writes and prints.</summary>
internal static class InitTexts
{
    /// <param name="dhcp">The dhcp4 and dhcp6 keys; null where another server does DHCP.</param>
    public static string Settings(string? dhcp) => $$"""
        # Every key is optional, and the commented values are the defaults. Changes take effect when the file is saved;
        # ports, the database and logging need a restart. 'ztp check' finds mistakes.

        # dhcp4 and dhcp6 each take the keys of Kea's Dhcp4 and Dhcp6, or the path of a Kea file.
        {{dhcp?.TrimEnd() ?? "# With neither, another DHCP server points the switches here.\n#dhcp4: /etc/kea/kea-dhcp4.conf"}}

        # switches: answer only NVOS switches and reserved hosts. all (the default): be this network's DHCP server.
        answer: switches

        # How a switch fetches its document. http: option 67 holds a URL. tftp: options 66 and 67. off: no boot options.
        #boot: http

        # The host in URLs, for NAT or a floating address. Default: our address on the side that the request came from.
        #advertise: 198.51.100.1

        # A switch with no profile: hold it until it has one, or provision it from the default and product layers.
        #unknown-switches: hold

        # lease: a switch's files go only to an address that we leased to it. The default is off where we run no DHCP.
        #source-check: {{(dhcp is null ? "off" : "lease")}}

        # The networks that may fetch files. Empty: any.
        #allow-from: []

        # Further switches are queued for their image. 0: no cap.
        #max-image-downloads: 0

        # script: the switch ends by telling us how it went. off: it does not.
        #report: script

        # How long a dropped file or folder must be quiet before it is used.
        #settle: 2s

        # Or postgresql://user@host/db, for several appliances on one site.
        #database: state/ztp.db

        #http: {port: 80}
        #tftp: {port: 69}
        #syslog: {port: 514}
        #admin: {listen: "127.0.0.1:8000"}
        #log: {level: info, format: text}

        """;

    /// <summary>The user class is matched as a substring, since switches send it with or without its inner length.</summary>
    public static string ForOtherServers(string server) => $$"""

        Add one of these to your DHCP server, so that NVOS switches, and only they, are sent here.
        If they reach this machine at another address than {{server}}, use that one.

        Kea, in Dhcp4 (an option 67 on the subnet would beat this class's):
          "match-client-id": false,
          "client-classes": [{
            "name": "NVOS_ZTP",
            "test": "substring(option[77].hex, -8, all) == 'NVOS-ZTP'",
            "option-data": [{"name": "boot-file-name", "data": "{{server}}/ztp.json", "always-send": true}]
          }]

        ISC dhcpd:
          class "NVOS_ZTP" {
            match if suffix(option user-class, 8) = "NVOS-ZTP";
            option bootfile-name "{{server}}/ztp.json";
          }

        dnsmasq:
          dhcp-userclass=set:nvos,NVOS-ZTP
          dhcp-option-force=tag:nvos,67,"{{server}}/ztp.json"

        """;
}
