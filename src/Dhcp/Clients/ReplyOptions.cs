using System.Runtime.InteropServices;
using System.Text;
using ZtpAppliance.Documents;

namespace ZtpAppliance.Dhcp.Clients;

/// <summary>Where an option's value came from. The configuration's levels are in order, strongest first.</summary>
public enum OptionOrigin
{
    Host,
    Pool,
    Subnet,
    SharedNetwork,
    Class,
    Global,
    Relay,
    FlexOption,
    Policy,

    /// <summary>The protocol calls for it, as for the lease time.</summary>
    Server,
}

/// <param name="Place">Where the configuration sets it, if it does.</param>
public readonly record struct ChosenOption(int Code, ReadOnlyMemory<byte> Data, OptionOrigin Origin, Place? Place = null);

/// <summary>The options chosen for a reply so far. If they do not all fit, the later ones are left out.</summary>
public sealed class ReplyOptions
{
    private readonly List<ChosenOption> _chosen = [];
    private readonly Func<int, ChosenOption?> _ofHostOrClass;
    private ClientRequest? _request;

    internal ReplyOptions(Func<int, ChosenOption?> ofHostOrClass) => _ofHostOrClass = ofHostOrClass;

    public ReadOnlySpan<ChosenOption> All => CollectionsMarshal.AsSpan(_chosen);

    /// <summary>The option as it stands to be sent; null if it is not going out.</summary>
    public ChosenOption? Find(int code) => IndexOf(code) is >= 0 and var index ? _chosen[index] : null;

    /// <summary>
    /// The value on the client's reservation or else its first class, even if a subnet's hides it or it was not asked for.
    /// </summary>
    public ChosenOption? OfHostOrClass(int code) => _ofHostOrClass(code);

    /// <summary>Sends this value in place of any other, and ahead of the configured options when room is short.</summary>
    /// <param name="force">Send it even though the client did not ask for it.</param>
    public void Set(ChosenOption option, bool force)
    {
        var wanted = force || IndexOf(option.Code) >= 0 || _request!.AsksFor(option.Code);
        Remove(option.Code);
        if (wanted)
        {
            _chosen.Insert(0, option);
        }
    }

    public void Set(int code, ReadOnlyMemory<byte> data, bool force) => Set(new(code, data, OptionOrigin.Policy), force);

    public void Set(int code, string text, bool force) => Set(code, Encoding.UTF8.GetBytes(text), force);

    public void Remove(int code)
    {
        while (IndexOf(code) is >= 0 and var index)
        {
            _chosen.RemoveAt(index);
        }
    }

    internal void Start(ClientRequest request)
    {
        _request = request;
        _chosen.Clear();
    }

    internal void Add(ChosenOption option) => _chosen.Add(option);

    private int IndexOf(int code)
    {
        for (var i = 0; i < _chosen.Count; i++)
        {
            if (_chosen[i].Code == code)
            {
                return i;
            }
        }

        return -1;
    }
}
