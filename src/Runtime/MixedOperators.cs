using System.Diagnostics;
using System.Runtime.CompilerServices;
using Gft.Runtime.DotNet;

namespace Gft.Runtime;

/// <summary>The operators on <c>Dyn</c> in full, with C#'s numeric promotion.</summary>
[StackTraceHidden]
internal static class MixedOperators
{
    [MethodImpl(MethodImplOptions.NoInlining)]
    public static Dyn Add(Dyn a, Dyn b, string site) => Unify(ref a, ref b) switch
    {
        DynKind.Int => Dyn.From(a.AsInt + b.AsInt),
        DynKind.Long => Dyn.From(a.AsLong + b.AsLong),
        DynKind.Double => Dyn.From(a.AsDouble + b.AsDouble),
        _ when a.IsString || b.IsString => Dyn.FromReference(Text.Of(a) + Text.Of(b)),
        _ => throw Failures.NoOperator(site, "+", a, b),
    };

    [MethodImpl(MethodImplOptions.NoInlining)]
    public static Dyn Subtract(Dyn a, Dyn b, string site) => Unify(ref a, ref b) switch
    {
        DynKind.Int => Dyn.From(a.AsInt - b.AsInt),
        DynKind.Long => Dyn.From(a.AsLong - b.AsLong),
        DynKind.Double => Dyn.From(a.AsDouble - b.AsDouble),
        _ => throw Failures.NoOperator(site, "-", a, b),
    };

    [MethodImpl(MethodImplOptions.NoInlining)]
    public static Dyn Multiply(Dyn a, Dyn b, string site) => Unify(ref a, ref b) switch
    {
        DynKind.Int => Dyn.From(a.AsInt * b.AsInt),
        DynKind.Long => Dyn.From(a.AsLong * b.AsLong),
        DynKind.Double => Dyn.From(a.AsDouble * b.AsDouble),
        _ => throw Failures.NoOperator(site, "*", a, b),
    };

    [MethodImpl(MethodImplOptions.NoInlining)]
    public static Dyn Divide(Dyn a, Dyn b, string site) => Unify(ref a, ref b) switch
    {
        DynKind.Int => Dyn.From(Arithmetic.Divide(a.AsInt, b.AsInt, site)),
        DynKind.Long => Dyn.From(Arithmetic.Divide(a.AsLong, b.AsLong, site)),
        DynKind.Double => Dyn.From(a.AsDouble / b.AsDouble),
        _ => throw Failures.NoOperator(site, "/", a, b),
    };

    [MethodImpl(MethodImplOptions.NoInlining)]
    public static Dyn Remainder(Dyn a, Dyn b, string site) => Unify(ref a, ref b) switch
    {
        DynKind.Int => Dyn.From(Arithmetic.Remainder(a.AsInt, b.AsInt, site)),
        DynKind.Long => Dyn.From(Arithmetic.Remainder(a.AsLong, b.AsLong, site)),
        DynKind.Double => Dyn.From(a.AsDouble % b.AsDouble),
        _ => throw Failures.NoOperator(site, "%", a, b),
    };

    [MethodImpl(MethodImplOptions.NoInlining)]
    public static Dyn And(Dyn a, Dyn b, string site) => Unify(ref a, ref b) switch
    {
        DynKind.Int => Dyn.From(a.AsInt & b.AsInt),
        DynKind.Long => Dyn.From(a.AsLong & b.AsLong),
        _ when a.IsBool && b.IsBool => Dyn.From(a.AsBool & b.AsBool),
        _ => throw Failures.NoOperator(site, "&", a, b),
    };

    [MethodImpl(MethodImplOptions.NoInlining)]
    public static Dyn Or(Dyn a, Dyn b, string site) => Unify(ref a, ref b) switch
    {
        DynKind.Int => Dyn.From(a.AsInt | b.AsInt),
        DynKind.Long => Dyn.From(a.AsLong | b.AsLong),
        _ when a.IsBool && b.IsBool => Dyn.From(a.AsBool | b.AsBool),
        _ => throw Failures.NoOperator(site, "|", a, b),
    };

    [MethodImpl(MethodImplOptions.NoInlining)]
    public static Dyn Xor(Dyn a, Dyn b, string site) => Unify(ref a, ref b) switch
    {
        DynKind.Int => Dyn.From(a.AsInt ^ b.AsInt),
        DynKind.Long => Dyn.From(a.AsLong ^ b.AsLong),
        _ when a.IsBool && b.IsBool => Dyn.From(a.AsBool ^ b.AsBool),
        _ => throw Failures.NoOperator(site, "^", a, b),
    };

    [MethodImpl(MethodImplOptions.NoInlining)]
    public static Dyn ShiftLeft(Dyn a, Dyn b, string site) => (Widening.Promote(a), Widening.Promote(b)) switch
    {
        ({ IsInt: true } value, { IsInt: true } count) => Dyn.From(value.AsInt << count.AsInt),
        ({ IsLong: true } value, { IsInt: true } count) => Dyn.From(value.AsLong << count.AsInt),
        _ => throw Failures.NoOperator(site, "<<", a, b),
    };

