using System.Text;
using ZtpAppliance.Documents;

namespace ZtpAppliance.Ztp.Tests.Sites;

public sealed class EncodingTests : IDisposable
{
    private readonly TestSite _site = new TestSite().With("MT1/commands.txt", TestSite.Commands);

    [Theory]
    [InlineData("inventory.csv", "serial,room\nMT1,Зал\n")]
    [InlineData("MT1/profile.yaml", "vars:\n  room: Зал\n")]
    [InlineData("MT1/motd.txt", "Hall 1\nЗал\n")]
    public void A_file_in_an_unmarked_code_page_is_used_with_a_warning_at_its_line(string path, string text)
    {
        _site.With(path, CodePagesEncodingProvider.Instance.GetEncoding(1251)!.GetBytes(text));

        var warning = Assert.Single(_site.Check(), problem => problem.Rule == "guessed-encoding");
        Assert.Equal((Severity.Warning, new Place($"profiles/{path}", 2)), (warning.Severity, warning.Place));
        Assert.False(_site.Plan().IsHeld);
    }

    public void Dispose() => _site.Dispose();
}
