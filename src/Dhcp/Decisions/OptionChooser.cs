using System.Buffers.Binary;
using System.Runtime.InteropServices;
using ZtpAppliance.Dhcp.Addressing;
using ZtpAppliance.Dhcp.Clients;
using ZtpAppliance.Dhcp.Configuration;
using ZtpAppliance.Dhcp.Options;
using ZtpAppliance.Dhcp.Wire;

namespace ZtpAppliance.Dhcp.Decisions;

/// <summary>
/// Chooses the options of a reply: <see cref="Start"/>, then those that the protocol calls for, then <see cref="Finish"/>.
/// </summary>
internal sealed class OptionChooser(IClientPolicy policy)
{
    private readonly List<OptionSet> _scopes = [];
    private readonly List<OptionOrigin> _origins = [];
    private Exchange _exchange = null!;

    public ReplyOptions Chosen => field ??= new(code => Configured(code, onlyHostOrClass: true));

    private static ReadOnlySpan<byte> Unasked4 => [Code4.Routers, Code4.NameServers, Code4.DomainName];

    private int VendorCode => _exchange.Request.Family == Family.V4 ? Code4.VendorIdentifyingOptions : Code6.VendorOptions;

    public void Start(Exchange exchange, ReadOnlySpan<Pool> pools)
    {
        _exchange = exchange;
        Chosen.Start(exchange.Request);
        _scopes.Clear();
        _origins.Clear();
        var client = exchange.Client;
        AddScope(client.Reservation?.Options, OptionOrigin.Host);
        foreach (var pool in pools)
        {
            AddScope(pool.Options, OptionOrigin.Pool);
        }

        AddScope(client.Subnet?.Options, OptionOrigin.Subnet);
        AddScope(client.Subnet?.Network?.Options, OptionOrigin.SharedNetwork);
        foreach (var member in client.Classes.Attached)
        {
            AddScope(member.Options, OptionOrigin.Class);
        }

        AddScope(exchange.Configuration.Options, OptionOrigin.Global);
    }

    /// <summary>The value of the strongest scope that has one.</summary>
    public ChosenOption? Configured(int code, bool onlyHostOrClass = false)
    {
        for (var i = 0; i < _scopes.Count; i++)
        {
            if ((!onlyHostOrClass || _origins[i] is OptionOrigin.Host or OptionOrigin.Class)
                && _scopes[i].Find(code, _exchange.Client.Classes) is { } option)
            {
                return new(code, option.Data, _origins[i], option.Place);
            }
        }

        return null;
    }

    public void Add(int code, ReadOnlyMemory<byte> data) => Chosen.Add(new(code, data, OptionOrigin.Server));

    public void Add(int code, uint number)
    {
        var bytes = new byte[4];
        BinaryPrimitives.WriteUInt32BigEndian(bytes, number);
        Add(code, bytes);
    }

    public void Finish()
    {
        AddWanted();
        AddVendorOptions();
        AddRelaySupplied();
        ApplyFlexOptions();
        policy.AdjustOptions(_exchange.Client, Chosen);
    }

    private void AddScope(OptionSet? options, OptionOrigin origin)
    {
        if (options is { IsEmpty: false })
        {
            _scopes.Add(options);
            _origins.Add(origin);
        }
    }

    private void AddWanted()
    {
        var request = _exchange.Request;
        if (request.Family == Family.V4)
        {
            // The mask goes before the routers (RFC 2132 section 3.3).
            Want(request.V4!.Type != MessageType4.Inform || request.AsksFor(Code4.SubnetMask) ? [Code4.SubnetMask] : []);
            Want(Unasked4);
            Want(request.Options.Bytes(Code4.ParameterRequestList).Span);
        }
        else
        {
            for (var codes = request.Options.Bytes(Code6.OptionRequest).Span; codes.Length >= 2; codes = codes[2..])
            {
                Want(BinaryPrimitives.ReadUInt16BigEndian(codes));
            }
        }

        foreach (var scope in _scopes)
        {
            foreach (var option in scope.Flagged)
            {
                if (option.AlwaysSend && option.Guard.Admits(_exchange.Client.Classes))
                {
                    Want(option.Code);
                }
            }
        }
    }

    private void Want(ReadOnlySpan<byte> codes)
    {
        foreach (var code in codes)
        {
            Want(code);
        }
    }

    private void Want(int code)
    {
        if (code != VendorCode && Chosen.Find(code) is null && (Configured(code) ?? Implied(code)) is { } option && !IsBarred(code))
        {
            Chosen.Add(option);
        }
    }

    private ChosenOption? Implied(int code) =>
        code == Code4.SubnetMask && _exchange.Client.Subnet is { Prefix.Family: Family.V4 } subnet
            ? new(code, subnet.Prefix.Mask.ToBytes(), OptionOrigin.Subnet, subnet.Place)
            : null;

    private bool IsBarred(int code)
    {
        foreach (var scope in _scopes)
        {
            foreach (var option in scope.Flagged)
            {
                if (option.Code == code && option.NeverSend && option.Guard.Admits(_exchange.Client.Classes))
                {
                    return true;
                }
            }
        }

        return false;
    }

    private void AddVendorOptions()
    {
        var request = _exchange.Request;
        var payloads =
            VendorOptions.Payloads(request.Family, CollectionsMarshal.AsSpan(_scopes), _exchange.View, request.AsksFor(VendorCode));
        if (payloads.Count == 0)
        {
            return;
        }

        var level = _scopes.FindIndex(scope => !scope.VendorOptions.IsEmpty);
        var option = Configured(VendorCode) ?? (level < 0
            ? new(VendorCode, default, OptionOrigin.Server)
            : new(VendorCode, default, _origins[level], _scopes[level].VendorOptions[0].Place));

        // In DHCPv4 the enterprises share one option (RFC 3925 section 4).
        foreach (var payload in request.Family == Family.V4 ? [[.. payloads.SelectMany(part => part)]] : payloads)
        {
            Chosen.Add(option with { Data = payload });
        }
    }

    // RFC 6422 section 6: our own value wins, and after it that of the relay nearest the client.
    private void AddRelaySupplied()
    {
        var relays = _exchange.Request.V6?.Relays ?? [];
        for (var i = relays.Count - 1; i >= 0; i--)
        {
            for (var run = relays[i].Options.Bytes(Code6.RelaySuppliedOptions); Tlv.TryTake(Family.V6, ref run, out var option);)
            {
                if (_exchange.Configuration.RelaySuppliedOptions.Contains(option.Code) && Chosen.Find(option.Code) is null
                    && !IsBarred(option.Code))
                {
                    Chosen.Add(new(option.Code, option.Data, OptionOrigin.Relay));
                }
            }
        }
    }

    private void ApplyFlexOptions()
    {
        var rules = _exchange.Configuration.FlexOptions;
        for (var i = 0; i < rules.Count; i++)
        {
            var effect = rules[i].Apply(_exchange.View, Chosen.Find(rules[i].Code)?.Data, out var value);
            if (effect != FlexEffect.Nothing)
            {
                Chosen.Remove(rules[i].Code);
            }

            if (effect == FlexEffect.Set)
            {
                Chosen.Add(new(rules[i].Code, value, OptionOrigin.FlexOption, rules[i].Place));
            }
        }
    }
}
