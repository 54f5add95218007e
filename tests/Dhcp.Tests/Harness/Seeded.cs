using CsCheck;

namespace ZtpAppliance.Dhcp.Tests.Harness;

/// <summary>Property tests that try the same cases on every run.</summary>
internal static class Seeded
{
    // CsCheck's own seed fixes only the first case, so the cases are drawn here.
    public static void Check<T>(Gen<T> cases, Action<T> assert, int count = 1000)
    {
        var random = new PCG(1, 2131);
        for (var i = 0; i < count; i++)
        {
            assert(cases.Generate(random, null, out _));
        }
    }

    /// <summary>The packet with a few bytes overwritten, and often cut short.</summary>
    public static Gen<byte[]> Damaged(byte[] packet) =>
        from edits in Gen.Select(Gen.Int[0, packet.Length - 1], Gen.Byte).Array[0, 6]
        from length in Gen.Int[0, 3 * packet.Length]
        select packet.Select((original, at) => edits.FirstOrDefault(edit => edit.Item1 == at, (at, original)).Item2).Take(length)
            .ToArray();
}
