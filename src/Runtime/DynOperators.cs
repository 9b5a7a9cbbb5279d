using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace Gft.Runtime;

/// <summary>The operators on <c>Dyn</c>. The common cases are inlined, and the rest are in <see cref="MixedOperators"/>.</summary>
[StackTraceHidden]
public static class DynOperators
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Dyn Add(Dyn a, Dyn b, string site) =>
        a.IsInt && b.IsInt ? Dyn.From(a.AsInt + b.AsInt)
        : a.IsDouble && b.IsDouble ? Dyn.From(a.AsDouble + b.AsDouble)
        : MixedOperators.Add(a, b, site);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Dyn Subtract(Dyn a, Dyn b, string site) =>
        a.IsInt && b.IsInt ? Dyn.From(a.AsInt - b.AsInt)
        : a.IsDouble && b.IsDouble ? Dyn.From(a.AsDouble - b.AsDouble)
        : MixedOperators.Subtract(a, b, site);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Dyn Multiply(Dyn a, Dyn b, string site) =>
        a.IsInt && b.IsInt ? Dyn.From(a.AsInt * b.AsInt)
        : a.IsDouble && b.IsDouble ? Dyn.From(a.AsDouble * b.AsDouble)
        : MixedOperators.Multiply(a, b, site);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Dyn Divide(Dyn a, Dyn b, string site) =>
        a.IsInt && b.IsInt ? Dyn.From(Arithmetic.Divide(a.AsInt, b.AsInt, site))
        : a.IsDouble && b.IsDouble ? Dyn.From(a.AsDouble / b.AsDouble)
        : MixedOperators.Divide(a, b, site);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Dyn Remainder(Dyn a, Dyn b, string site) =>
        a.IsInt && b.IsInt ? Dyn.From(Arithmetic.Remainder(a.AsInt, b.AsInt, site)) : MixedOperators.Remainder(a, b, site);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Dyn ShiftLeft(Dyn a, Dyn b, string site) =>
        a.IsInt && b.IsInt ? Dyn.From(a.AsInt << b.AsInt) : MixedOperators.ShiftLeft(a, b, site);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Dyn ShiftRight(Dyn a, Dyn b, string site) =>
        a.IsInt && b.IsInt ? Dyn.From(a.AsInt >> b.AsInt) : MixedOperators.ShiftRight(a, b, site);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Dyn UnsignedShiftRight(Dyn a, Dyn b, string site) =>
        a.IsInt && b.IsInt ? Dyn.From(a.AsInt >>> b.AsInt) : MixedOperators.UnsignedShiftRight(a, b, site);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Dyn And(Dyn a, Dyn b, string site) =>
        a.IsInt && b.IsInt ? Dyn.From(a.AsInt & b.AsInt) : MixedOperators.And(a, b, site);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Dyn Or(Dyn a, Dyn b, string site) =>
        a.IsInt && b.IsInt ? Dyn.From(a.AsInt | b.AsInt) : MixedOperators.Or(a, b, site);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Dyn Xor(Dyn a, Dyn b, string site) =>
        a.IsInt && b.IsInt ? Dyn.From(a.AsInt ^ b.AsInt) : MixedOperators.Xor(a, b, site);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool Less(Dyn a, Dyn b, string site) =>
        a.IsInt && b.IsInt ? a.AsInt < b.AsInt
        : a.IsDouble && b.IsDouble ? a.AsDouble < b.AsDouble
        : MixedOperators.Less(a, b, site);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool LessOrEqual(Dyn a, Dyn b, string site) =>
        a.IsInt && b.IsInt ? a.AsInt <= b.AsInt
        : a.IsDouble && b.IsDouble ? a.AsDouble <= b.AsDouble
        : MixedOperators.LessOrEqual(a, b, site);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool Greater(Dyn a, Dyn b, string site) =>
        a.IsInt && b.IsInt ? a.AsInt > b.AsInt
        : a.IsDouble && b.IsDouble ? a.AsDouble > b.AsDouble
        : MixedOperators.Greater(a, b, site);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool GreaterOrEqual(Dyn a, Dyn b, string site) =>
        a.IsInt && b.IsInt ? a.AsInt >= b.AsInt
        : a.IsDouble && b.IsDouble ? a.AsDouble >= b.AsDouble
        : MixedOperators.GreaterOrEqual(a, b, site);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool Equal(Dyn a, Dyn b) =>
        a.IsInt && b.IsInt ? a.AsInt == b.AsInt : b.IsNull ? a.IsNull : MixedOperators.Equal(a, b);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool NotEqual(Dyn a, Dyn b) => !Equal(a, b);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Dyn Plus(Dyn a, string site) => a.IsInt ? a : MixedOperators.Plus(a, site);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Dyn Negate(Dyn a, string site) => a.IsInt ? Dyn.From(-a.AsInt) : MixedOperators.Negate(a, site);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Dyn Complement(Dyn a, string site) => a.IsInt ? Dyn.From(~a.AsInt) : MixedOperators.Complement(a, site);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Dyn Not(Dyn a, string site) => Dyn.From(!Dyn.ToBool(a, site));
}
