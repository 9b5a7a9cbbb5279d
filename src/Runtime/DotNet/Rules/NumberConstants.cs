using System.Globalization;

namespace Gft.Runtime.DotNet.Rules;

/// <summary>A <c>double</c> constant, with the values that it would have as C#'s <c>f</c> and <c>m</c> literals.</summary>
/// <param name="Exact">Null if no <c>decimal</c> is that large.</param>
internal sealed record RealConstant(double Value, float Rounded, decimal? Exact)
{
    public static RealConstant Parse(string digits, double value)
    {
        CultureInfo culture = CultureInfo.InvariantCulture;
        bool isDecimal = decimal.TryParse(digits, NumberStyles.Float, culture, out decimal exact);
        return new RealConstant(value, float.Parse(digits, culture), isDecimal ? exact : null);
    }

    /// <summary>A number whose digits are not known has the shortest ones that give it.</summary>
    public static RealConstant Of(double value) =>
        Parse(value.ToString(CultureInfo.InvariantCulture), value) with { Rounded = (float)value };
}

/// <summary>A literal that C# makes a <c>uint</c>. GFT makes it a <c>long</c>, unless a <c>uint</c> is wanted.</summary>
internal sealed record UnsignedLiteral(uint Value);

/// <summary>Which constants may change their type.</summary>
internal enum ConstantUse
{
    None,

    /// <summary>Those that C# converts.</summary>
    Whole,

    /// <summary>Also real ones, to <c>float</c> and <c>decimal</c>.</summary>
    All,
}

/// <summary>The conversions of constants. A constant is a boxed value, a <see cref="RealConstant"/> or an <see cref="UnsignedLiteral"/>.</summary>
internal static class NumberConstants
{
    /// <summary>The value that the constant has where nothing converts it.</summary>
    public static object ValueOf(object constant) => constant switch
    {
        RealConstant real => real.Value,
        UnsignedLiteral literal => (long)literal.Value,
        _ => constant,
    };

    public static bool IsReal(object? constant) => constant is RealConstant or double;

    public static RealConstant? AsReal(object? constant) =>
        constant is double number ? RealConstant.Of(number) : constant as RealConstant;

    /// <summary>The constant, or null if it may not change its type.</summary>
    public static object? Under(ConstantUse use, object? constant) => use switch
    {
        ConstantUse.All => constant,
        ConstantUse.Whole when !IsReal(constant) => constant,
        _ => null,
    };

    public static bool Fits(object? constant, NumberKind to) => (constant, to) switch
    {
        (int number, NumberKind.SByte) => number is >= sbyte.MinValue and <= sbyte.MaxValue,
        (int number, NumberKind.Byte) => number is >= 0 and <= byte.MaxValue,
        (int number, NumberKind.Int16) => number is >= short.MinValue and <= short.MaxValue,
        (int number, NumberKind.UInt16) => number is >= 0 and <= ushort.MaxValue,
        ( >= 0 or UnsignedLiteral, NumberKind.UInt32 or NumberKind.UIntPtr or NumberKind.UInt64) => true,
        ( >= 0L, NumberKind.UInt64) => true,
        (_, NumberKind.Single) => IsReal(constant),
        (_, NumberKind.Decimal) => AsReal(constant)?.Exact is not null,
        _ => false,
    };

    /// <summary>Equal for two whole constants of one type that <see cref="Fits"/> the same types, enums included.</summary>
    public static int RangeOf(long number) => number switch
    {
        < short.MinValue => 1,
        < sbyte.MinValue => 2,
        < 0 => 3,
        0 => 4,
        <= sbyte.MaxValue => 5,
        <= byte.MaxValue => 6,
        <= short.MaxValue => 7,
        <= ushort.MaxValue => 8,
        _ => 9,
    };

    /// <summary>Whether <see cref="NarrowReal"/> has made a finite number infinite.</summary>
    public static bool Overflows(object? constant, object? narrowed) =>
        narrowed is float single && float.IsInfinity(single) && double.IsFinite(AsReal(constant)?.Value ?? 0);

    /// <summary>A real constant as a <c>float</c> or <c>decimal</c>, rounded once; null for any other constant or type.</summary>
    public static object? NarrowReal(object? constant, NumberKind to) => to switch
    {
        NumberKind.Single => AsReal(constant)?.Rounded,
        NumberKind.Decimal => AsReal(constant)?.Exact,
        _ => null,
    };
}
