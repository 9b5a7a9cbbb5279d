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

    /// <summary>Promotes both operands to one type, and gives its kind; <see cref="DynKind.Null"/> unless both are numbers.</summary>
    public static DynKind Unify(ref Dyn left, ref Dyn right)
    {
        (Dyn a, Dyn b) = (Promote(left), Promote(right));
        if (!IsNumber(a) || !IsNumber(b))
        {
            return DynKind.Null;
        }

        (left, right) = a.IsDouble || b.IsDouble ? (Dyn.From(Real(a)), Dyn.From(Real(b)))
            : a.IsLong || b.IsLong ? (Dyn.From(Whole(a)), Dyn.From(Whole(b)))
            : (a, b);
        return left.Kind;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    public static int ToInt(Dyn value, string site) =>
        Promote(value) is { IsInt: true } number ? number.AsInt : throw Failures.WrongType(site, value, "int");

    [MethodImpl(MethodImplOptions.NoInlining)]
    public static long ToLong(Dyn value, string site) =>
        Promote(value) is var number && (number.IsInt || number.IsLong) ? Whole(number) : throw Failures.WrongType(site, value, "long");

    [MethodImpl(MethodImplOptions.NoInlining)]
    public static double ToDouble(Dyn value, string site) =>
        Promote(value) is var number && IsNumber(number) ? Real(number) : throw Failures.WrongType(site, value, "double");

    private static bool IsNumber(Dyn value) => value.IsInt || value.IsLong || value.IsDouble;

    private static long Whole(Dyn number) => number.IsInt ? number.AsInt : number.AsLong;

    private static double Real(Dyn number) => number.IsDouble ? number.AsDouble : Whole(number);
}
