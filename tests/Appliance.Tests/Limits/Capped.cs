using ZtpAppliance.Appliance.Tests.Rig;

namespace ZtpAppliance.Appliance.Tests.Limits;

internal static class Capped
{
    /// <summary>The real program with 512 MiB of heap and 20 s of processor time, which the load on the machine does not use up.</summary>
    public static string[] Ztp(params string[] arguments) =>
        ["prlimit", "--cpu=20", "--core=0", "env", "DOTNET_GCHeapHardLimit=0x20000000", TestAppliance.Program, .. arguments];
}
