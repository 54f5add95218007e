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
    public void A_stray_byte_leaves_the_rest_of_a_UTF_8_file_as_it_is_and_is_pointed_out()
    {
        byte[] bytes = [.. Encoding.UTF8.GetBytes(Text), .. "caf"u8, 0xE9];

        Assert.Equal(Text + "café", TextFile.Decode(bytes));
        Assert.Equal(new Place("f", 3), Assert.Single(TextFile.Doubts(bytes, "f")).Place);
        Assert.Empty(TextFile.Doubts(bytes.AsSpan(..^1), "f"));
        Assert.Empty(TextFile.Doubts(Encoding.Unicode.GetBytes(Text), "f"));
    }

    [Fact]
    public void Windows_1252_that_looks_like_UTF_8_in_one_place_is_still_read_as_such() =>
        Assert.Equal("«CAFÉ»", TextFile.Decode(Encoding.Latin1.GetBytes("«CAFÉ»")));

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
