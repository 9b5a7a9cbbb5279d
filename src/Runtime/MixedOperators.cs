using System.Diagnostics;
using System.Runtime.CompilerServices;
using Gft.Runtime.DotNet;
using Gft.Runtime.Relationships;
using static Gft.Runtime.Widening;

namespace Gft.Runtime;

/// <summary>The operators on <c>Dyn</c> in full, with C#'s numeric promotion.</summary>
[StackTraceHidden]
internal static class MixedOperators
{
    [MethodImpl(MethodImplOptions.NoInlining)]
    public static Dyn Add(Dyn a, Dyn b, string site) => Wider(a, b) switch
    {
        DynKind.Int => Dyn.From(IntOf(a) + IntOf(b)),
        DynKind.Long => Dyn.From(LongOf(a) + LongOf(b)),
        DynKind.Double => Dyn.From(DoubleOf(a) + DoubleOf(b)),
        _ when a.IsString || b.IsString => Dyn.FromReference(Text.Of(a) + Text.Of(b)),
        _ when a.Reference is Set set && b.Reference is { } element && Set.CanHold(element) => Dyn.FromReference(set.With(element)),
        _ => throw Failures.NoOperator(site, "+", a, b),
    };

    [MethodImpl(MethodImplOptions.NoInlining)]
    public static Dyn Subtract(Dyn a, Dyn b, string site) => Wider(a, b) switch
    {
        DynKind.Int => Dyn.From(IntOf(a) - IntOf(b)),
        DynKind.Long => Dyn.From(LongOf(a) - LongOf(b)),
        DynKind.Double => Dyn.From(DoubleOf(a) - DoubleOf(b)),
        _ when a.Reference is Set set && b.Reference is { } element && Set.CanHold(element) => Dyn.FromReference(set.Without(element)),
        _ => throw Failures.NoOperator(site, "-", a, b),
    };

    [MethodImpl(MethodImplOptions.NoInlining)]
    public static Dyn Multiply(Dyn a, Dyn b, string site) => Wider(a, b) switch
    {
        DynKind.Int => Dyn.From(IntOf(a) * IntOf(b)),
        DynKind.Long => Dyn.From(LongOf(a) * LongOf(b)),
        DynKind.Double => Dyn.From(DoubleOf(a) * DoubleOf(b)),
        _ => throw Failures.NoOperator(site, "*", a, b),
    };

    [MethodImpl(MethodImplOptions.NoInlining)]
    public static Dyn Divide(Dyn a, Dyn b, string site) => Wider(a, b) switch
    {
        DynKind.Int => Dyn.From(Arithmetic.Divide(IntOf(a), IntOf(b), site)),
        DynKind.Long => Dyn.From(Arithmetic.Divide(LongOf(a), LongOf(b), site)),
        DynKind.Double => Dyn.From(DoubleOf(a) / DoubleOf(b)),
        _ => throw Failures.NoOperator(site, "/", a, b),
    };

    [MethodImpl(MethodImplOptions.NoInlining)]
    public static Dyn Remainder(Dyn a, Dyn b, string site) => Wider(a, b) switch
    {
        DynKind.Int => Dyn.From(Arithmetic.Remainder(IntOf(a), IntOf(b), site)),
        DynKind.Long => Dyn.From(Arithmetic.Remainder(LongOf(a), LongOf(b), site)),
        DynKind.Double => Dyn.From(DoubleOf(a) % DoubleOf(b)),
        _ => throw Failures.NoOperator(site, "%", a, b),
    };

    [MethodImpl(MethodImplOptions.NoInlining)]
    public static Dyn And(Dyn a, Dyn b, string site) => Wider(a, b) switch
    {
        DynKind.Int => Dyn.From(IntOf(a) & IntOf(b)),
        DynKind.Long => Dyn.From(LongOf(a) & LongOf(b)),
        _ when a.IsBool && b.IsBool => Dyn.From(a.AsBool & b.AsBool),
        _ => throw Failures.NoOperator(site, "&", a, b),
    };

    [MethodImpl(MethodImplOptions.NoInlining)]
    public static Dyn Or(Dyn a, Dyn b, string site) => Wider(a, b) switch
    {
        DynKind.Int => Dyn.From(IntOf(a) | IntOf(b)),
        DynKind.Long => Dyn.From(LongOf(a) | LongOf(b)),
        _ when a.IsBool && b.IsBool => Dyn.From(a.AsBool | b.AsBool),
        _ => throw Failures.NoOperator(site, "|", a, b),
    };

    [MethodImpl(MethodImplOptions.NoInlining)]
    public static Dyn Xor(Dyn a, Dyn b, string site) => Wider(a, b) switch
    {
        DynKind.Int => Dyn.From(IntOf(a) ^ IntOf(b)),
        DynKind.Long => Dyn.From(LongOf(a) ^ LongOf(b)),
        _ when a.IsBool && b.IsBool => Dyn.From(a.AsBool ^ b.AsBool),
        _ => throw Failures.NoOperator(site, "^", a, b),
    };

