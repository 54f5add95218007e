using CsCheck;

namespace ZtpAppliance.Tftp.Tests;

internal static class Seeded
{
    /// <summary>Checks the same values on every run. CsCheck's own seed fixes only the first of them.</summary>
    public static void Check<T>(Gen<T> values, Action<T> assert, int count = 2000)
    {
        var random = new PCG(1, 1350);
        for (var i = 0; i < count; i++)
        {
            assert(values.Generate(random, null, out _));
        }
    }
}
