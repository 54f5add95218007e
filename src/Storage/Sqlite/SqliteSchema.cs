namespace ZtpAppliance.Storage.Sqlite;

internal static class SqliteSchema
{
    /// <summary>"ZTPA", in the file's header, which tells our database from another program's.</summary>
    public const int ApplicationId = 0x5A545041;

    /// <summary>Item N takes the schema from version N to N + 1. One that has been released is never edited.</summary>
    public static readonly string[] Migrations =
    [
        """
        CREATE TABLE constants (key TEXT PRIMARY KEY, value BLOB NOT NULL) STRICT, WITHOUT ROWID;

        CREATE TABLE leases (
            address BLOB PRIMARY KEY,
            type INTEGER NOT NULL,
            prefix_length INTEGER NOT NULL,
            state INTEGER NOT NULL,
            subnet_id INTEGER NOT NULL,
            hardware_address BLOB NOT NULL,
            hardware_type INTEGER NOT NULL,
            hardware_source INTEGER NOT NULL,
            client_id BLOB NOT NULL,
            iaid INTEGER NOT NULL,
            last_transaction INTEGER NOT NULL,
            valid_lifetime INTEGER NOT NULL,
            preferred_lifetime INTEGER NOT NULL,
            hostname TEXT NOT NULL,
            fqdn_forward INTEGER NOT NULL,
            fqdn_reverse INTEGER NOT NULL,
            user_context TEXT,
            owner TEXT,
            belongs_to_mac INTEGER NOT NULL
        ) STRICT, WITHOUT ROWID;

        CREATE TABLE reservations (
            family INTEGER NOT NULL, key TEXT NOT NULL, reservation TEXT NOT NULL, PRIMARY KEY (family, key)
        ) STRICT;

        CREATE TABLE switches (id TEXT PRIMARY KEY, revision INTEGER NOT NULL, record TEXT NOT NULL) STRICT;

        CREATE TABLE timeline (
            switch TEXT NOT NULL, number INTEGER NOT NULL, entry TEXT NOT NULL, PRIMARY KEY (switch, number)
        ) STRICT, WITHOUT ROWID;

        CREATE TABLE runs (switch TEXT NOT NULL, number INTEGER NOT NULL, run TEXT NOT NULL, PRIMARY KEY (switch, number)) STRICT;

        CREATE TABLE contents (sha256 TEXT PRIMARY KEY, bytes BLOB NOT NULL) STRICT;

        CREATE TABLE probe (id INTEGER PRIMARY KEY, value INTEGER NOT NULL) STRICT;
        """,
    ];

    /// <summary>Changes one row, since only a write can show that the file may be written.</summary>
    public static void Probe(Connection db) => db["INSERT OR REPLACE INTO probe VALUES (1, random())"].Run();
}
