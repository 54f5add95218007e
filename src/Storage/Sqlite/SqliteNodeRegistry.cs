using ZtpAppliance.Ztp.Fleet;

namespace ZtpAppliance.Storage.Sqlite;

/// <summary>A site on SQLite has one node, so the exchange only shows that the file can be written.</summary>
internal sealed class SqliteNodeRegistry(Connection writer) : INodeRegistry
{
    public IReadOnlyList<NodeSighting> Exchange(NodeReport report) => FleetStore.Guard<IReadOnlyList<NodeSighting>>(() =>
    {
        writer.Transact(SqliteSchema.Probe);
        return [new(report, TimeSpan.Zero)];
    });
}
