namespace ZtpAppliance.Admin.Access;

/// <summary>A link that signs one browser in.</summary>
public sealed record SignInLink(Uri Url, DateTimeOffset Expires);

/// <summary>Signed-in browsers and unused sign-in links. Both live in memory, so a restart ends them.</summary>
internal sealed class Sessions(TimeProvider time)
{
    internal const int MaxEach = 1_000;
    internal static readonly TimeSpan IdleLimit = TimeSpan.FromHours(12);
    internal static readonly TimeSpan LinkLifetime = TimeSpan.FromMinutes(30);

    private readonly Lock _lock = new();
    private readonly Dictionary<string, Grant> _sessions = [];
    private readonly Dictionary<string, Grant> _links = [];

    /// <summary>Gives the secret for the browser's cookie.</summary>
    public string Open(Caller caller) => Add(_sessions, caller, IdleLimit);

    /// <summary>Whose session this is. Asking keeps it alive.</summary>
    public Caller? Find(string secret)
    {
        lock (_lock)
        {
            var caller = Take(_sessions, secret);
            if (caller is not null)
            {
                _sessions[KeyOf(secret)] = new(caller, time.GetUtcNow() + IdleLimit);
            }

            return caller;
        }
    }

    public void Close(string secret) => Take(_sessions, secret);

    /// <summary>The code is in the fragment, which a browser sends to no server and so to no log.</summary>
    public SignInLink Invite(Caller caller, Uri dashboard) =>
        new(new(dashboard, $"#code={Add(_links, caller, LinkLifetime)}"), time.GetUtcNow() + LinkLifetime);

    public Caller? Redeem(string code) => Take(_links, code);

    // Hashed, so that the time of a look-up tells nothing about a secret.
    private static string KeyOf(string secret) => Convert.ToHexString(Tokens.Hash(secret));

    private string Add(Dictionary<string, Grant> grants, Caller caller, TimeSpan lifetime)
    {
        var secret = Tokens.NewSecret();
        lock (_lock)
        {
            if (grants.Count >= MaxEach)
            {
                // Readers make room first, so that they cannot sign an administrator out.
                grants.Remove(grants.MinBy(pair => (pair.Value.Caller.IsAdmin, pair.Value.Expires)).Key);
            }

            grants[KeyOf(secret)] = new(caller, time.GetUtcNow() + lifetime);
        }

        return secret;
    }

    private Caller? Take(Dictionary<string, Grant> grants, string secret)
    {
        lock (_lock)
        {
            return grants.Remove(KeyOf(secret), out var grant) && time.GetUtcNow() < grant.Expires ? grant.Caller : null;
        }
    }

    private sealed record Grant(Caller Caller, DateTimeOffset Expires);
}
