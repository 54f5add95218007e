using ZtpAppliance.Appliance.Commands;
using ZtpAppliance.Documents;
using ZtpAppliance.Platform;

namespace ZtpAppliance.Appliance.Configuration;

/// <summary>The settings in force. A reload that finds an error leaves them as they are.</summary>
internal sealed class LiveSettings
{
    public const string RestartNeeded = "restart-needed";

    private readonly SettingsSource _source;
    private readonly Settings _started;
    private volatile Settings _current;
    private volatile IReadOnlyList<Problem> _problems;
    private Func<Settings, Settings> _bound = settings => settings;
    private IReadOnlyList<string> _files;
    private string _loaded;
    private string _seen;

    /// <exception cref="CommandException">The settings have errors.</exception>
    public LiveSettings(SettingsSource source)
    {
        ProblemList problems = [];
        (_source, _problems) = (source, problems);
        _current = source.Load(problems) ?? throw CommandException.For(problems);
        (_started, _files) = (_current, _current.Files);
        _loaded = _seen = Stamp();
    }

    public Settings Current => _current;

    /// <summary>What the last load found.</summary>
    public IReadOnlyList<Problem> Problems => _problems;

    /// <summary>Lays what the listeners really got, such as the port for a 0, over these settings and all later ones.</summary>
    public void Bind(Func<Settings, Settings> bound) => _current = (_bound = bound)(_current);

    /// <summary>
    /// Whether the files differ from those loaded and have not changed since the last call, so no editor is halfway through
    /// them.
    /// </summary>
    public bool HasChanged()
    {
        (var before, _seen) = (_seen, Stamp());
        return _seen != _loaded && _seen == before;
    }

    /// <param name="apply">Puts new settings into force.</param>
    /// <returns>Whether they are in force now.</returns>
    public bool Reload(Action<Settings> apply)
    {
        ProblemList problems = [];
        var place = new Place(Path.GetFileName(_source.Site.SettingsFile));
        _loaded = Stamp();
        var loaded = _source.Read(problems);
        if (!loaded.Files.SequenceEqual(_files))
        {
            // The files of a refused version are watched too, since mending one of them is what comes next.
            _files = loaded.Files;
            _loaded = Stamp();
        }

        if (!problems.HasErrors)
        {
            if (loaded.Start != _started.Start || !loaded.Admin.ListensLike(_started.Admin))
            {
                problems.Warning(
                    place,
                    RestartNeeded,
                    "A listener, the database, the node's name or logging has changed.",
                    "Restart ztp to apply that.");
            }

            loaded = _bound(loaded);
            apply(loaded);
            _current = loaded;
        }

        _problems = problems;
        return !problems.HasErrors;
    }

    private string Stamp()
    {
        var files = _files.Select(file => UnixFile.RealPath(file) is { } real && FileStamp.Of(real) is { } stamp
            ? $"{real} {stamp.Size} {stamp.ModifiedNanoseconds}"
            : "");
        return string.Join('\n', files.Append(_source.Shortcut?.Describe().Yaml));
    }
}
