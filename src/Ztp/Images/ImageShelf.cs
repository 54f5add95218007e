using ZtpAppliance.Documents;

namespace ZtpAppliance.Ztp.Images;

/// <summary>What images/ holds.</summary>
/// <param name="strays">The problems that belong to no image.</param>
internal sealed class ImageShelf(IReadOnlyList<SiteImage> images, IReadOnlyList<Problem> strays)
{
    public IReadOnlyList<SiteImage> Images => images;

    public IEnumerable<Problem> Problems => images.Select(image => image.Problem).OfType<Problem>().Concat(strays);

    public SiteImage? Find(string name) => images.FirstOrDefault(image => image.Name == name)
        ?? images.FirstOrDefault(image => image.Name.Equals(name, StringComparison.OrdinalIgnoreCase));
}
