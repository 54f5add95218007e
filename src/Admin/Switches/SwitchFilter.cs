using System.ComponentModel;
using Microsoft.AspNetCore.Mvc;
using ZtpAppliance.Admin.Api;
using ZtpAppliance.Documents;
using ZtpAppliance.Ztp.Fleet;

namespace ZtpAppliance.Admin.Switches;

/// <summary>The query parameters that choose switches. A switch must fit all that are given.</summary>
public sealed class SwitchFilter
{
    public static readonly IReadOnlyList<string> StateNames = [.. Enum.GetValues<SwitchState>().Select(state => state.Name())];

    [FromQuery(Name = "state"), Description("One or more states, separated by commas")]
    public string? State { get; set; }

    [FromQuery(Name = "product")]
    public string? Product { get; set; }

    [FromQuery(Name = "group")]
    public string? Group { get; set; }

    [FromQuery(Name = "rack")]
    public string? Rack { get; set; }

    [FromQuery(Name = "unknown"), Description("Whether it waits for a profile")]
    public bool? Unknown { get; set; }

    [FromQuery(Name = "search"), Description("Words to find in its names, addresses and relay ports")]
    public string? Search { get; set; }

    /// <summary>The filter as a query string, without the question mark.</summary>
    public string ToQuery() => string.Join('&', new (string Name, string? Value)[]
    {
        ("state", State), ("product", Product), ("group", Group),
        ("rack", Rack), ("unknown", Unknown?.ToString()), ("search", Search),
    }.Where(part => part.Value is not null).Select(part => $"{part.Name}={Uri.EscapeDataString(part.Value!)}"));

    internal Func<SwitchView, bool> ToTest()
    {
        var states = (State ?? "").ToLowerInvariant()
            .Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
        if (states.Except(StateNames).FirstOrDefault() is { } wrong)
        {
            throw ApiException.BadRequest(
                $"There is no state {Printable.Quote(wrong)}. Use one of: {string.Join(", ", StateNames)}.");
        }

        return view => (states.Length == 0 || states.Contains(view.State))
            && Fits(Product, view.Product)
            && Fits(Group, view.Group)
            && Fits(Rack, view.Rack)
            && (Unknown ?? view.Unknown) == view.Unknown
            && (Search is null || Words.Match(Search, FieldsOf(view)));
    }

    private static string?[] FieldsOf(SwitchView view) =>
    [
        view.Id, view.Hostname, view.Product, view.Group, view.Rack, view.Version,
        .. view.Addresses, .. view.FixedAddresses, .. view.Macs, .. view.RelayPorts,
    ];

    private static bool Fits(string? wanted, string? value) =>
        string.IsNullOrEmpty(wanted) || wanted.Equals(value, StringComparison.OrdinalIgnoreCase);
}
