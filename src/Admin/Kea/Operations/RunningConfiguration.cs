using Microsoft.Extensions.Logging;
using ZtpAppliance.Admin.Api;
using ZtpAppliance.Dhcp;
using ZtpAppliance.Dhcp.Addressing;
using ZtpAppliance.Dhcp.Configuration;
using ZtpAppliance.Platform;

namespace ZtpAppliance.Admin.Kea.Operations;

/// <summary>
/// The one way by which a configuration reaches the DHCP server: what the files say, as commands have edited it, with the
/// reservations of the database. Changes are made one at a time.
/// </summary>
public sealed partial class RunningConfiguration : IDisposable
{
    private readonly SemaphoreSlim _turn = new(1);
    private readonly DhcpServer _server;
    private readonly IReservationStore _store;
    private readonly TimeProvider _time;
    private readonly ILogger _log;

    /// <summary>For each family that a command has edited, what its file said when it was last read or written.</summary>
    private readonly Dictionary<Family, string> _inFile = [];

    public RunningConfiguration(DhcpServer server, IReservationStore store, TimeProvider time, ILogger<RunningConfiguration> log)
    {
        (_server, _store, _time, _log) = (server, store, time, log);
        Stored = new(store, log);
    }

    /// <summary>Raised after a load or an edit, but not for a reservation alone.</summary>
    public event Action? Changed;

    public IEnumerable<DhcpConfiguration> All => Enum.GetValues<Family>().Select(_server.Configuration).OfType<DhcpConfiguration>();

    internal DateTimeOffset StartedAt { get; private set; }

    internal DateTimeOffset ChangedAt { get; private set; }

    internal StoredReservations Stored { get; }

    /// <exception cref="ListenException">A port cannot be had.</exception>
    public async Task Start(DhcpConfiguration? v4, DhcpConfiguration? v6)
    {
        _store.Changed += FollowOtherNodes;
        await InTurn(async () =>
        {
            await Stored.Load();
            _server.Start(Stored.AddTo(v4), Stored.AddTo(v6));
        });
        StartedAt = _time.GetUtcNow();
        Announce();
    }

    /// <summary>Puts what the files say into force.</summary>
    /// <param name="discardEdits">False keeps the edits of a family whose own settings have not changed.</param>
    public void Load(DhcpConfiguration? v4, DhcpConfiguration? v6, bool discardEdits)
    {
        _turn.Wait();
        try
        {
            var (keep4, keep6) = (!discardEdits && IsEditedFrom(v4), !discardEdits && IsEditedFrom(v6));
            _server.Configure(keep4 ? Of(Family.V4) : Stored.AddTo(v4), keep6 ? Of(Family.V6) : Stored.AddTo(v6));
            foreach (var family in _inFile.Keys.Where(family => !(family == Family.V4 ? keep4 : keep6)).ToList())
            {
                _inFile.Remove(family);
                LogEditsReplaced(_log, (int)family);
            }

            Announce();
        }
        finally
        {
            _turn.Release();
        }
    }

    public void Dispose()
    {
        _store.Changed -= FollowOtherNodes;
        _turn.Dispose();
    }

    internal DhcpConfiguration Of(Family family) => _server.Configuration(family)
        ?? throw ApiException.Conflict($"DHCPv{(int)family} is not configured. Add dhcp{(int)family} to ztp.yaml.");

    /// <summary>Swaps in a whole new configuration, made from the present one.</summary>
    internal Task Edit(Family family, Func<DhcpConfiguration, DhcpConfiguration> edit) => InTurn(() =>
    {
        var present = Of(family);
        _server.Configure(Stored.AddTo(edit(present)));
        _inFile[family] = _inFile.GetValueOrDefault(family) ?? TextOf(present);
        Announce();
        return Task.CompletedTask;
    });

    /// <summary>
    /// Writes the configuration to a file. If that is its own, the reload that follows must not undo edits made meanwhile.
    /// </summary>
    internal async Task<(string Path, long Size)> Write(Family family, string? name)
    {
        (string Path, long Size) written = default;
        await InTurn(() =>
        {
            var present = Of(family);
            written = ConfigurationFile.Write(present, name);
            if (present.Source.Files is [var own, ..] && own == written.Path)
            {
                _inFile[family] = TextOf(present);
            }

            return Task.CompletedTask;
        });
        return written;
    }

    /// <param name="change">Stores the change, and gives all the added reservations as they are after it.</param>
    internal Task ChangeReservations(Family family, Func<DhcpConfiguration, Task<IEnumerable<Reservation>>> change) => InTurn(async () =>
    {
        var present = Of(family);
        _server.Configure(present with { Reservations = present.Reservations.WithAdded(await change(present)) });
    });

    private static string TextOf(DhcpConfiguration configuration) => KeaJson.Document(configuration, masked: false).ToJsonString();

    private bool IsEditedFrom(DhcpConfiguration? loaded) =>
        loaded is not null && _inFile.TryGetValue(loaded.Family, out var known) && known == TextOf(loaded);

    private void Announce()
    {
        ChangedAt = _time.GetUtcNow();
        Changed?.Invoke();
    }

    private async Task InTurn(Func<Task> change)
    {
        await _turn.WaitAsync();
        try
        {
            await change();
        }
        finally
        {
            _turn.Release();
        }
    }

    private void FollowOtherNodes() => _ = Task.Run(async () =>
    {
        try
        {
            await InTurn(async () =>
            {
                await Stored.Load();
                _server.Configure(Stored.AddTo(_server.Configuration(Family.V4)), Stored.AddTo(_server.Configuration(Family.V6)));
            });
        }
        catch (Exception e) when (e is not ObjectDisposedException)
        {
            LogNotFollowed(_log, e.Message);
        }
    });

    [LoggerMessage(LogLevel.Warning, "DHCPv{Family} is now as its file says; any edit by command that was not written to it is gone")]
    private static partial void LogEditsReplaced(ILogger log, int family);

    [LoggerMessage(LogLevel.Error, "Reservations that another node changed cannot be read: {Reason}")]
    private static partial void LogNotFollowed(ILogger log, string reason);
}
