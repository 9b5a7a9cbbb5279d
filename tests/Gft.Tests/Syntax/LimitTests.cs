using Gft.Compiler.Diagnostics;
using Gft.Compiler.Syntax;
using Gft.Compiler.Text;

namespace Gft.Tests.Syntax;

public class LimitTests
{
    [Theory]
    [InlineData("x = ", "a * 2 + ", "1", "", ";", 10_000)]
    [InlineData("", "if (a) { b(); } else ", ";", "", "", 2_000)]
    [InlineData("void f() { ", "int x = 1;\n", "", "", "}", 60_000)]
    [InlineData("x = ", "(", "a", ")", ";", Limits.Nesting)]
    [InlineData("", "{", "", "}", "", Limits.Nesting)]
    [InlineData("", "L<", "int", ">", " x = 1;", Limits.GenericDepth)]
    [InlineData("x = ", "!", "a", "", ";", Limits.SyntaxDepth - 2)]
    public void Large_programs_within_the_limits_parse(string start, string open, string middle, string close, string end, int count) =>
        Parsed.Valid(start + Repeat(open, count) + middle + Repeat(close, count) + end);

    [Theory]
    [InlineData("x = ", "!", "a", "", ";", Limits.SyntaxDepth - 1, "levels deep")]
    [InlineData("x = ", "-~", "a", "", ";", 50_000, "levels deep")]
    [InlineData("void f() { x = ", "a + ", "a", "", "; }", Limits.SyntaxDepth, "levels deep")]
    [InlineData("class A { int x = ", "a ?? ", "a", "", "; }", Limits.SyntaxDepth, "levels deep")]
    [InlineData("const int X = a", "", "", ".b()", ";", Limits.SyntaxDepth / 2, "levels deep")]
    [InlineData("", "if (a) ", ";", "", "", 30_000, "levels deep")]
    [InlineData("", "x => ", "1", "", ";", 30_000, "levels deep")]
    [InlineData("x = ", "(", "a", ")", ";", Limits.Nesting + 1, "brackets")]
    [InlineData("", "{", "", "", "", 100_000, "brackets")]
    [InlineData("", "$\"{", "", "", "", 100_000, "brackets")]
    [InlineData("", "L<", "int", ">", " x = 1;", Limits.GenericDepth + 1, "types are nested")]
    [InlineData("", "L<", "int", ">", " x = 1;", 10_000, "types are nested")]
    [InlineData("int", "[]", "", "", " x = 1;", Limits.GenericDepth + 1, "types are nested")]
    [InlineData("", "() -> ", "int", "", " x = 1;", 10_000, "types are nested")]
    [InlineData("f(", "1,", "1", "", ");", Limits.StatementTokens / 2, "this statement has more")]
    [InlineData("", ";", "", "", "", Limits.Tokens + 1, "this file has more")]
    [InlineData("", " ", "", "", "", Limits.FileSize + 1, "larger than 16 MB")]
    public void Past_a_limit_there_is_one_error_and_no_tree(string start, string open, string middle, string close, string end, int count, string cause)
    {
        Parsed parsed = Parsed.From(start + Repeat(open, count) + middle + Repeat(close, count) + end);
        Diagnostic error = Assert.Single(parsed.Errors);
        Assert.Equal(Code.PastLimit, error.Code);
        Assert.Contains(cause, error.Message);
        Assert.Empty(parsed.File.Statements.Concat<SyntaxNode>(parsed.File.Declarations));
    }

    [Theory]
    [InlineData("x = ;\n", Limits.ErrorsShown + 1)]
    [InlineData("x = ;\n", 5_000)]
    [InlineData("}\n", 5_000)]
    public void Errors_past_the_limit_are_summed_up(string line, int count) =>
        Assert.Equal([.. Enumerable.Repeat(Code.Syntax, Limits.ErrorsShown), Code.PastLimit], Parsed.From(Repeat(line, count)).Errors.Select(error => error.Code));

    private static string Repeat(string text, int count) => string.Concat(Enumerable.Repeat(text, count));
}
