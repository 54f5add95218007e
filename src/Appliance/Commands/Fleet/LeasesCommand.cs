using System.CommandLine;
using ZtpAppliance.Admin.Api;
using ZtpAppliance.Admin.Leases;
using ZtpAppliance.Appliance.Control;

namespace ZtpAppliance.Appliance.Commands.Fleet;

internal static class LeasesCommand
{
    public static Command Create()
    {
        Option<string> search = new("--search")
        {
            Description = "Only leases with these words in the address, MAC, hostname or serial.",
            HelpName = "WORDS",
        };
        Option<bool> all = new("--all") { Description = "Include expired and released leases." };
        Option<bool> pools = new("--pools") { Description = "Show how full the pools are instead." };
        Option<bool> unanswered = new("--unanswered")
        {
            Description = "Show the recent DHCP packets that got no answer instead, and why.",
        };
        var json = Cli.JsonOption();
        Command command = new("leases", "List the DHCP leases.") { search, all, pools, unanswered, json };
        command.SetAction(parsed =>
        {
            var query = $"all={parsed.GetValue(all)}&search={Uri.EscapeDataString(parsed.GetValue(search) ?? "")}";
            var isFiltered = parsed.GetValue(all) || parsed.GetValue(search) is not null;
            var list = (parsed.GetValue(pools), parsed.GetValue(unanswered), isFiltered) switch
            {
                (false, false, _) => "leases",
                (true, false, false) => "pools",
                (false, true, false) => "unanswered",
                _ => throw new CommandException("--pools and --unanswered each stand alone, with at most --json.", Cli.Usage),
            };
            var items = ControlClient.For(parsed).List(list, query);
            if (parsed.GetValue(json))
            {
                Listing.PrintJson(items);
            }
            else if (list == "pools")
            {
                Print(items.As(AdminJson.Default.PoolView));
            }
            else if (list == "unanswered")
            {
                Print(items.As(AdminJson.Default.UnansweredView));
            }
            else
            {
                Print(items.As(AdminJson.Default.LeaseView));
            }
        });
        return command;
    }

    private static void Print(List<LeaseView> leases)
    {
        TextTable table = new("ADDRESS", "MAC", "HOSTNAME", "SERIAL", "STATE", "EXPIRES");
        leases.ForEach(lease => table.Add(
            lease.Address, lease.Mac, lease.Hostname, lease.Serial, lease.State,
            lease.Expires is { } end ? Figures.LocalTime(end) : "never"));
        Listing.Print(table, "No leases. 'ztp leases --unanswered' shows packets that got no answer.");
    }

    private static void Print(List<PoolView> pools)
    {
        TextTable table = new("SUBNET", "ID", "TYPE", "LEASES", "DECLINED", "POOL USE");
        pools.ForEach(pool => table.Add(
            pool.Subnet,
            $"{pool.SubnetId}",
            pool.Type,
            $"{pool.Leases}",
            $"{pool.Declined}",
            pool.Size > 0 ? $"{pool.Used} of {pool.Size:G10} ({Math.Floor(100 * pool.Used / pool.Size)}%)" : "no pool"));
        Listing.Print(table, "No subnets. Add dhcp4 or dhcp6 to ztp.yaml to serve DHCP.");
    }

    private static void Print(List<UnansweredView> packets)
    {
        TextTable table = new("TIME", "INTERFACE", "SOURCE", "MAC", "TYPE", "XID", "CAUSE", "REASON");
        packets.ForEach(packet => table.Add(
            Figures.LocalTime(packet.At), packet.Interface, packet.Source, packet.Mac,
            packet.MessageType, packet.TransactionId, packet.Cause, packet.Reason));
        Listing.Print(table, "No packet has gone unanswered since the server started.");
    }
}
