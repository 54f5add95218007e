using System.Buffers.Binary;
using System.Security.Cryptography;
using System.Text;
using ZtpAppliance.Platform;

namespace ZtpAppliance.Simulator;

/// <summary>A switch as it leaves the factory.</summary>
public sealed record SwitchSpec(string Serial)
{
    public const string DefaultProduct = "Q3400_RA";
    public const string DefaultVersion = "25.02.2002";

    public string Product { get; init; } = DefaultProduct;

    /// <summary>Without the <c>nvos-</c> that the switch puts before it.</summary>
    public string Version { get; init; } = DefaultVersion;

    /// <summary>eth0's address; eth1 has the next, and the base MAC is the one after. By default it follows from the serial.</summary>
    public MacAddress Mac { get; init; } = MacFor(Serial);

    /// <summary>How many management ports are cabled: 1 or 2.</summary>
    public int Ports { get; init; } = 1;

    /// <summary>What a relay adds to say where eth0 is cabled.</summary>
    public (string RemoteId, string CircuitId)? CabledTo { get; init; }

    /// <summary>Whether a <see cref="Rack"/> resets it to factory settings after its first success, and boots it again.</summary>
    public bool ResetOnce { get; init; }

    public Faults Faults { get; init; } = new();

    internal MacAddress BaseMac => new(Mac.Value + 2);

    // Locally administered, so it is no real device's, and the same on every run, so a switch gets its old lease.
    private static MacAddress MacFor(string serial) =>
        new(0x02_00_00_00_00_00
            | (BinaryPrimitives.ReadUInt64BigEndian(SHA256.HashData(Encoding.UTF8.GetBytes(serial))) & 0xff_ff_ff_ff_fc));
}

/// <summary>What goes wrong on purpose.</summary>
public sealed record Faults
{
    /// <summary>The name or kind of a section that fails after its download.</summary>
    public string? FailSection { get; init; }

    /// <summary>In how many attempts it fails before it works.</summary>
    public int FailAttempts { get; init; } = int.MaxValue;

    /// <summary>How many image downloads break off after their first bytes.</summary>
    public int BrokenImageDownloads { get; init; }

    /// <summary>The switch never comes back from a reboot.</summary>
    public bool DiesInReboot { get; init; }
}
