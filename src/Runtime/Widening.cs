using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace Gft.Runtime;

/// <summary>C#'s implicit numeric conversions, on values whose type is found when the program runs.</summary>
[StackTraceHidden]
internal static class Widening
{
    /// <summary>A number as the narrowest of <c>int</c>, <c>long</c> and <c>double</c> that it widens to; any other value as it is.</summary>
    public static Dyn Promote(Dyn value) => value.Reference switch
    {
        null => value.IsChar || value.IsByte ? Dyn.From(value.AsInt) : value,
        sbyte number => Dyn.From((int)number),
        short number => Dyn.From((int)number),
        ushort number => Dyn.From((int)number),
        uint number => Dyn.From((long)number),
        float number => Dyn.From((double)number),
        _ => value,
    };

    /// <summary>The kind that both operands are promoted to; <see cref="DynKind.Null"/> unless both are numbers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static DynKind Wider(Dyn left, Dyn right) =>
        (PromotedKind(left), PromotedKind(right)) is (not DynKind.Null and var a, not DynKind.Null and var b) ? (a > b ? a : b) : DynKind.Null;

    /// <summary>A value that is known to widen to <c>int</c>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int IntOf(Dyn number) => number.Reference is null ? number.AsInt : Promote(number).AsInt;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long LongOf(Dyn number) => number.IsLong ? number.AsLong : number.Reference is null ? number.AsInt : LongOf(Promote(number));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double DoubleOf(Dyn number) =>
        number.IsDouble ? number.AsDouble : number.Reference is null ? number.AsInt : number.IsLong ? number.AsLong : DoubleOf(Promote(number));

    [MethodImpl(MethodImplOptions.NoInlining)]
    public static int ToInt(Dyn value, string site) => PromotedKind(value) is DynKind.Int ? IntOf(value) : throw Failures.WrongType(site, value, "int");

    [MethodImpl(MethodImplOptions.NoInlining)]
    public static long ToLong(Dyn value, string site) =>
        PromotedKind(value) is DynKind.Int or DynKind.Long ? LongOf(value) : throw Failures.WrongType(site, value, "long");

    [MethodImpl(MethodImplOptions.NoInlining)]
    public static double ToDouble(Dyn value, string site) =>
        PromotedKind(value) is not DynKind.Null ? DoubleOf(value) : throw Failures.WrongType(site, value, "double");

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static DynKind PromotedKind(Dyn value) =>
        value.IsInt ? DynKind.Int : value.IsLong ? DynKind.Long : value.IsDouble ? DynKind.Double : RarerKind(value);

    private static DynKind RarerKind(Dyn value) => Promote(value).Kind is (DynKind.Int or DynKind.Long or DynKind.Double) and var kind ? kind : DynKind.Null;
}
