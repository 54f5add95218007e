using System.Text;
using ZtpAppliance.Lab;

namespace ZtpAppliance.Documents.Tests;

public sealed class TextFileTests
{
    private const string Text = "hostname: leaf-01\ndescription: Zürich – €5\n";

    [Theory]
    [InlineData(65001, true, "\r\n")]
    [InlineData(65001, false, "\r")]
    [InlineData(65001, false, "\r\r\n")]
    [InlineData(1200, true, "\r\n")]
    [InlineData(1200, false, "\n")]
    [InlineData(1201, true, "\n")]
    [InlineData(1201, false, "\n")]
    [InlineData(12000, true, "\n")]
    [InlineData(12001, true, "\n")]
    [InlineData(1252, false, "\r\n")]
    public void A_file_reads_the_same_however_it_was_saved(int codePage, bool mark, string lineEnd)
    {
        var encoding = CodePagesEncodingProvider.Instance.GetEncoding(codePage) ?? Encoding.GetEncoding(codePage);
        byte[] bytes = [.. mark ? encoding.Preamble : [], .. encoding.GetBytes(Text.Replace("\n", lineEnd, StringComparison.Ordinal))];

        Assert.Equal(Text, TextFile.Decode(bytes));
    }

    [Fact]
    public void A_missing_or_huge_file_is_a_problem_and_not_an_exception()
    {
        using var folder = new TempFolder();
        using (var huge = File.Create(folder["huge"]))
        {
            huge.SetLength(TextFile.MaxBytes + 1L);
        }

        ProblemList problems = [];
        Assert.Null(TextFile.Read(folder["absent"], "absent", problems));
        Assert.Null(TextFile.Read(folder["huge"], "huge", problems));
        Assert.Equal(["file-missing", "file-too-large"], problems.Select(problem => problem.Rule));
    }

    [Fact]
    public void Control_characters_cannot_forge_a_line_or_steer_a_terminal() =>
        Assert.Equal(@"a\u000ab\u001b[2J\u202eü", Printable.Line("a\nb\u001b[2J\u202eü"));
}