    [MethodImpl(MethodImplOptions.NoInlining)]
    public static Dyn ShiftLeft(Dyn a, Dyn b, string site) => (Promote(a), Promote(b)) switch
    {
        ({ IsInt: true } value, { IsInt: true } count) => Dyn.From(value.AsInt << count.AsInt),
        ({ IsLong: true } value, { IsInt: true } count) => Dyn.From(value.AsLong << count.AsInt),
        _ => throw Failures.NoOperator(site, "<<", a, b),
    };

    [MethodImpl(MethodImplOptions.NoInlining)]
    public static Dyn ShiftRight(Dyn a, Dyn b, string site) => (Promote(a), Promote(b)) switch
    {
        ({ IsInt: true } value, { IsInt: true } count) => Dyn.From(value.AsInt >> count.AsInt),
        ({ IsLong: true } value, { IsInt: true } count) => Dyn.From(value.AsLong >> count.AsInt),
        _ => throw Failures.NoOperator(site, ">>", a, b),
    };

    [MethodImpl(MethodImplOptions.NoInlining)]
    public static Dyn UnsignedShiftRight(Dyn a, Dyn b, string site) => (Promote(a), Promote(b)) switch
    {
        ({ IsInt: true } value, { IsInt: true } count) => Dyn.From(value.AsInt >>> count.AsInt),
        ({ IsLong: true } value, { IsInt: true } count) => Dyn.From(value.AsLong >>> count.AsInt),
        _ => throw Failures.NoOperator(site, ">>>", a, b),
    };

    [MethodImpl(MethodImplOptions.NoInlining)]
    public static bool Less(Dyn a, Dyn b, string site) => Wider(a, b) switch
    {
        DynKind.Int => IntOf(a) < IntOf(b),
        DynKind.Long => LongOf(a) < LongOf(b),
        DynKind.Double => DoubleOf(a) < DoubleOf(b),
        _ => throw Failures.NoOperator(site, "<", a, b),
    };

    [MethodImpl(MethodImplOptions.NoInlining)]
    public static bool LessOrEqual(Dyn a, Dyn b, string site) => Wider(a, b) switch
    {
        DynKind.Int => IntOf(a) <= IntOf(b),
        DynKind.Long => LongOf(a) <= LongOf(b),
        DynKind.Double => DoubleOf(a) <= DoubleOf(b),
        _ => throw Failures.NoOperator(site, "<=", a, b),
    };

    [MethodImpl(MethodImplOptions.NoInlining)]
    public static bool Greater(Dyn a, Dyn b, string site) => Wider(a, b) switch
    {
        DynKind.Int => IntOf(a) > IntOf(b),
        DynKind.Long => LongOf(a) > LongOf(b),
        DynKind.Double => DoubleOf(a) > DoubleOf(b),
        _ => throw Failures.NoOperator(site, ">", a, b),
    };

    [MethodImpl(MethodImplOptions.NoInlining)]
    public static bool GreaterOrEqual(Dyn a, Dyn b, string site) => Wider(a, b) switch
    {
        DynKind.Int => IntOf(a) >= IntOf(b),
        DynKind.Long => LongOf(a) >= LongOf(b),
        DynKind.Double => DoubleOf(a) >= DoubleOf(b),
        _ => throw Failures.NoOperator(site, ">=", a, b),
    };

    [MethodImpl(MethodImplOptions.NoInlining)]
    public static bool Equal(Dyn a, Dyn b) => a.Reference is GftObject or IFixedObject ? a.Reference == b.Reference : Wider(a, b) switch
    {
        DynKind.Int or DynKind.Long => LongOf(a) == LongOf(b),
        DynKind.Double => DoubleOf(a) == DoubleOf(b),
        _ when a.Reference is string or Set => a.Reference.Equals(b.Reference),
        _ when a.Reference is ValueType value => Callbacks.Guarded((value, other: b.Reference), static pair => pair.value.Equals(pair.other)),
        _ => a.Reference == b.Reference && a.Bits == b.Bits,
    };

    [MethodImpl(MethodImplOptions.NoInlining)]
    public static Dyn Plus(Dyn a, string site) => Promote(a) switch
    {
        { IsInt: true } number => Dyn.From(+number.AsInt),
        { IsLong: true } number => Dyn.From(+number.AsLong),
        { IsDouble: true } number => Dyn.From(+number.AsDouble),
        _ => throw Failures.NoOperator(site, "+", a),
    };

    [MethodImpl(MethodImplOptions.NoInlining)]
    public static Dyn Negate(Dyn a, string site) => Promote(a) switch
    {
        { IsInt: true } number => Dyn.From(-number.AsInt),
        { IsLong: true } number => Dyn.From(-number.AsLong),
        { IsDouble: true } number => Dyn.From(-number.AsDouble),
        _ => throw Failures.NoOperator(site, "-", a),
    };

    [MethodImpl(MethodImplOptions.NoInlining)]
    public static Dyn Complement(Dyn a, string site) => Promote(a) switch
    {
        { IsInt: true } number => Dyn.From(~number.AsInt),
        { IsLong: true } number => Dyn.From(~number.AsLong),
        _ => throw Failures.NoOperator(site, "~", a),
    };
}
