namespace ZtpAppliance.Storage.Postgres;

/// <summary>
/// Leases and switches are written by compare-and-swap: a write carries the stamp of the row that it was derived from in
/// <c>previous</c>, and takes effect only if the row still has that stamp. A deleted row stays for a day with stamp 0,
/// so that the other nodes hear of it through <see cref="ChangeFeed"/>.
/// </summary>
internal static class PostgresSchema
{
    /// <summary>The advisory lock under which nodes that start together migrate one after another.</summary>
    public const long MigrationLock = 0x5A545041;

    /// <summary>Item N takes the schema from version N to N + 1. One that has been released is never edited.</summary>
    public static readonly string[] Migrations =
    [
        """
        CREATE TABLE constants (key text PRIMARY KEY, value bytea NOT NULL);

        CREATE TABLE leases (
            address inet PRIMARY KEY,
            stamp bigint NOT NULL,
            previous bigint NOT NULL,
            type smallint NOT NULL,
            prefix_length smallint NOT NULL,
            state smallint NOT NULL,
            subnet_id bigint NOT NULL,
            hardware_address bytea NOT NULL,
            hardware_type integer NOT NULL,
            hardware_source integer NOT NULL,
            client_id bytea NOT NULL,
            iaid bigint NOT NULL,
            last_transaction bigint NOT NULL,
            valid_lifetime bigint NOT NULL,
            preferred_lifetime bigint NOT NULL,
            hostname bytea NOT NULL,
            fqdn_forward boolean NOT NULL,
            fqdn_reverse boolean NOT NULL,
            user_context text,
            owner text,
            belongs_to_mac boolean NOT NULL,
            writer bigint NOT NULL,
            changed bigint NOT NULL DEFAULT pg_current_xact_id()::text::bigint,
            written timestamptz NOT NULL DEFAULT now()
        );
        CREATE INDEX ON leases (changed);

        CREATE TABLE reservations (family smallint, key text, reservation text NOT NULL, PRIMARY KEY (family, key));

        CREATE TABLE switches (
            id text PRIMARY KEY,
            stamp bigint NOT NULL,
            previous bigint NOT NULL,
            record json,
            writer bigint NOT NULL,
            changed bigint NOT NULL DEFAULT pg_current_xact_id()::text::bigint,
            written timestamptz NOT NULL DEFAULT now()
        );
        CREATE INDEX ON switches (changed);

        CREATE TABLE timeline (switch text, number integer, entry json NOT NULL, PRIMARY KEY (switch, number));

        CREATE TABLE runs (switch text, number integer, run json NOT NULL, PRIMARY KEY (switch, number));

        CREATE TABLE contents (sha256 text PRIMARY KEY, bytes bytea NOT NULL, written timestamptz NOT NULL DEFAULT now());

        CREATE TABLE nodes (name text PRIMARY KEY, report json NOT NULL, written timestamptz NOT NULL DEFAULT now());

        CREATE SEQUENCE starts MINVALUE 0;
        """,
    ];
}
