using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace Gft.Runtime;

/// <summary>
/// The binary operators of <see cref="DynOperators"/>, told how their operands were written: see <see cref="DotNet.WrittenOperands"/>.
/// The inlined cases are repeated rather than called, so that they cost the same.
/// </summary>
[StackTraceHidden]
public static class WrittenOperators
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Dyn Add(Dyn a, Dyn b, string site, string? written)
    {
        if (a.IsInt && b.IsInt)
        {
            return Dyn.From(a.AsInt + b.AsInt);
        }

        return a.IsDouble && b.IsDouble
            ? Dyn.From(a.AsDouble + b.AsDouble)
            : MixedOperators.Add(a, b, site, written);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Dyn Subtract(Dyn a, Dyn b, string site, string? written)
    {
        if (a.IsInt && b.IsInt)
        {
            return Dyn.From(a.AsInt - b.AsInt);
        }

        return a.IsDouble && b.IsDouble
            ? Dyn.From(a.AsDouble - b.AsDouble)
            : MixedOperators.Subtract(a, b, site, written);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Dyn Multiply(Dyn a, Dyn b, string site, string? written)
    {
        if (a.IsInt && b.IsInt)
        {
            return Dyn.From(a.AsInt * b.AsInt);
        }

        return a.IsDouble && b.IsDouble
            ? Dyn.From(a.AsDouble * b.AsDouble)
            : MixedOperators.Multiply(a, b, site, written);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Dyn Divide(Dyn a, Dyn b, string site, string? written)
    {
        if (a.IsInt && b.IsInt)
        {
            return Dyn.From(Arithmetic.Divide(a.AsInt, b.AsInt, site));
        }

        return a.IsDouble && b.IsDouble
            ? Dyn.From(a.AsDouble / b.AsDouble)
            : MixedOperators.Divide(a, b, site, written);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Dyn Remainder(Dyn a, Dyn b, string site, string? written) =>
        a.IsInt && b.IsInt
            ? Dyn.From(Arithmetic.Remainder(a.AsInt, b.AsInt, site))
            : MixedOperators.Remainder(a, b, site, written);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Dyn ShiftLeft(Dyn a, Dyn b, string site, string? written) =>
        a.IsInt && b.IsInt ? Dyn.From(a.AsInt << b.AsInt) : MixedOperators.ShiftLeft(a, b, site, written);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Dyn ShiftRight(Dyn a, Dyn b, string site, string? written) =>
        a.IsInt && b.IsInt ? Dyn.From(a.AsInt >> b.AsInt) : MixedOperators.ShiftRight(a, b, site, written);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Dyn UnsignedShiftRight(Dyn a, Dyn b, string site, string? written) =>
        a.IsInt && b.IsInt
            ? Dyn.From(a.AsInt >>> b.AsInt)
            : MixedOperators.UnsignedShiftRight(a, b, site, written);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Dyn And(Dyn a, Dyn b, string site, string? written) =>
        a.IsInt && b.IsInt ? Dyn.From(a.AsInt & b.AsInt) : MixedOperators.And(a, b, site, written);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Dyn Or(Dyn a, Dyn b, string site, string? written) =>
        a.IsInt && b.IsInt ? Dyn.From(a.AsInt | b.AsInt) : MixedOperators.Or(a, b, site, written);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Dyn Xor(Dyn a, Dyn b, string site, string? written) =>
        a.IsInt && b.IsInt ? Dyn.From(a.AsInt ^ b.AsInt) : MixedOperators.Xor(a, b, site, written);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool Less(Dyn a, Dyn b, string site, string? written)
    {
        if (a.IsInt && b.IsInt)
        {
            return a.AsInt < b.AsInt;
        }

        return a.IsDouble && b.IsDouble ? a.AsDouble < b.AsDouble : MixedOperators.Less(a, b, site, written);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool LessOrEqual(Dyn a, Dyn b, string site, string? written)
    {
        if (a.IsInt && b.IsInt)
        {
            return a.AsInt <= b.AsInt;
        }

        return a.IsDouble && b.IsDouble
            ? a.AsDouble <= b.AsDouble
            : MixedOperators.LessOrEqual(a, b, site, written);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool Greater(Dyn a, Dyn b, string site, string? written)
    {
        if (a.IsInt && b.IsInt)
        {
            return a.AsInt > b.AsInt;
        }

        return a.IsDouble && b.IsDouble ? a.AsDouble > b.AsDouble : MixedOperators.Greater(a, b, site, written);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool GreaterOrEqual(Dyn a, Dyn b, string site, string? written)
    {
        if (a.IsInt && b.IsInt)
        {
            return a.AsInt >= b.AsInt;
        }

        return a.IsDouble && b.IsDouble
            ? a.AsDouble >= b.AsDouble
            : MixedOperators.GreaterOrEqual(a, b, site, written);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool Equal(Dyn a, Dyn b, string? written) =>
        a.IsInt && b.IsInt ? a.AsInt == b.AsInt : MixedOperators.Equal(a, b, written);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool NotEqual(Dyn a, Dyn b, string? written) => !Equal(a, b, written);
}
