using System.Runtime.InteropServices;
using System.Text;
using ZtpAppliance.Dhcp.Configuration;

namespace ZtpAppliance.Dhcp.Expressions;

/// <summary>One test that was run, for explaining a decision.</summary>
public readonly record struct ClassTest(ClientClass Class, bool Matched);

/// <summary>
/// The classes of one request, in the order attached. The steps are Kea's: <see cref="Start"/>, the built-in and provided
/// classes, <see cref="TestEarly"/>, <see cref="AddHost"/> once the subnet is chosen, <see cref="Require"/> once the pool is.
/// </summary>
public sealed class ClassSet
{
    private const int LongestStackName = 512;

    private readonly List<ClientClass> _attached = [];
    private bool[] _members = [];
    private ClassCatalog _catalog = new();
    private int _untested;

    /// <summary>The first one wins an option or a header field.</summary>
    public ReadOnlySpan<ClientClass> Attached => CollectionsMarshal.AsSpan(_attached);

    /// <summary>
    /// When set, every test is added to it, and names that the configuration never mentions are attached too. Such names
    /// change no answer, so they are otherwise left out.
    /// </summary>
    public List<ClassTest>? Trace { get; set; }

    public bool IsDropped => Contains(_catalog.Drop);

    /// <summary>Forgets the last request and attaches ALL.</summary>
    public void Start(ClassCatalog catalog)
    {
        DetachFrom(0);
        _catalog = catalog;
        if (_members.Length < catalog.Count)
        {
            _members = new bool[catalog.Count];
        }

        Add(catalog.All);
        _untested = 1;
    }

    public bool Contains(ClientClass member) => (uint)member.Index < (uint)_members.Length && _members[member.Index];

    /// <summary>False for any name that the configuration never mentions.</summary>
    public bool Contains(ReadOnlySpan<char> name) => _catalog.Find(name) is { } found && Contains(found);

    public void Add(ReadOnlySpan<char> name)
    {
        if (_catalog.Find(name) is { } found)
        {
            Add(found);
        }
        else if (Trace is not null && name.ToString() is var text && !_attached.Exists(other => other.Name == text))
        {
            _attached.Add(new(text, -1));
        }
    }

    /// <summary>Attaches a class named by a prefix and bytes from the packet, such as VENDOR_CLASS_ and option 60.</summary>
    public void Add(ReadOnlySpan<char> prefix, ReadOnlySpan<byte> suffix)
    {
        var longest = prefix.Length + suffix.Length;
        var name = longest <= LongestStackName ? stackalloc char[longest] : new char[longest];
        prefix.CopyTo(name);
        Add(name[..(prefix.Length + Encoding.UTF8.GetChars(suffix, name[prefix.Length..]))]);
    }

    /// <summary>Runs the tests that need no reservation.</summary>
    public void TestEarly(PacketView packet)
    {
        _untested = _attached.Count;
        Test(_catalog.Early, packet);
    }

    /// <summary>
    /// Attaches the host's classes and KNOWN, or UNKNOWN if there is no host, and runs the tests that waited for that.
    /// It may be called again when the client moves to another subnet of a shared network.
    /// </summary>
    public void AddHost(Reservation? host, PacketView packet)
    {
        if (host is { Classes.Count: > 0 } || Contains(_catalog.Known) || Contains(_catalog.Unknown))
        {
            // The host's classes outrank the tested ones, and tests may ask for them.
            DetachFrom(_untested);
            for (var i = 0; i < host?.Classes.Count; i++)
            {
                Add(host.Classes[i]);
            }

            Test(_catalog.Early, packet);
        }

        Add(host is null ? _catalog.Unknown : _catalog.Known);
        Test(_catalog.Late, packet);
    }

    /// <summary>Tests the <c>require-client-classes</c> of a shared network, subnet or pool. One with no test is attached.</summary>
    public void Require(IReadOnlyList<ClientClass> required, PacketView packet)
    {
        for (var i = 0; i < required.Count; i++)
        {
            Test(required[i], packet);
        }
    }

    private void Test(List<ClientClass> candidates, PacketView packet)
    {
        foreach (var candidate in CollectionsMarshal.AsSpan(candidates))
        {
            Test(candidate, packet);
        }
    }

    private void Test(ClientClass candidate, PacketView packet)
    {
        var matched = candidate.Template is { } template
            ? Spawn(candidate, template.Evaluate(packet))
            : candidate.Test?.Test(packet) ?? true;
        Trace?.Add(new(candidate, matched));
        if (matched)
        {
            Add(candidate);
        }
    }

    private bool Spawn(ClientClass template, ReadOnlySpan<byte> value)
    {
        if (!value.IsEmpty)
        {
            Add(template.SpawnPrefix, value);
        }

        return !value.IsEmpty;
    }

    private void Add(ClientClass member)
    {
        if (!_members[member.Index])
        {
            _members[member.Index] = true;
            _attached.Add(member);
        }
    }

    private void DetachFrom(int start)
    {
        foreach (var member in Attached[start..])
        {
            if (member.Index >= 0)
            {
                _members[member.Index] = false;
            }
        }

        _attached.RemoveRange(start, _attached.Count - start);
    }
}
