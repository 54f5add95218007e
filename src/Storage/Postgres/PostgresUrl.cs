using System.Globalization;
using Npgsql;
using ZtpAppliance.Documents;

namespace ZtpAppliance.Storage.Postgres;

/// <summary>Reads libpq's connection URLs, which Npgsql does not. No message repeats the URL, as it may hold a password.</summary>
internal static class PostgresUrl
{
    private static readonly Dictionary<string, Action<NpgsqlConnectionStringBuilder, string>> Parameters = new()
    {
        ["host"] = (to, value) => to.Host = value,
        ["port"] = (to, value) => to.Port = int.Parse(value, CultureInfo.InvariantCulture),
        ["user"] = (to, value) => to.Username = value,
        ["password"] = (to, value) => to.Password = value,
        ["dbname"] = (to, value) => to.Database = value,
        ["passfile"] = (to, value) => to.Passfile = value,
        ["sslmode"] = (to, value) => to.SslMode = Enum.Parse<SslMode>(value.Replace("-", "", StringComparison.Ordinal), ignoreCase: true),
        ["sslrootcert"] = (to, value) => to.RootCertificate = value == "system" ? null : value,
        ["sslcert"] = (to, value) => to.SslCertificate = value,
        ["sslkey"] = (to, value) => to.SslKey = value,
        ["connect_timeout"] = (to, value) => to.Timeout = int.Parse(value, CultureInfo.InvariantCulture),
        ["application_name"] = (to, value) => to.ApplicationName = value,
        ["target_session_attrs"] = (_, value) =>
            ArgumentOutOfRangeException.ThrowIfEqual(value is "read-write" or "primary" or "any", false),
    };

    /// <exception cref="FormatException">The message says what is wrong.</exception>
    public static NpgsqlConnectionStringBuilder Parse(string url, string folder)
    {
        var (rest, query) = Cut(Cut(url, "://").After, "?");
        var (authority, database) = Cut(rest, "/");
        var at = authority.LastIndexOf('@');
        var (user, password) = Cut(authority[..Math.Max(at, 0)], ":");
        var to = new NpgsqlConnectionStringBuilder
        {
            ApplicationName = "ztp",
            Timeout = 3,
            CommandTimeout = 5,
            CancellationTimeout = -1, // a server that does not answer a query will not answer its cancellation
            HostRecheckSeconds = 1,
            MaxPoolSize = 12,
            MaxAutoPrepare = 32,
            NoResetOnClose = true,
            GssEncryptionMode = GssEncryptionMode.Disable,
        };
        (string, string)[] parts = [("host", authority[(at + 1)..]), ("user", user), ("password", password), ("dbname", database)];
        foreach (var (name, value) in parts.Concat(query.Split('&').Select(pair => Cut(pair, "="))).Where(part => part.Item1 != ""))
        {
            Set(to, name, Uri.UnescapeDataString(value));
        }

        if (string.IsNullOrEmpty(to.Host) || string.IsNullOrEmpty(to.Database) || !to.Host.Split(',').All(IsHost))
        {
            throw new FormatException("it lacks a host or a database, or has a / or ? in its password that is not percent-encoded");
        }

        (to.Passfile, to.RootCertificate) = (Full(to.Passfile), Full(to.RootCertificate));
        (to.SslCertificate, to.SslKey) = (Full(to.SslCertificate), Full(to.SslKey));
        to.TargetSessionAttributes = to.Host.Contains(',') ? "read-write" : null;
        return to;

        string? Full(string? path) => path is null ? null : Path.Combine(folder, path);
    }

    private static void Set(NpgsqlConnectionStringBuilder to, string name, string value)
    {
        if (!Parameters.TryGetValue(name, out var set))
        {
            var hint = Spelling.Nearest(name, Parameters.Keys) is { } nearest
                ? $"did you mean {nearest}?"
                : $"use {string.Join(", ", Parameters.Keys)}";
            throw new FormatException($"it has an unknown parameter ({hint})");
        }

        try
        {
            if (value != "")
            {
                set(to, value);
            }
        }
        catch (Exception e) when (e is ArgumentException or FormatException or OverflowException)
        {
            throw new FormatException($"its {name} is not valid", e);
        }
    }

    private static bool IsHost(string host) => host.StartsWith('/') || Uri.TryCreate($"tcp://{host}", UriKind.Absolute, out _);

    private static (string Before, string After) Cut(string text, string separator) =>
        text.Split(separator, 2) is [var before, var after] ? (before, after) : (text, "");
}
