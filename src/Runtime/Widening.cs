using System.Diagnostics;
using System.Runtime.CompilerServices;
using Gft.Runtime.DotNet;

namespace Gft.Runtime;

/// <summary>The implicit conversions to <c>int</c>, <c>long</c> and <c>double</c>, of values whose type is found when the program runs.</summary>
[StackTraceHidden]
internal static class Widening
{
    /// <summary>The kind that both operands are promoted to; <see cref="DynKind.Null"/> unless it is <c>int</c>, <c>long</c> or <c>double</c>, whatever is constant.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static DynKind Wider(Dyn left, Dyn right, string? written)
    {
        DynKind a = PromotedKind(left);
        DynKind b = PromotedKind(right);

        // The result for a smaller type may have to be narrowed again.
        bool mayNarrow = a == DynKind.Int && !left.IsInt && new WrittenOperands(written).IsCompound(0);
        if (a == DynKind.Null || b == DynKind.Null || mayNarrow)
        {
            return DynKind.Null;
        }

        return a > b ? a : b;
    }

    /// <summary>The kind of a shift's result; <see cref="DynKind.Null"/> unless the count widens to <c>int</c>.</summary>
    public static DynKind Shifted(Dyn value, Dyn count, string? written) =>
        PromotedKind(count) == DynKind.Int ? Wider(value, count, written) : DynKind.Null;

    /// <summary>A value that is known to be promoted to <c>int</c>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int IntOf(Dyn number) => number.Reference is null ? number.AsInt : Unboxed(number.Reference);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long LongOf(Dyn number) => number.IsLong ? number.AsLong : IntOf(number);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double DoubleOf(Dyn number) => number.IsDouble ? number.AsDouble : LongOf(number);

    [MethodImpl(MethodImplOptions.NoInlining)]
    public static int ToInt(Dyn value, string site) =>
        PromotedKind(value) is DynKind.Int ? IntOf(value) : Border.To<int>(value, site, "int");

    [MethodImpl(MethodImplOptions.NoInlining)]
    public static long ToLong(Dyn value, string site) =>
        PromotedKind(value) is DynKind.Int or DynKind.Long ? LongOf(value) : Border.To<long>(value, site, "long");

    [MethodImpl(MethodImplOptions.NoInlining)]
    public static double ToDouble(Dyn value, string site) => value.Reference switch
    {
        float number => number,
        _ => PromotedKind(value) is not DynKind.Null ? DoubleOf(value) : Border.To<double>(value, site, "double"),
    };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static DynKind PromotedKind(Dyn value)
    {
        if (value.Reference is null)
        {
            return value.IsInt || value.IsChar || value.IsByte ? DynKind.Int : DynKind.Null;
        }

        if (value.IsLong)
        {
            return DynKind.Long;
        }

        if (value.IsDouble)
        {
            return DynKind.Double;
        }

        return value.Reference is sbyte or short or ushort ? DynKind.Int : DynKind.Null;
    }

    private static int Unboxed(object small) => small switch
    {
        sbyte number => number,
        short number => number,
        _ => (ushort)small,
    };
}
