using ZtpAppliance.Documents;
using ZtpAppliance.Ztp.Identity;
using ZtpAppliance.Ztp.Images;
using ZtpAppliance.Ztp.Profiles;
using ZtpAppliance.Ztp.Sites;

namespace ZtpAppliance.Ztp.Plans;

/// <summary>The wording of each hold.</summary>
internal static class Holds
{
    private const string GoesOn = "the switch then goes on by itself";

    public static Hold NoProfile(Site site, SwitchFacts facts) => facts.Serial switch
    {
        null => Make(HoldKind.NoProfile, "The switch has given no serial, and no profile names its MAC or port.",
            $"Put its MAC under mac in a profile; {GoesOn}."),
        var serial when site.Tree.PartAt(serial) is { } folder => Make(HoldKind.NoProfile,
            $"There is no profile for {serial}: {folder.Layer.Place} has no file that makes one.",
            $"Add a startup.yaml, commands.txt or profile.yaml to it; {GoesOn}."),
        var serial => Make(HoldKind.NoProfile, $"There is no profile for {serial}.",
            $"Put a startup.yaml in profiles/{serial}/, or add a row to profiles/inventory.csv; {GoesOn}."),
    };

    public static Hold? StillCopying(Layer? layer) => layer is null
        ? null
        : Make(HoldKind.StillCopying, $"{layer.Place} is still being copied or edited.",
            $"Let the copy finish, or close the file; {GoesOn}.");

    public static Hold TwoProfiles(Profile one, Profile other) => Make(HoldKind.Conflict,
        $"Both {one.Place} and {other.Place} name a MAC of this switch.", $"Remove one of them; {GoesOn}.");

    public static Hold TwoPlaces(Profile one, Profile other) => Make(HoldKind.Conflict,
        $"Both {one.Place} and {other.Place} match a port that this switch is cabled to.",
        "Remove one of them, or correct the cabling and restart the switch.");

    public static Hold? ForErrors(IEnumerable<Problem> problems)
    {
        var errors = problems.Where(problem => problem.Severity == Severity.Error).ToList();
        if (errors is not [var first, ..])
        {
            return null;
        }

        var kind = first.Rule switch
        {
            "duplicate-serial" or "duplicate-mac" or "duplicate-match" or "duplicate-address" or "duplicate-hostname" =>
                HoldKind.Conflict,
            _ => first.Rule == ImageResolver.MissingRule
                || first.Place.File.StartsWith($"{SiteLayout.Images}/", StringComparison.Ordinal)
                ? HoldKind.ImageNotReady
                : HoldKind.ProfileError,
        };
        return Make(kind, $"{first.Place}: {first.Message}",
            errors.Count == 1 ? first.Fix : $"{first.Fix} ztp check lists {errors.Count - 1} more.");
    }

    public static Hold? ForImages(IEnumerable<SiteImage> images) => images.FirstOrDefault(image => !image.IsReady) switch
    {
        null => null,
        { State: ImageState.Verifying } image => Make(HoldKind.ImageNotReady,
            $"The image {image.Name} is being verified against its checksum.", $"Wait for that to end; {GoesOn}."),
        var image => Make(HoldKind.ImageNotReady,
            $"The image {image.Name} is still being copied.", $"Let the copy finish, or end the program that has it open; {GoesOn}."),
    };

    public static Hold NothingToDo(ImageChoice image) => Make(HoldKind.NothingToDo,
        image.Kind == ImageChoiceKind.AlreadyRunning
            ? $"The switch already runs {image.Version}, and its layers hold nothing else for it."
            : "The switch's layers hold no image, configuration or script, so it would end ZTP with nothing done.",
        $"Add a startup.yaml or commands.txt to one of them; {GoesOn}.");

    private static Hold Make(HoldKind kind, string reason, string nextStep) =>
        new(kind, Printable.Line(reason), Printable.Line(nextStep));
}
