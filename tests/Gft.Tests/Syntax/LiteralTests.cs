using Gft.Compiler.Syntax;

namespace Gft.Tests.Syntax;

public class LiteralTests
{
    [Theory]
    [InlineData("007", 7)]
    [InlineData("1_000", 1000)]
    [InlineData("0xFf", 255)]
    [InlineData("0x_1d", 29)]
    [InlineData("0b1_01", 5)]
    [InlineData("1L", 1L)]
    [InlineData("2147483647", int.MaxValue)]
    [InlineData("2147483648", 2147483648L)]
    [InlineData("0xFFFFFFFF", 4294967295L)]
    [InlineData("-2147483648", int.MinValue)]
    [InlineData("-9_223_372_036_854_775_808L", long.MinValue)]
    [InlineData("1d", 1.0)]
    [InlineData(".5", 0.5)]
    [InlineData("1e3", 1000.0)]
    [InlineData("1_0.5E-1", 1.05)]
    [InlineData("true", true)]
    [InlineData("'\"'", '"')]
    [InlineData(@"'\''", '\'')]
    [InlineData(@"'\u00e9'", 'é')]
    [InlineData("""" "\a\b\e\f\n\r\t\v\\\"\'" """", "\a\b\e\f\n\r\t\v\\\"'")]
    [InlineData("""" "\x41g\U0001F600{}" """", "Ag😀{}")]
    [InlineData("@\"a\\\"\"\nb\"", "a\\\"\nb")]
    public void A_literal_has_the_value_and_type_that_it_has_in_CSharp(string text, object value) =>
        Assert.Equal(value, Assert.IsType<LiteralExpression>(Parsed.Expression(text)).Value);

    [Theory]
    [InlineData("""" $"" """", "")]
    [InlineData("""" $"{{{a}}}\n" """", "(\"{\") (a) (\"}\n\")")]
    [InlineData("""" $"{a,-5:F2}{b:HH:mm}{c, 3}" """", "(a -5 F2) (b HH:mm) (c 3)")]
    [InlineData("""" $@"\""{a}" """", "(\"\\\"\") (a)")]
    [InlineData("""" $"{f("}", (a ? b : c))}" """", "(Call(f [\"}\" Conditional(a b c)]))")]
    [InlineData("""" $"{$"{a::R}"}" """", "(InterpolatedString([(Links(a R))]))")]
    [InlineData("""" $"{f(() => { g(); })}" """", "(Call(f [Lambda(Block([Call(g);]))]))")]
    public void An_interpolated_string_is_cut_into_parts(string text, string parts) =>
        Assert.Equal(parts, string.Join(' ', Assert.IsType<InterpolatedString>(Parsed.Expression(text)).Parts.Select(Parsed.Show)).Replace("InterpolationPart", ""));
}
