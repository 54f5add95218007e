using System.Reflection;

namespace ZtpAppliance.Lab;

/// <summary>The source tree that the tests were built from. The build's output may lie elsewhere.</summary>
public static class Checkout
{
    public static string Root { get; } = Path.TrimEndingDirectorySeparator(Path.GetFullPath(
        typeof(Checkout).Assembly.GetCustomAttributes<AssemblyMetadataAttribute>().Single(metadata => metadata.Key == "Checkout").Value!));

    public static string PathOf(string relative) => Path.Combine(Root, relative);
}