    [MethodImpl(MethodImplOptions.NoInlining)]
    public static Dyn ShiftRight(Dyn a, Dyn b, string site) => (Widening.Promote(a), Widening.Promote(b)) switch
    {
        ({ IsInt: true } value, { IsInt: true } count) => Dyn.From(value.AsInt >> count.AsInt),
        ({ IsLong: true } value, { IsInt: true } count) => Dyn.From(value.AsLong >> count.AsInt),
        _ => throw Failures.NoOperator(site, ">>", a, b),
    };

    [MethodImpl(MethodImplOptions.NoInlining)]
    public static Dyn UnsignedShiftRight(Dyn a, Dyn b, string site) => (Widening.Promote(a), Widening.Promote(b)) switch
    {
        ({ IsInt: true } value, { IsInt: true } count) => Dyn.From(value.AsInt >>> count.AsInt),
        ({ IsLong: true } value, { IsInt: true } count) => Dyn.From(value.AsLong >>> count.AsInt),
        _ => throw Failures.NoOperator(site, ">>>", a, b),
    };

    [MethodImpl(MethodImplOptions.NoInlining)]
    public static bool Less(Dyn a, Dyn b, string site) => Unify(ref a, ref b) switch
    {
        DynKind.Int => a.AsInt < b.AsInt,
        DynKind.Long => a.AsLong < b.AsLong,
        DynKind.Double => a.AsDouble < b.AsDouble,
        _ => throw Failures.NoOperator(site, "<", a, b),
    };

    [MethodImpl(MethodImplOptions.NoInlining)]
    public static bool LessOrEqual(Dyn a, Dyn b, string site) => Unify(ref a, ref b) switch
    {
        DynKind.Int => a.AsInt <= b.AsInt,
        DynKind.Long => a.AsLong <= b.AsLong,
        DynKind.Double => a.AsDouble <= b.AsDouble,
        _ => throw Failures.NoOperator(site, "<=", a, b),
    };

    [MethodImpl(MethodImplOptions.NoInlining)]
    public static bool Greater(Dyn a, Dyn b, string site) => Unify(ref a, ref b) switch
    {
        DynKind.Int => a.AsInt > b.AsInt,
        DynKind.Long => a.AsLong > b.AsLong,
        DynKind.Double => a.AsDouble > b.AsDouble,
        _ => throw Failures.NoOperator(site, ">", a, b),
    };

    [MethodImpl(MethodImplOptions.NoInlining)]
    public static bool GreaterOrEqual(Dyn a, Dyn b, string site) => Unify(ref a, ref b) switch
    {
        DynKind.Int => a.AsInt >= b.AsInt,
        DynKind.Long => a.AsLong >= b.AsLong,
        DynKind.Double => a.AsDouble >= b.AsDouble,
        _ => throw Failures.NoOperator(site, ">=", a, b),
    };

    [MethodImpl(MethodImplOptions.NoInlining)]
    public static bool Equal(Dyn a, Dyn b) => a.Reference is GftObject or IFixedObject ? a.Reference == b.Reference : Unify(ref a, ref b) switch
    {
        DynKind.Int or DynKind.Long => a.Bits == b.Bits,
        DynKind.Double => a.AsDouble == b.AsDouble,
        _ when a.Reference is string => a.Reference.Equals(b.Reference),
        _ when a.Reference is ValueType value => Callbacks.Guarded((value, other: b.Reference), static pair => pair.value.Equals(pair.other)),
        _ => a.Reference == b.Reference && a.Bits == b.Bits,
    };

    [MethodImpl(MethodImplOptions.NoInlining)]
    public static Dyn Plus(Dyn a, string site) => Widening.Promote(a) switch
    {
        { IsInt: true } number => Dyn.From(+number.AsInt),
        { IsLong: true } number => Dyn.From(+number.AsLong),
        { IsDouble: true } number => Dyn.From(+number.AsDouble),
        _ => throw Failures.NoOperator(site, "+", a),
    };

    [MethodImpl(MethodImplOptions.NoInlining)]
    public static Dyn Negate(Dyn a, string site) => Widening.Promote(a) switch
    {
        { IsInt: true } number => Dyn.From(-number.AsInt),
        { IsLong: true } number => Dyn.From(-number.AsLong),
        { IsDouble: true } number => Dyn.From(-number.AsDouble),
        _ => throw Failures.NoOperator(site, "-", a),
    };

    [MethodImpl(MethodImplOptions.NoInlining)]
    public static Dyn Complement(Dyn a, string site) => Widening.Promote(a) switch
    {
        { IsInt: true } number => Dyn.From(~number.AsInt),
        { IsLong: true } number => Dyn.From(~number.AsLong),
        _ => throw Failures.NoOperator(site, "~", a),
    };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static DynKind Unify(ref Dyn a, ref Dyn b)
    {
        if (a.IsLong && (b.IsLong || b.IsInt))
        {
            b = b.IsInt ? Dyn.From((long)b.AsInt) : b;
            return DynKind.Long;
        }

        return Widening.Unify(ref a, ref b);
    }
}
