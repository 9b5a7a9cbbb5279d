using System.Diagnostics;
using System.Runtime.CompilerServices;
using Gft.Runtime.DotNet;
using Gft.Runtime.DotNet.Rules;
using Gft.Runtime.Relationships;
using static Gft.Runtime.Widening;

namespace Gft.Runtime;

/// <summary>The operators on <c>Dyn</c> that work in <c>int</c>, <c>long</c> or <c>double</c>, or on GFT's own values. The rest are left to <see cref="DotNetOperators"/>.</summary>
[StackTraceHidden]
internal static class MixedOperators
{
    [MethodImpl(MethodImplOptions.NoInlining)]
    public static Dyn Add(Dyn a, Dyn b, string site, string? written = null) => Wider(a, b, written) switch
    {
        DynKind.Int => Dyn.From(IntOf(a) + IntOf(b)),
        DynKind.Long => Dyn.From(LongOf(a) + LongOf(b)),
        DynKind.Double => Dyn.From(DoubleOf(a) + DoubleOf(b)),
        _ when a.IsString || b.IsString => Dyn.FromReference(Text.Of(a) + Text.Of(b)),
        _ when a.Reference is Set set && b.Reference is { } element && Set.CanHold(element) => Dyn.FromReference(set.With(element)),
        _ => DotNetOperators.Binary(a, Operation.Addition, b, site, written),
    };

    [MethodImpl(MethodImplOptions.NoInlining)]
    public static Dyn Subtract(Dyn a, Dyn b, string site, string? written = null) => Wider(a, b, written) switch
    {
        DynKind.Int => Dyn.From(IntOf(a) - IntOf(b)),
        DynKind.Long => Dyn.From(LongOf(a) - LongOf(b)),
        DynKind.Double => Dyn.From(DoubleOf(a) - DoubleOf(b)),
        _ when a.Reference is Set set && b.Reference is { } element && Set.CanHold(element) => Dyn.FromReference(set.Without(element)),
        _ => DotNetOperators.Binary(a, Operation.Subtraction, b, site, written),
    };

    [MethodImpl(MethodImplOptions.NoInlining)]
    public static Dyn Multiply(Dyn a, Dyn b, string site, string? written = null) => Wider(a, b, written) switch
    {
        DynKind.Int => Dyn.From(IntOf(a) * IntOf(b)),
        DynKind.Long => Dyn.From(LongOf(a) * LongOf(b)),
        DynKind.Double => Dyn.From(DoubleOf(a) * DoubleOf(b)),
        _ => DotNetOperators.Binary(a, Operation.Multiply, b, site, written),
    };

    [MethodImpl(MethodImplOptions.NoInlining)]
    public static Dyn Divide(Dyn a, Dyn b, string site, string? written = null) => Wider(a, b, written) switch
    {
        DynKind.Int => Dyn.From(Arithmetic.Divide(IntOf(a), IntOf(b), site)),
        DynKind.Long => Dyn.From(Arithmetic.Divide(LongOf(a), LongOf(b), site)),
        DynKind.Double => Dyn.From(DoubleOf(a) / DoubleOf(b)),
        _ => DotNetOperators.Binary(a, Operation.Division, b, site, written),
    };

    [MethodImpl(MethodImplOptions.NoInlining)]
    public static Dyn Remainder(Dyn a, Dyn b, string site, string? written = null) => Wider(a, b, written) switch
    {
        DynKind.Int => Dyn.From(Arithmetic.Remainder(IntOf(a), IntOf(b), site)),
        DynKind.Long => Dyn.From(Arithmetic.Remainder(LongOf(a), LongOf(b), site)),
        DynKind.Double => Dyn.From(DoubleOf(a) % DoubleOf(b)),
        _ => DotNetOperators.Binary(a, Operation.Modulus, b, site, written),
    };

    [MethodImpl(MethodImplOptions.NoInlining)]
    public static Dyn And(Dyn a, Dyn b, string site, string? written = null) => Wider(a, b, written) switch
    {
        DynKind.Int => Dyn.From(IntOf(a) & IntOf(b)),
        DynKind.Long => Dyn.From(LongOf(a) & LongOf(b)),
        _ when a.IsBool && b.IsBool => Dyn.From(a.AsBool & b.AsBool),
        _ => DotNetOperators.Binary(a, Operation.BitwiseAnd, b, site, written),
    };

    [MethodImpl(MethodImplOptions.NoInlining)]
    public static Dyn Or(Dyn a, Dyn b, string site, string? written = null) => Wider(a, b, written) switch
    {
        DynKind.Int => Dyn.From(IntOf(a) | IntOf(b)),
        DynKind.Long => Dyn.From(LongOf(a) | LongOf(b)),
        _ when a.IsBool && b.IsBool => Dyn.From(a.AsBool | b.AsBool),
        _ => DotNetOperators.Binary(a, Operation.BitwiseOr, b, site, written),
    };

    [MethodImpl(MethodImplOptions.NoInlining)]
    public static Dyn Xor(Dyn a, Dyn b, string site, string? written = null) => Wider(a, b, written) switch
    {
        DynKind.Int => Dyn.From(IntOf(a) ^ IntOf(b)),
        DynKind.Long => Dyn.From(LongOf(a) ^ LongOf(b)),
        _ when a.IsBool && b.IsBool => Dyn.From(a.AsBool ^ b.AsBool),
        _ => DotNetOperators.Binary(a, Operation.ExclusiveOr, b, site, written),
    };

