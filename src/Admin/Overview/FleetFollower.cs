using ZtpAppliance.Admin.Switches;
using ZtpAppliance.Ztp.Fleet;

namespace ZtpAppliance.Admin.Overview;

/// <summary>Remembers what one watcher has been told, so that it is sent only what has changed.</summary>
internal sealed class FleetFollower(Func<SwitchView, bool> wanted, bool mayQuote)
{
    private Dictionary<string, SwitchStatus>? _told;

    /// <summary>Null if there is nothing to tell.</summary>
    public FleetEvent? Next(IReadOnlyList<SwitchStatus> fleet)
    {
        Dictionary<string, SwitchStatus> present = new(_told?.Count ?? 0);
        List<SwitchView> changed = [];
        foreach (var status in fleet)
        {
            if (_told?.GetValueOrDefault(status.Id) == status)
            {
                present[status.Id] = status;
            }
            else if (SwitchView.Of(status, mayQuote) is var view && wanted(view))
            {
                present[status.Id] = status;
                changed.Add(view);
            }
        }

        var news = new FleetEvent(_told is null, [.. changed], [.. _told?.Keys.Where(id => !present.ContainsKey(id)) ?? []]);
        _told = present;
        return news is { First: false, Changed: [], Removed: [] } ? null : news;
    }
}
