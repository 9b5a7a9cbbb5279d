using System.Text.RegularExpressions;
using Gft.Compiler.Diagnostics;
using Gft.Compiler.Syntax;

namespace Gft.Tests.Syntax;

public class RecoveryTests
{
    private static readonly string[] Pieces = [.. Regex.Matches(Tour.Text, @"\w+|\s+|<-|->|=>|::|:=:|\$""|.").Select(match => match.Value)];
    private static readonly string[] Intruders = [.. Pieces.Distinct(), "\\", "'", "@\"", "$@\"", "/*", "“", "»", "\0", "\r", "😀", "\uD800", "static", "do", "1e", "#"];

    [Fact]
    public void A_missing_semicolon_or_closing_brace_loses_nothing()
    {
        string whole = Parsed.Valid(Tour.Text).Outline;
        Assert.All(Regex.Matches(Tour.Text, @"(?<!=> );(?=\n| })|}(?=\n)"), match =>
        {
            Parsed parsed = Parsed.From(Tour.Text.Remove(match.Index, 1));
            Assert.True(parsed.Errors.Count == 1, parsed.Rendered);
            Assert.Equal(whole, parsed.Outline);
        });
    }

    [Theory]
    [InlineData("f.", "Member(f ?);")]
    [InlineData("{ f. }", "Block([Member(f ?);])")]
    [InlineData("f.\nif (a) b();", "Member(f ?); If(a Call(b);)")]
    [InlineData("f.\nreturn 1;", "Member(f ?); Return(1)")]
    [InlineData("f.\ng();\nvar x = ;", "Call(Member(f g)); Local(x ?)")]
    [InlineData("g(f.);", "Call(g [Member(f ?)]);")]
    [InlineData("f\ng.close();", "f; Call(Member(g close));")]
    [InlineData("var x = 1 print(x);", "Local(x 1) Call(print [x]);")]
    [InlineData("var x =\nvar y = 1;", "Local(x ?) Local(y 1)")]
    [InlineData("f.read(", "Call(Member(f read));")]
    [InlineData("void f() {\n    x <- \n}", "Method(void f Block([Update(x ?);]))")]
    public void Half_typed_code_keeps_what_there_is(string text, string tree)
    {
        Parsed parsed = Parsed.From(text);
        Assert.Single(parsed.Errors);
        Assert.Equal(tree, parsed.Outline);
    }

    [Fact]
    public void Independent_errors_come_in_one_run_and_in_order()
    {
        const string Program = """
            class A {
                int x
                void m() { y = ; }
                static int z;
            }
            void f() {
                print(1f);
                print("a);
                if (a = b) c(;
            }
            """;
        Assert.Equal([2, 3, 4, 7, 8, 9], Parsed.From(Program).Errors.Select(error => error.Span.Position.Line));
    }

    [Fact]
    public void Every_prefix_of_a_program_gives_a_sound_tree() =>
        Assert.All(Enumerable.Range(0, Tour.Text.Length), length => AssertSound(Tour.Text[..length]));

    [Fact]
    public void Every_mutant_of_a_program_gives_a_sound_tree()
    {
        Random random = new(2014);
        for (int i = 0; i < 2000; i++)
        {
            int start = random.Next(Pieces.Length);
            List<string> pieces = [.. Pieces.Skip(i % 2 == 0 ? start : 0).Take(i % 2 == 0 ? 60 : start + 1)];
            for (int edits = random.Next(1, 8); edits > 0; edits--)
            {
                int place = random.Next(pieces.Count);
                string intruder = Intruders[random.Next(Intruders.Length)];
                pieces[place] = random.Next(3) switch { 0 => "", 1 => intruder, _ => $"{intruder} {pieces[place]}" };
            }

            AssertSound(string.Concat(pieces));
        }
    }

    /// <summary>No part that the records require is null, every span is in the text, and a missing name has its error.</summary>
    private static void AssertSound(string text)
    {
        Parsed parsed = Parsed.From(text);
        foreach (SyntaxNode node in Parsed.Nodes(parsed.File))
        {
            Assert.True(node.Span.Start <= node.Span.End && parsed.File.Span.Contains(node.Span), text);
            Assert.True(Parsed.PartsOf(node).All(part => part.Value is not null || part.IsOptional), text);
            Assert.True(parsed.Errors.Count > 0 || node is not (Identifier { Text: "" } or NameExpression { Name: "" }), text);
        }

        Assert.True(parsed.Errors.All(error => error.Code == Code.Syntax && !error.Message.Contains("``")), parsed.Rendered);
    }
}