    [MethodImpl(MethodImplOptions.NoInlining)]
    public static Dyn ShiftLeft(Dyn a, Dyn b, string site, string? written = null) => Shifted(a, b, written) switch
    {
        DynKind.Int => Dyn.From(IntOf(a) << IntOf(b)),
        DynKind.Long => Dyn.From(a.AsLong << IntOf(b)),
        _ => DotNetOperators.Binary(a, Operation.LeftShift, b, site, written),
    };

    [MethodImpl(MethodImplOptions.NoInlining)]
    public static Dyn ShiftRight(Dyn a, Dyn b, string site, string? written = null) =>
        Shifted(a, b, written) switch
        {
            DynKind.Int => Dyn.From(IntOf(a) >> IntOf(b)),
            DynKind.Long => Dyn.From(a.AsLong >> IntOf(b)),
            _ => DotNetOperators.Binary(a, Operation.RightShift, b, site, written),
        };

    [MethodImpl(MethodImplOptions.NoInlining)]
    public static Dyn UnsignedShiftRight(Dyn a, Dyn b, string site, string? written = null) =>
        Shifted(a, b, written) switch
        {
            DynKind.Int => Dyn.From(IntOf(a) >>> IntOf(b)),
            DynKind.Long => Dyn.From(a.AsLong >>> IntOf(b)),
            _ => DotNetOperators.Binary(a, Operation.UnsignedRightShift, b, site, written),
        };

    [MethodImpl(MethodImplOptions.NoInlining)]
    public static bool Less(Dyn a, Dyn b, string site, string? written = null) => Wider(a, b, written) switch
    {
        DynKind.Int => IntOf(a) < IntOf(b),
        DynKind.Long => LongOf(a) < LongOf(b),
        DynKind.Double => DoubleOf(a) < DoubleOf(b),
        _ => Dyn.ToBool(DotNetOperators.Binary(a, Operation.LessThan, b, site, written), site),
    };

    [MethodImpl(MethodImplOptions.NoInlining)]
    public static bool LessOrEqual(Dyn a, Dyn b, string site, string? written = null) =>
        Wider(a, b, written) switch
        {
            DynKind.Int => IntOf(a) <= IntOf(b),
            DynKind.Long => LongOf(a) <= LongOf(b),
            DynKind.Double => DoubleOf(a) <= DoubleOf(b),
            _ => Dyn.ToBool(DotNetOperators.Binary(a, Operation.LessThanOrEqual, b, site, written), site),
        };

    [MethodImpl(MethodImplOptions.NoInlining)]
    public static bool Greater(Dyn a, Dyn b, string site, string? written = null) => Wider(a, b, written) switch
    {
        DynKind.Int => IntOf(a) > IntOf(b),
        DynKind.Long => LongOf(a) > LongOf(b),
        DynKind.Double => DoubleOf(a) > DoubleOf(b),
        _ => Dyn.ToBool(DotNetOperators.Binary(a, Operation.GreaterThan, b, site, written), site),
    };

    [MethodImpl(MethodImplOptions.NoInlining)]
    public static bool GreaterOrEqual(Dyn a, Dyn b, string site, string? written = null) =>
        Wider(a, b, written) switch
        {
            DynKind.Int => IntOf(a) >= IntOf(b),
            DynKind.Long => LongOf(a) >= LongOf(b),
            DynKind.Double => DoubleOf(a) >= DoubleOf(b),
            _ => Dyn.ToBool(DotNetOperators.Binary(a, Operation.GreaterThanOrEqual, b, site, written), site),
        };

    [MethodImpl(MethodImplOptions.NoInlining)]
    public static bool Equal(Dyn a, Dyn b, string? written = null) =>
        a.Reference is GftObject or IFixedObject ? a.Reference == b.Reference : AreEqualValues(a, b, written);

    [MethodImpl(MethodImplOptions.NoInlining)]
    public static Dyn Plus(Dyn a, string site) => PromotedKind(a) switch
    {
        DynKind.Int => Dyn.From(+IntOf(a)),
        DynKind.Long => Dyn.From(+a.AsLong),
        DynKind.Double => Dyn.From(+a.AsDouble),
        _ => DotNetOperators.Unary(Operation.UnaryPlus, a, site),
    };

    [MethodImpl(MethodImplOptions.NoInlining)]
    public static Dyn Negate(Dyn a, string site) => PromotedKind(a) switch
    {
        DynKind.Int => Dyn.From(-IntOf(a)),
        DynKind.Long => Dyn.From(-a.AsLong),
        DynKind.Double => Dyn.From(-a.AsDouble),
        _ => DotNetOperators.Unary(Operation.UnaryNegation, a, site),
    };

    [MethodImpl(MethodImplOptions.NoInlining)]
    public static Dyn Complement(Dyn a, string site) => PromotedKind(a) switch
    {
        DynKind.Int => Dyn.From(~IntOf(a)),
        DynKind.Long => Dyn.From(~a.AsLong),
        _ => DotNetOperators.Unary(Operation.OnesComplement, a, site),
    };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool AreEqualValues(Dyn a, Dyn b, string? written) => Wider(a, b, null) switch
    {
        DynKind.Int or DynKind.Long => LongOf(a) == LongOf(b),
        DynKind.Double => DoubleOf(a) == DoubleOf(b),
        _ when a.Reference is string or Set => a.Reference.Equals(b.Reference),
        _ when a.Reference is ValueType || b.Reference is ValueType => DotNetOperators.AreEqual(a, b, written),
        _ => a.Reference == b.Reference && a.Bits == b.Bits,
    };
}
