using System.Collections.Concurrent;

namespace ZtpAppliance.Ztp.Fleet;

/// <summary>The present records, found by id, port, run or address. One thread at a time writes; readers take no lock.</summary>
internal sealed class SwitchIndex
{
    private readonly ConcurrentDictionary<string, SwitchSlot> _slots = new(StringComparer.OrdinalIgnoreCase);
    private readonly ConcurrentDictionary<string, SwitchSlot> _ports = new(StringComparer.Ordinal);
    private readonly ConcurrentDictionary<string, SwitchSlot> _runs = new(StringComparer.Ordinal);
    private readonly ConcurrentDictionary<string, SwitchSlot> _callers = new(StringComparer.Ordinal);

    public IEnumerable<SwitchRecord> All => _slots.Select(pair => pair.Value.Published).OfType<SwitchRecord>();

    public SwitchRecord? ById(string id) => Via(_slots, id);

    public SwitchRecord? ByPort(string portId) => Via(_ports, portId);

    public SwitchRecord? ByRun(string token) => Via(_runs, token);

    /// <summary>The switch whose latest run was last fetched from this address.</summary>
    public SwitchRecord? ByCaller(string address) => Via(_callers, address);

    public SwitchSlot? FindSlot(string id) => _slots.GetValueOrDefault(id);

    /// <summary>A new switch gets an empty slot, which readers do not see until it is published.</summary>
    public SwitchSlot SlotOf(string id) => _slots.GetOrAdd(id, static id => new(id));

    public void Drop(SwitchSlot slot) => _slots.TryRemove(new(slot.Id, slot));

    /// <summary>Shows readers the slot's record.</summary>
    public void Publish(SwitchSlot slot)
    {
        var (old, record) = (slot.Published, slot.Record);
        slot.Published = record;
        if (old?.Ports != record?.Ports)
        {
            ReindexPorts(slot, old, record);
        }

        if (!ReferenceEquals(old?.Run, record?.Run))
        {
            Reindex(_runs, slot, old?.Run is { } was ? [was.Token] : null, record?.Run is { } run ? [run.Token] : null);
            Reindex(_callers, slot, old?.Run?.Callers, record?.Run?.Callers);
        }
    }

    private static SwitchRecord? Via(ConcurrentDictionary<string, SwitchSlot> index, string key) =>
        index.TryGetValue(key, out var slot) ? slot.Published : null;

    private static void Reindex(
        ConcurrentDictionary<string, SwitchSlot> index, SwitchSlot slot, IEnumerable<string>? before, IEnumerable<string>? after)
    {
        after ??= [];
        foreach (var key in after)
        {
            index[key] = slot;
        }

        foreach (var key in before ?? [])
        {
            if (!after.Contains(key))
            {
                index.TryRemove(new(key, slot));
            }
        }
    }

    // Every DHCP message of a switch comes this way, so the ports that it left alone are passed over.
    private void ReindexPorts(SwitchSlot slot, SwitchRecord? old, SwitchRecord? record)
    {
        var (before, after) = (old?.Ports ?? [], record?.Ports ?? []);
        foreach (var port in after)
        {
            if (!before.Contains(port, ReferenceEqualityComparer.Instance))
            {
                _ports[port.Id] = slot;
            }
        }

        foreach (var port in before)
        {
            if (!after.Contains(port, ReferenceEqualityComparer.Instance) && record?.FindPort(port.Id) is null)
            {
                _ports.TryRemove(new(port.Id, slot));
            }
        }
    }
}
