using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;
using System.Net.Sockets;
using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using ZtpAppliance.Admin;
using ZtpAppliance.Admin.Api;
using ZtpAppliance.Appliance.Commands;
using ZtpAppliance.Appliance.Configuration;
using ZtpAppliance.Documents;
using ZtpAppliance.Platform;

namespace ZtpAppliance.Appliance.Control;

/// <summary>
/// Calls <c>/api/v1</c> of the running server through its control socket. It speaks HTTP/1.0 itself, where a reply simply
/// ends with the connection, because loading HttpClient would double the time that a command takes.
/// </summary>
internal sealed class ControlClient(SiteFolder site)
{
    private static readonly TimeSpan AnswerWithin = TimeSpan.FromSeconds(60);

    /// <summary>Whether a server takes calls. A socket that a killed one left behind does not count.</summary>
    /// <exception cref="ControlException">This user may not find out.</exception>
    public bool IsListening
    {
        get
        {
            try
            {
                Connect().Dispose();
                return true;
            }
            catch (ControlException e) when (e.Status == 0)
            {
                return false;
            }
        }
    }

    private string SocketPath => StateFiles.ControlSocket(site.Root);

    /// <summary>
    /// The current folder may look like a site and be served by nobody, as a checkout is; the installed site is meant then.
    /// </summary>
    public static ControlClient For(ParseResult parsed)
    {
        var (found, installed) = (parsed.Site(), new SiteFolder(SiteFolder.Default));
        var isNamed = parsed.Tokens.Any(token => token is { Type: TokenType.Option, Value: "--site" })
            || !string.IsNullOrEmpty(Environment.GetEnvironmentVariable("ZTP_SITE"));
        var isUnserved = !isNamed && !File.Exists(StateFiles.ControlSocket(found.Root));
        return new(isUnserved && Directory.Exists(installed.State) ? installed : found);
    }

    /// <summary>The route of a switch that the user named.</summary>
    public static string SwitchPath(string name) => name.Trim() is "" or "." or ".."
        ? throw new CommandException($"{Printable.Quote(name)} is not a serial or a hostname.", Cli.Usage)
        : $"switches/{Uri.EscapeDataString(name.Trim())}";

    /// <param name="path">From <c>/api/v1/</c> on.</param>
    /// <param name="json">The request's body.</param>
    /// <exception cref="ControlException">No server runs, or it refused.</exception>
    public ReadOnlyMemory<byte> Send(string method, string path, string json = "")
    {
        using var reply = Open(method, path, json);
        return ReadAll(reply);
    }

    public T Send<T>(string method, string path, JsonTypeInfo<T> type, string json = "") =>
        JsonSerializer.Deserialize(Send(method, path, json).Span, type)!;

    /// <summary>The items of a list, through all its pages.</summary>
    public IEnumerable<JsonElement> List(string path, string query = "")
    {
        var after = "";
        while (true)
        {
            var page = JsonDocument.Parse(Send("GET", $"{path}?limit={Page.MaxLimit}{after}&{query}")).RootElement;
            foreach (var item in (page.ValueKind == JsonValueKind.Array ? page : page.GetProperty("items")).EnumerateArray())
            {
                yield return item;
            }

            if (page.ValueKind == JsonValueKind.Array || page.GetProperty("next").GetString() is not { } next)
            {
                yield break;
            }

            after = $"&after={Uri.EscapeDataString(next)}";
        }
    }

    /// <summary>Sends a request, and gives the body of a successful reply as it arrives.</summary>
    /// <exception cref="ControlException">No server runs, or it refused.</exception>
    public Stream Open(string method, string path, string json = "")
    {
        var stream = new BufferedStream(
            new NetworkStream(Connect(), ownsSocket: true) { ReadTimeout = (int)AnswerWithin.TotalMilliseconds });
        try
        {
            stream.Write(Encoding.UTF8.GetBytes(
                $"{method} /api/v1/{path} HTTP/1.0\r\nContent-Type: application/json\r\n"
                + $"Content-Length: {Encoding.UTF8.GetByteCount(json)}\r\n\r\n{json}"));
            var status = ReadHead(stream);
            return status < 300
                ? stream
                : throw new ControlException(DetailOf(ReadAll(stream)) ?? $"The server answered {status}.", status);
        }
        catch (IOException e)
        {
            stream.Dispose();
            throw e as ControlException
                ?? new($"The server of {site.Root} did not answer ({e.Message.TrimEnd('.')}); see its log.");
        }
    }

    /// <summary>Reads up to the body, and gives the status.</summary>
    private static int ReadHead(Stream stream)
    {
        var head = new StringBuilder();
        while (head is not [.., '\r', '\n', '\r', '\n'])
        {
            head.Append(stream.ReadByte() is >= 0 and var next ? (char)next : throw new IOException("it closed the connection"));
        }

        return int.Parse(head.ToString("HTTP/1.1 ".Length, 3), CultureInfo.InvariantCulture);
    }

    private static ReadOnlyMemory<byte> ReadAll(Stream stream)
    {
        using var all = new MemoryStream();
        stream.CopyTo(all);
        return all.GetBuffer().AsMemory(0, (int)all.Length);
    }

    private static string? DetailOf(ReadOnlyMemory<byte> problem) =>
        !problem.IsEmpty && JsonDocument.Parse(problem).RootElement.TryGetProperty("detail", out var detail)
            ? detail.GetString()
            : null;

    private Socket Connect()
    {
        try
        {
            using var file = new SocketFile(SocketPath);
            return file.Connect();
        }
        catch (SocketException e) when (e.SocketErrorCode == SocketError.AccessDenied)
        {
            throw new ControlException(
                $"This user may not open {SocketPath}; use sudo, or join the group of its folder and log in again.", status: 403);
        }
        catch (Exception e) when (e is SocketException or IOException)
        {
            throw new ControlException(
                $"No server is running for the site {site.Root}; start one with 'ztp serve', or name its site with --site.");
        }
    }
}

/// <summary>A call to the server failed. The message is for the operator.</summary>
/// <param name="status">The HTTP status; 0 if no server answered.</param>
internal sealed class ControlException(string message, int status = 0) : IOException(message)
{
    public int Status => status;
}
