using System.Collections.Concurrent;

namespace ZtpAppliance.Ztp.Fleet;

/// <summary>The present records, found by id, port, run or address. One thread at a time writes; readers take no lock.</summary>
internal sealed class SwitchIndex
{
    private readonly ConcurrentDictionary<string, SwitchRecord> _byId = new(StringComparer.OrdinalIgnoreCase);
    private readonly ConcurrentDictionary<string, string> _ports = new(StringComparer.Ordinal);
    private readonly ConcurrentDictionary<string, string> _runs = new(StringComparer.Ordinal);
    private readonly ConcurrentDictionary<string, string> _callers = new(StringComparer.Ordinal);

    public IEnumerable<SwitchRecord> All => _byId.Select(pair => pair.Value);

    public SwitchRecord? ById(string id) => _byId.GetValueOrDefault(id);

    public SwitchRecord? ByPort(string portId) => Via(_ports, portId);

    public SwitchRecord? ByRun(string token) => Via(_runs, token);

    /// <summary>The switch whose latest run was last fetched from this address.</summary>
    public SwitchRecord? ByCaller(string address) => Via(_callers, address);

    public void Set(string id, SwitchRecord? record)
    {
        var old = ById(id);
        if (record is null)
        {
            _byId.TryRemove(id, out _);
        }
        else
        {
            _byId[id] = record;
        }

        if (old?.Ports != record?.Ports)
        {
            ReindexPorts(id, old, record);
        }

        if (!ReferenceEquals(old?.Run, record?.Run))
        {
            Reindex(_runs, id, old?.Run is { } was ? [was.Token] : null, record?.Run is { } run ? [run.Token] : null);
            Reindex(_callers, id, old?.Run?.Callers, record?.Run?.Callers);
        }
    }

    private static void Reindex(ConcurrentDictionary<string, string> index, string id, IEnumerable<string>? before, IEnumerable<string>? after)
    {
        after ??= [];
        foreach (var key in after)
        {
            index[key] = id;
        }

        foreach (var key in before ?? [])
        {
            if (!after.Contains(key))
            {
                index.TryRemove(new(key, id));
            }
        }
    }

    // Every DHCP message of a switch comes this way, so the ports that it left alone are passed over.
    private void ReindexPorts(string id, SwitchRecord? old, SwitchRecord? record)
    {
        var (before, after) = (old?.Ports ?? [], record?.Ports ?? []);
        foreach (var port in after)
        {
            if (!before.Contains(port, ReferenceEqualityComparer.Instance))
            {
                _ports[port.Id] = id;
            }
        }

        foreach (var port in before)
        {
            if (!after.Contains(port, ReferenceEqualityComparer.Instance) && record?.FindPort(port.Id) is null)
            {
                _ports.TryRemove(new(port.Id, id));
            }
        }
    }

    private SwitchRecord? Via(ConcurrentDictionary<string, string> index, string key) =>
        index.TryGetValue(key, out var id) ? ById(id) : null;
}
