using System.Globalization;
using Gft.Runtime;
using RuntimeText = Gft.Runtime.Text;

namespace Gft.Tests.Runtime;

public class TextTests
{
    [Theory]
    [InlineData(null, "null")]
    [InlineData(true, "true")]
    [InlineData(-1234567, "-1234567")]
    [InlineData(1.5, "1.5")]
    [InlineData(2.5f, "2.5")]
    [InlineData(double.PositiveInfinity, "Infinity")]
    [InlineData('x', "x")]
    [InlineData((byte)7, "7")]
    [InlineData(new[] { 1, 2, 3 }, "[1, 2, 3]")]
    [InlineData(new[] { uint.MaxValue }, "[4294967295]")]
    public void A_value_reads_the_same_in_every_culture(object? value, string expected)
    {
        CultureInfo before = CultureInfo.CurrentCulture;
        CultureInfo odd = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        (odd.NumberFormat.NumberDecimalSeparator, odd.NumberFormat.NegativeSign) = (",", "~");
        CultureInfo.CurrentCulture = odd;
        string text = RuntimeText.Of(Dyn.FromObject(value));
        CultureInfo.CurrentCulture = before;

        Assert.Equal(expected, text);
    }

    [Theory]
    [InlineData(3.14159, 7, "F2", "   3.14")]
    [InlineData(255, -4, "X", "FF  ")]
    [InlineData(true, 5, "F2", " true")]
    public void Alignment_and_format_are_those_of_CSharp(object value, int alignment, string format, string expected) =>
        Assert.Equal(expected, RuntimeText.Format(Dyn.FromObject(value), alignment, format));

    [Fact]
    public void An_array_that_holds_itself_is_cut_short()
    {
        Dyn[] array = [Dyn.Void, default];
        array[1] = Dyn.FromReference(array);

        Assert.Equal("[void, [...]]", RuntimeText.Of(array[1]));
    }

    [Fact]
    public void A_very_deep_array_does_not_overflow_the_stack()
    {
        Dyn nest = Enumerable.Range(0, 100_000).Aggregate(Dyn.Null, (inner, _) => Dyn.FromReference(new[] { inner }));

        Assert.Contains("[...]", RuntimeText.Of(nest), StringComparison.Ordinal);
    }

    [Fact]
    public void A_lent_element_prints_but_cannot_be_enumerated()
    {
        Dyn array = Dyn.FromReference(new Element[] { new(Dyn.From(1)), new(Dyn.Lent) });
        Dyn cursor = DynCursor.Over(array, "a.gft(1,1)");

        Assert.Equal("[1, lent]", RuntimeText.Of(array));
        Assert.Equal((true, 1), (DynCursor.Advance(cursor).AsBool, DynCursor.Current(cursor).AsInt));
        Assert.Equal("GFT2006", Assert.Throws<TypestateException>(() => DynCursor.Advance(cursor)).Code);
    }

    [Fact]
    public void A_message_with_line_breaks_stays_on_its_line() => Assert.Equal(
        "a.gft(2,3): runtime error GFT2007: unhandled System.IO.IOException: one two\n",
        ErrorReport.Of(Host.Thrown(new IOException("one\r\ntwo"), "a.gft(2,3)")));

    private readonly record struct Element(Dyn Value) : IElement;
}
