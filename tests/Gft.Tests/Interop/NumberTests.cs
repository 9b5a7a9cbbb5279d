using System.Globalization;
using System.Linq.Expressions;
using Gft.Tests.Harness;

namespace Gft.Tests.Interop;

/// <summary>Compares casts and operators on .NET's numbers with what .NET's own expression compiler gives.</summary>
public sealed class NumberTests
{
    private static readonly Dictionary<string, Type> Types = new()
    {
        ["sbyte"] = typeof(sbyte),
        ["byte"] = typeof(byte),
        ["short"] = typeof(short),
        ["ushort"] = typeof(ushort),
        ["int"] = typeof(int),
        ["uint"] = typeof(uint),
        ["long"] = typeof(long),
        ["ulong"] = typeof(ulong),
        ["float"] = typeof(float),
        ["double"] = typeof(double),
    };

    private static readonly (string Text, object Value)[] Seeds = [("-3L", -3L), ("5000000077L", 5000000077L), ("300.75", 300.75), ("-1e30", -1e30)];

    private static readonly Dictionary<string, ExpressionType> Operators = new()
    {
        ["+"] = ExpressionType.Add,
        ["-"] = ExpressionType.Subtract,
        ["*"] = ExpressionType.Multiply,
        ["/"] = ExpressionType.Divide,
        ["%"] = ExpressionType.Modulo,
        ["<"] = ExpressionType.LessThan,
        [">="] = ExpressionType.GreaterThanOrEqual,
        ["=="] = ExpressionType.Equal,
    };

    [Fact]
    public void Casts_are_those_of_CSharp() => AssertPrints(
        from seed in Seeds
        from first in Types
        from second in Types
        select ($"({second.Key}) ({first.Key}) ({seed.Text})", (Expression)Expression.Convert(Expression.Convert(Expression.Constant(seed.Value), first.Value), second.Value)));

    [Theory]
    [InlineData("uint")]
    [InlineData("ulong")]
    [InlineData("float")]
    public void Operators_are_those_of_CSharp(string type) => AssertPrints(
        from left in Seeds[..3]
        from right in Seeds[..3]
        from op in Operators
        select (
            $"({type}) ({left.Text}) {op.Key} ({type}) ({right.Text})",
            (Expression)Expression.MakeBinary(op.Value, Expression.Convert(Expression.Constant(left.Value), Types[type]), Expression.Convert(Expression.Constant(right.Value), Types[type]))));

    private static void AssertPrints(IEnumerable<(string Source, Expression Meaning)> cases)
    {
        (string Source, Expression Meaning)[] all = [.. cases];
        object[] values = Expression.Lambda<Func<object[]>>(Expression.NewArrayInit(typeof(object), all.Select(each => Expression.Convert(each.Meaning, typeof(object))))).Compile()();
        string[] printed = Engines.RunEverywhere(string.Concat(all.Select(each => $"print({each.Source});\n"))).Output.Split('\n');
        Assert.Equal(
            all.Zip(values, (each, value) => $"{each.Source} = {(value is bool truth ? truth ? "true" : "false" : Convert.ToString(value, CultureInfo.InvariantCulture))}"),
            all.Zip(printed, (each, line) => $"{each.Source} = {line}"));
    }
}
