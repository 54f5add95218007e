namespace ZtpAppliance.Lab;

/// <summary>A private cluster of Debian's PostgreSQL, listening inside one namespace and on a socket in its own folder.</summary>
public sealed class PostgresCluster : IAsyncDisposable
{
    public const string Password = "p@ss/w:rd";

    private static readonly string Programs = Path.Combine(Directory.GetDirectories("/usr/lib/postgresql").Order().Last(), "bin");

    private readonly TempFolder _folder = new();
    private readonly Host _host;
    private Child? _server;

    private PostgresCluster(Host host) => _host = host;

    /// <summary>The server's self-signed certificate, which is valid for 127.0.0.1 and 192.0.2.1.</summary>
    public string Certificate => _folder["server.crt"];

    /// <summary>Over the socket every user is trusted; over TCP, only TLS with the password is taken.</summary>
    public static async Task<PostgresCluster> Create(Host host)
    {
        var cluster = new PostgresCluster(host);
        var folder = cluster._folder;
        (await Child.Run(
            "openssl",
            "req",
            "-x509",
            "-newkey",
            "ec",
            "-pkeyopt",
            "ec_paramgen_curve:P-256",
            "-nodes",
            "-days",
            "2",
            "-subj",
            "/CN=database",
            "-addext", "subjectAltName=IP:127.0.0.1,IP:192.0.2.1", "-keyout", folder["server.key"], "-out", cluster.Certificate)).Checked();
        folder.Write("hba.conf", "local all all trust\nhostssl all all all scram-sha-256\n");
        (await Child.Run("chown", "-R", "postgres", folder.Path)).Checked();
        (
            await Child.Run(cluster.AsPostgres("initdb", "--no-sync", "--encoding=UTF8", "--locale=C", "--auth=trust", folder["data"]))).Checked();
        await cluster.Start();
        await cluster.Sql("postgres", $"CREATE ROLE ztp LOGIN PASSWORD '{Password}'");
        return cluster;
    }

    public async Task Start()
    {
        _server = _host.Start(AsPostgres(
            "postgres", "-D", _folder["data"], "-k", _folder.Path, "-h", "*", "--shared_buffers=32MB", $"--hba_file={_folder["hba.conf"]}",
            "--ssl=on", $"--ssl_cert_file={Certificate}", $"--ssl_key_file={_folder["server.key"]}"));
        await _server.WaitForText("ready to accept connections");
    }

    /// <summary>Stops it with no checkpoint, as a crash would.</summary>
    public async Task Crash()
    {
        await _server!.Signal("QUIT");
        await _server.Finish();
        _server = null;
    }

    /// <summary>Makes an empty database owned by the user ztp, and gives its name.</summary>
    public async Task<string> CreateDatabase()
    {
        var name = $"site_{Guid.NewGuid():N}";
        await Sql("postgres", $"CREATE DATABASE {name} OWNER ztp");
        return name;
    }

    /// <summary>A URL by the socket, which works from any namespace.</summary>
    public string UrlOf(string database) => $"postgresql://ztp@/{database}?host={_folder.Path}";

    /// <summary>Runs a statement as the superuser, and gives its rows with | between the columns.</summary>
    public async Task<string> Sql(string database, string sql) =>
        (
            await Child.Run(AsPostgres("psql", "-XAtq", "-v", "ON_ERROR_STOP=1", "-h", _folder.Path, "-d", database, "-c", sql))).Checked().Trim();

    public async ValueTask DisposeAsync()
    {
        if (_server is not null)
        {
            await Crash();
        }

        _folder.Dispose();
    }

    private string[] AsPostgres(string program, params string[] arguments) =>
        [
            "setpriv",
            "--reuid=postgres",
            "--regid=postgres",
            "--clear-groups",
            "env",
            "-C",
            _folder.Path,
            Path.Combine(Programs, program),
            .. arguments,
        ];
}
