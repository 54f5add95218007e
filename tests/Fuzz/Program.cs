using SharpFuzz;
using ZtpAppliance.Fuzz;

switch (args)
{
    case ["list"]:
        Console.WriteLine(string.Join('\n', Target.All.Select(target => target.Name)));
        return 0;
    case ["instrument", .. var assemblies]:
        Array.ForEach(assemblies, assembly => Fuzzer.Instrument(assembly, IsOurs, Options.Value));
        return 0;
    case ["seeds", var name, var folder] when Target.Named(name) is { } target:
        Directory.CreateDirectory(folder);
        foreach (var (index, seed) in target.Seeds().Index())
        {
            File.WriteAllBytes(Path.Combine(folder, $"seed-{index}"), seed);
        }

        return 0;
    case ["afl", var name] when Target.Named(name) is { } target:
        // Out of process, so that the campaign outlives a hang or a stack overflow.
        Fuzzer.OutOfProcess.Run(stream =>
        {
            using var input = new MemoryStream();
            stream.CopyTo(input);
            target.Check(input.ToArray());
        });
        return 0;
    case ["replay", var name, .. var files] when Target.Named(name) is { } target:
        return Array.FindAll(files, file => !Passes(target, file)) is [] ? 0 : 1;
    default:
        Console.Error.WriteLine("Usage: list | instrument ASSEMBLY... | seeds TARGET FOLDER | afl TARGET | replay TARGET FILE...");
        return 2;
}

// The code that is generated for a regular expression is much of some parsers, and lies in a namespace of .NET's.
static bool IsOurs(string type) =>
    type.StartsWith("ZtpAppliance.", StringComparison.Ordinal) || type.Contains("RegexGenerator", StringComparison.Ordinal);

static bool Passes(Target target, string file)
{
    try
    {
        target.Check(File.ReadAllBytes(file));
        return true;
    }
    catch (Exception e)
    {
        Console.WriteLine($"{file}: {e}");
        return false;
    }
}
