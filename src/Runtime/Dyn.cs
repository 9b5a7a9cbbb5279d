using System.Diagnostics;
using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;

namespace Gft.Runtime;

/// <summary>
/// A value of any type, held without allocation; the default is <c>null</c>. A 32-bit value has no reference and a tag in the
/// high half of its bits. A <c>long</c> or <c>double</c> has a marker as its reference. Any other reference is held as it is.
/// </summary>
[StackTraceHidden]
[SuppressMessage("Design", "CA1051", Justification = "Emitted code reads the fields directly.")]
public readonly struct Dyn
{
    public readonly object? Reference;
    public readonly long Bits;

    private static readonly Marker LongMarker = new();
    private static readonly Marker DoubleMarker = new();

    private Dyn(object? reference, long bits)
    {
        Reference = reference;
        Bits = bits;
    }

    public static Dyn Null => default;

    public static Dyn Void => Tagged(DynKind.Void, 0);

    /// <summary>Stands in a field or element whose value is lent. No variable ever holds it.</summary>
    public static Dyn Lent => Tagged(DynKind.Lent, 0);

    public DynKind Kind =>
        Reference is null ? (DynKind)(Bits >> 32) : IsLong ? DynKind.Long : IsDouble ? DynKind.Double : DynKind.Reference;

    public bool IsNull => Reference is null && Bits == 0;

    public bool IsInt => Has(DynKind.Int);

    public bool IsLong => Reference == LongMarker;

    public bool IsDouble => Reference == DoubleMarker;

    public bool IsBool => Has(DynKind.Bool);

    public bool IsChar => Has(DynKind.Char);

    public bool IsByte => Has(DynKind.Byte);

    public bool IsVoid => Has(DynKind.Void);

    public bool IsLent => Has(DynKind.Lent);

    public bool IsString => Reference is string;

    /// <summary>The value of a <c>Dyn</c> known to be an <c>int</c>, a <c>char</c> or a <c>byte</c>.</summary>
    public int AsInt => (int)Bits;

    public long AsLong => Bits;

    public double AsDouble => BitConverter.Int64BitsToDouble(Bits);

    public bool AsBool => (int)Bits != 0;

    public static Dyn From(int value) => Tagged(DynKind.Int, value);

    public static Dyn From(long value) => new(LongMarker, value);

    public static Dyn From(double value) => new(DoubleMarker, BitConverter.DoubleToInt64Bits(value));

    public static Dyn From(bool value) => Tagged(DynKind.Bool, value ? 1 : 0);

    public static Dyn From(char value) => Tagged(DynKind.Char, value);

    public static Dyn From(byte value) => Tagged(DynKind.Byte, value);

    /// <summary>Holds a reference that is known to be no boxed primitive.</summary>
    public static Dyn FromReference(object? reference) => new(reference, 0);

    public static Dyn FromObject(object? value) => value switch
    {
        int number => From(number),
        long number => From(number),
        double number => From(number),
        bool truth => From(truth),
        char character => From(character),
        byte number => From(number),
        Unit => Void,
        Dyn held => held,
        _ => FromReference(value),
    };

    public static object? ToObject(Dyn value) => value.Kind switch
    {
        DynKind.Int => value.AsInt,
        DynKind.Long => value.AsLong,
        DynKind.Double => value.AsDouble,
        DynKind.Bool => value.AsBool,
        DynKind.Char => (char)value.AsInt,
        DynKind.Byte => (byte)value.AsInt,
        DynKind.Void => default(Unit),
        _ => value.Reference,
    };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int ToInt(Dyn value, string site) => value.IsInt ? value.AsInt : Widening.ToInt(value, site);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long ToLong(Dyn value, string site) => value.IsLong ? value.AsLong : value.IsInt ? value.AsInt : Widening.ToLong(value, site);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double ToDouble(Dyn value, string site) => value.IsDouble ? value.AsDouble : Widening.ToDouble(value, site);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool ToBool(Dyn value, string site) => value.IsBool ? value.AsBool : throw Failures.WrongType(site, value, "bool");

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static char ToChar(Dyn value, string site) => value.IsChar ? (char)value.AsInt : throw Failures.WrongType(site, value, "char");

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static byte ToByte(Dyn value, string site) => value.IsByte ? (byte)value.AsInt : throw Failures.WrongType(site, value, "byte");

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static string ToText(Dyn value, string site) => value.Reference as string ?? throw Failures.WrongType(site, value, "string");

    public static Unit ToVoid(Dyn value, string site) => value.IsVoid ? default : throw Failures.WrongType(site, value, "void");

    public override string ToString() => Text.Of(this);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Dyn Tagged(DynKind kind, int value) => new(null, ((long)kind << 32) | (uint)value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Has(DynKind kind) => Reference is null && (int)(Bits >> 32) == (int)kind;

    private sealed class Marker;
}
