using System.Collections.Concurrent;
using System.ComponentModel;
using System.Diagnostics;
using System.Net.Sockets;

namespace ZtpAppliance.Simulator.Links;

/// <summary>Puts leased addresses and their router on an interface with <c>ip</c>, and takes off again only what it put on.</summary>
internal sealed class BorrowedAddresses(string device) : IAsyncDisposable
{
    // Any default route that the machine has already stays the better one.
    private const uint LastResortMetric = 4_000_000_000;

    private readonly ConcurrentQueue<Change> _waiting = [];
    private readonly SemaphoreSlim _turn = new(1);
    private readonly HashSet<Change> _tried = [];
    private readonly Stack<Change> _made = [];

    public async Task AddAsync(PortLease lease)
    {
        var flags = lease.Address.AddressFamily == AddressFamily.InterNetworkV6 ? " nodad" : "";
        _waiting.Enqueue(new("address", $"{lease.Address}/{lease.PrefixLength} dev {device}{flags}"));
        if (lease.Router is { } router)
        {
            _waiting.Enqueue(new("route", $"default via {router} dev {device} metric {LastResortMetric}"));
        }

        // Whoever has the turn makes the changes of all who are waiting, so a rack costs a few processes and not a thousand.
        await _turn.WaitAsync();
        try
        {
            List<Change> changes = [];
            while (_waiting.TryDequeue(out var change))
            {
                changes.AddRange(_tried.Add(change) ? [change] : []);
            }

            (await RunAsync("add", changes)).ForEach(_made.Push);
        }
        finally
        {
            _turn.Release();
        }
    }

    public async ValueTask DisposeAsync()
    {
        await _turn.WaitAsync();
        await RunAsync("delete", [.. _made]);
        _turn.Dispose();
    }

    /// <summary>Gives the changes that succeeded.</summary>
    private static async Task<List<Change>> RunAsync(string verb, List<Change> changes)
    {
        if (changes.Count == 0)
        {
            return [];
        }

        try
        {
            using var ip = Process.Start(
                new ProcessStartInfo("ip", ["-force", "-batch", "-"]) { RedirectStandardInput = true, RedirectStandardError = true })!;
            var errors = ip.StandardError.ReadToEndAsync();
            await ip.StandardInput.WriteAsync(string.Concat(changes.Select(change => $"{change.Kind} {verb} {change.Arguments}\n")));
            ip.StandardInput.Close();
            await ip.WaitForExitAsync();
            var complaints = (await errors).Split('\n').ToHashSet();
            return [.. changes.Where((_, index) => !complaints.Contains($"Command failed -:{index + 1}"))];
        }
        catch (Win32Exception e)
        {
            throw new SimulationException("Simulating on an interface needs the ip command. Install iproute2.", e);
        }
    }

    private sealed record Change(string Kind, string Arguments);
}
