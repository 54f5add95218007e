using ZtpAppliance.Admin.Kea.Operations;

namespace ZtpAppliance.Admin.Kea.Commands;

/// <param name="Who">The caller, for the audit log.</param>
internal sealed record Call(Arguments Arguments, string Who);

/// <summary>The commands of one service, by name.</summary>
internal sealed class CommandTable
{
    private readonly SortedDictionary<string, Func<Call, Task<Reply>>> _commands = new(StringComparer.Ordinal);

    public IEnumerable<string> Names => _commands.Keys;

    public void Add(string name, Func<Call, Task<Reply>> run) => _commands.Add(name, run);

    public void Add(string name, Func<Call, Reply> run) => Add(name, call => Task.FromResult(run(call)));

    /// <summary>A command whose only answer is a fixed text.</summary>
    public void Add(string name, string done, Func<Call, Task> run) => Add(name, async call =>
    {
        await run(call);
        return Reply.Done(done);
    });

    public void Add(string name, string done, Action<Call> run) => Add(name, call =>
    {
        run(call);
        return Reply.Done(done);
    });

    public Func<Call, Task<Reply>>? Find(string name) => _commands.GetValueOrDefault(name);
}
