using System.Text.RegularExpressions;
using Gft.Compiler.Diagnostics;
using Gft.Compiler.Text;

namespace Gft.Tests.Diagnostics;

public class DiagnosticRendererTests
{
    private static readonly SourceText Door = new("door.gft", new string('\n', 12) + "f.close();\nf.read();\n");

    private static readonly Diagnostic WrongState = new Diagnostic(Code.WrongState, Find(Door, "f.read()"), "`f` is Closed here, but `read` needs it Open")
        .WithLabel(Find(Door, "f.close()"), "`f` became Closed here")
        .WithHelp("`open()` takes a Closed to Open");

    [Fact]
    public void An_error_tells_its_story() => Assert.Equal(
        """
        door.gft(14,1): error GFT1101: `f` is Closed here, but `read` needs it Open
           13 | f.close();
              | --------- `f` became Closed here
           14 | f.read();
              | ^^^^^^^^
           help: `open()` takes a Closed to Open
        """,
        Plain(WrongState));

    [Fact]
    public void Colour_adds_nothing_but_colour()
    {
        string coloured = DiagnosticRenderer.Render(WrongState, colour: true);
        Assert.Contains("\e[1;31merror GFT1101\e[0m", coloured, StringComparison.Ordinal);
        Assert.Equal(Plain(WrongState), Regex.Replace(coloured, "\e\\[[0-9;]+m", ""));
    }

    [Fact]
    public void A_built_in_place_has_no_source() =>
        Assert.Equal("gftc: error GFT0004: no such file", Plain(new Diagnostic(Code.FileAccess, Span.BuiltIn, "no such file")));

    [Fact]
    public Task Labels_come_in_source_order_with_gaps_and_other_files()
    {
        SourceText main = new("main.gft", "one(two);\nif (a) {   \n}\n" + new string('\n', 99_996) + "last();");
        return Verify(Plain(new Diagnostic(Code.UnfinishedProtocol, Find(main, "two"), "a warning")
            .WithLabel(Find(Door, "close"), "in another file")
            .WithLabel(Find(main, "last"), "far below")
            .WithLabel(Find(main, "if (a) {   \n}"), "cut to its first line")
            .WithLabel(Find(main, "one"), "on the same line")
            .WithHelp("first")
            .WithHelp("second,\non two lines")));
    }

    [Theory]
    [InlineData("\tx\t= bad;", 11)]
    [InlineData("漢字 bad", 5)]
    [InlineData("e\u0301 bad", 2)]
    [InlineData("😀 bad", 3)]
    [InlineData("\e[2J bad", 5)]
    public void Carets_stand_under_their_text(string line, int column) =>
        Assert.EndsWith($"\n      | {new string(' ', column)}^^^", Plain(new Diagnostic(Code.Syntax, Find(new SourceText("a.gft", line), "bad"), "m")));

    [Fact]
    public void Control_characters_cannot_reach_the_terminal()
    {
        SourceText source = new("a\nb.gft", "x\e[2J\u202E\u009B\u2028y");
        Assert.Equal("a␊b.gft(1,1): error GFT0002: ␇␊\n    1 | x␛[2J���y\n      | ^", Plain(new Diagnostic(Code.Syntax, Find(source, "x"), "\a\n")));
    }

    [Fact]
    public Task A_long_line_is_shown_around_each_mark()
    {
        string filler = string.Concat(Enumerable.Repeat("1 + ", 10_000));
        SourceText source = new("a.gft", $"first + {filler}middle + {filler}last");
        return Verify(Plain(new Diagnostic(Code.TypeMismatch, Find(source, "middle"), "m")
            .WithLabel(Find(source, "first"), "start")
            .WithLabel(Find(source, "last"), "end")));
    }

    [Theory]
    [InlineData("ab", "    1 | ab\n      |   ^")]
    [InlineData("ab\n", "    2 |\n      | ^")]
    public void The_end_of_the_file_gets_a_caret(string text, string excerpt) =>
        Assert.EndsWith(excerpt, Plain(new Diagnostic(Code.Syntax, new Span(new SourceText("a.gft", text), text.Length, text.Length), "m")));

    private static string Plain(Diagnostic diagnostic) => DiagnosticRenderer.Render(diagnostic, colour: false);

    private static Span Find(SourceText source, string text)
    {
        int start = source.Text.IndexOf(text, StringComparison.Ordinal);
        return new Span(source, start, start + text.Length);
    }
}
