using ZtpAppliance.Dhcp.Addressing;
using ZtpAppliance.Dhcp.Leases;
using ZtpAppliance.Ztp.Fleet;

namespace ZtpAppliance.Storage;

public sealed record CopyCounts(int Leases, int Reservations, int Switches, int Runs);

/// <summary>Copies all that a site stores from one database to another, of either kind.</summary>
public static class DatabaseCopy
{
    private const int LeasesAtOnce = 5_000;
    private const int SwitchesAtOnce = 50;

    /// <summary>
    /// The target must be empty, or hold a copy that was broken off. It is marked until the copy is whole, and no server
    /// starts on a marked database.
    /// </summary>
    public static async Task<CopyCounts> Run(DatabaseLocation source, DatabaseLocation target, TimeProvider time)
    {
        using var from = Database.Open(source, time);
        using var to = Database.OpenUnchecked(target, time);
        if (to.Constant(Database.CopyingKey, null) is null && !await IsEmpty(to))
        {
            throw new StorageException($"The database {target} already holds a site. Name an empty one; nothing has been changed.");
        }

        to.Constant(Database.CopyingKey, [1]);
        to.Execute($"""
            DELETE FROM leases; DELETE FROM reservations; DELETE FROM switches; DELETE FROM timeline; DELETE FROM runs;
            DELETE FROM contents; DELETE FROM constants WHERE key <> '{Database.CopyingKey}';
            """);
        Array.ForEach([Database.SecretKey, Database.DuidKey], key => to.Constant(key, from.Constant(key, null)));
        var (switches, runs) = CopySwitches(from.Fleet, to.Fleet);
        var counts = new CopyCounts(CopyLeases(from.Leases, to.Leases), await CopyReservations(from, to), switches, runs);
        to.Execute($"DELETE FROM constants WHERE key = '{Database.CopyingKey}';");
        return counts;
    }

    private static async Task<bool> IsEmpty(Database database) =>
        !database.Leases.Load().Any()
        && database.Fleet.ReadChanges().All(stored => stored.Record is null)
        && (await database.Reservations.LoadAsync(Family.V4, default)).Count
            + (await database.Reservations.LoadAsync(Family.V6, default)).Count == 0;

    private static int CopyLeases(ILeaseStore from, ILeaseStore to)
    {
        var count = 0;
        foreach (var chunk in from.Load().Chunk(LeasesAtOnce))
        {
            ExpectNoneRefused(to.Commit([.. chunk.Select(lease => new LeaseChange(lease.Address, null, lease))]).Count);
            count += chunk.Length;
        }

        return count;
    }

    private static async Task<int> CopyReservations(Database from, Database to)
    {
        var count = 0;
        foreach (var family in Enum.GetValues<Family>())
        {
            foreach (var (key, json) in await from.Reservations.LoadAsync(family, default))
            {
                await to.Reservations.PutAsync(family, key, json, default);
                count++;
            }
        }

        return count;
    }

    private static (int Switches, int Runs) CopySwitches(IFleetStore from, IFleetStore to)
    {
        HashSet<string> copied = [];
        var (switches, runs) = (0, 0);
        foreach (var chunk in from.ReadChanges().Where(stored => stored.Record is not null).Chunk(SwitchesAtOnce))
        {
            var writes = Array.ConvertAll(chunk, Whole);
            ExpectNoneRefused(to.Commit(writes).Count);
            (switches, runs) = (switches + writes.Length, runs + writes.Sum(write => write.Runs.Count));
        }

        return (switches, runs);

        SwitchWrite Whole(StoredSwitch stored)
        {
            var history = from.ReadRuns(stored.Id);
            var content = history.SelectMany(run => run.Files).Select(file => file.Sha256).Where(copied.Add)
                .Select(sha256 => (Key: sha256, Bytes: from.ReadContent(sha256)))
                .Where(item => item.Bytes is not null)
                .ToDictionary(item => item.Key, item => (ReadOnlyMemory<byte>)item.Bytes);
            return new(stored, 0, from.ReadTimeline(stored.Id), history, content);
        }
    }

    private static void ExpectNoneRefused(int refused)
    {
        if (refused > 0)
        {
            throw new StorageException("A node is writing to the target database. Stop it, and copy again.");
        }
    }
}
