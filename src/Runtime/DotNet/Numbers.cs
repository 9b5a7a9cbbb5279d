using System.Globalization;
using System.Numerics;
using Gft.Runtime.DotNet.Rules;

namespace Gft.Runtime.DotNet;

/// <summary>C#'s conversions among .NET's primitive numbers, for the compiler and the running program alike.</summary>
public static class Numbers
{
    public static bool IsNumber(TypeCode code) => code is >= TypeCode.Char and <= TypeCode.Decimal;

    public static bool IsUnsigned(TypeCode code) => code is TypeCode.Char or TypeCode.Byte or TypeCode.UInt16 or TypeCode.UInt32 or TypeCode.UInt64;

    /// <summary>Whether C# converts implicitly between two different types.</summary>
    public static bool Widens(TypeCode from, TypeCode to) => KindOf(from).WidensTo(KindOf(to));

    /// <summary>The unchecked cast of a boxed primitive number or enum to any such type.</summary>
    public static object Cast(object value, Type type)
    {
        if (type.IsEnum)
        {
            return Enum.ToObject(type, Cast(value, type.GetEnumUnderlyingType()));
        }

        return value switch
        {
            double number => FromReal(number, type),
            float number when type == typeof(decimal) => (decimal)number,
            float number => FromReal(number, type),
            decimal number => FromDecimal(number, type),
            nint number => From((long)number, type),
            nuint number => From((ulong)number, type),
            _ when Convert.GetTypeCode(value) == TypeCode.UInt64 => From(Convert.ToUInt64(value, CultureInfo.InvariantCulture), type),
            _ => From(Convert.ToInt64(value, CultureInfo.InvariantCulture), type),
        };
    }

    /// <summary><see cref="NumberKind.None"/> for an enum, and for what is no number.</summary>
    internal static NumberKind KindOf(Type type)
    {
        if (type == typeof(nint) || type == typeof(nuint))
        {
            return type == typeof(nint) ? NumberKind.IntPtr : NumberKind.UIntPtr;
        }

        return type.IsEnum ? NumberKind.None : KindOf(Type.GetTypeCode(type));
    }

    internal static NumberKind KindOf(TypeCode code) => code switch
    {
        TypeCode.Char => NumberKind.Char,
        TypeCode.SByte => NumberKind.SByte,
        TypeCode.Byte => NumberKind.Byte,
        TypeCode.Int16 => NumberKind.Int16,
        TypeCode.UInt16 => NumberKind.UInt16,
        TypeCode.Int32 => NumberKind.Int32,
        TypeCode.UInt32 => NumberKind.UInt32,
        TypeCode.Int64 => NumberKind.Int64,
        TypeCode.UInt64 => NumberKind.UInt64,
        TypeCode.Single => NumberKind.Single,
        TypeCode.Double => NumberKind.Double,
        TypeCode.Decimal => NumberKind.Decimal,
        _ => NumberKind.None,
    };

    internal static Type TypeOf(NumberKind kind) => kind switch
    {
        NumberKind.Char => typeof(char),
        NumberKind.SByte => typeof(sbyte),
        NumberKind.Byte => typeof(byte),
        NumberKind.Int16 => typeof(short),
        NumberKind.UInt16 => typeof(ushort),
        NumberKind.Int32 => typeof(int),
        NumberKind.UInt32 => typeof(uint),
        NumberKind.IntPtr => typeof(nint),
        NumberKind.UIntPtr => typeof(nuint),
        NumberKind.Int64 => typeof(long),
        NumberKind.UInt64 => typeof(ulong),
        NumberKind.Single => typeof(float),
        NumberKind.Double => typeof(double),
        NumberKind.Decimal => typeof(decimal),
        _ => throw new ArgumentOutOfRangeException(nameof(kind)),
    };

    // As in C#, a decimal loses its fraction, and overflows even where nothing else is checked.
    private static object FromDecimal(decimal number, Type type) => KindOf(type) switch
    {
        NumberKind.IntPtr or NumberKind.UIntPtr =>
            Cast(FromDecimal(number, type == typeof(nint) ? typeof(long) : typeof(ulong)), type),
        NumberKind.Char => (char)number,
        var kind =>
            Convert.ChangeType(
                kind.IsWhole() ? decimal.Truncate(number) : number, type, CultureInfo.InvariantCulture),
    };

    // The hardware goes from a real to a small integer through int.
    private static object FromReal(double number, Type type) => Type.GetTypeCode(type) is >= TypeCode.Char and <= TypeCode.UInt16 ? From((int)number, type) : From(number, type);

    private static object From<T>(T number, Type type)
        where T : INumberBase<T> => Type.GetTypeCode(type) switch
        {
            TypeCode.Char => (char)ushort.CreateTruncating(number),
            TypeCode.SByte => sbyte.CreateTruncating(number),
            TypeCode.Byte => byte.CreateTruncating(number),
            TypeCode.Int16 => short.CreateTruncating(number),
            TypeCode.UInt16 => ushort.CreateTruncating(number),
            TypeCode.Int32 => int.CreateTruncating(number),
            TypeCode.UInt32 => uint.CreateTruncating(number),
            TypeCode.Int64 => long.CreateTruncating(number),
            TypeCode.UInt64 => ulong.CreateTruncating(number),
            TypeCode.Single => float.CreateTruncating(number),
            TypeCode.Double => double.CreateTruncating(number),
            TypeCode.Decimal => decimal.CreateChecked(number),
            _ => type == typeof(nint) ? nint.CreateTruncating(number) : (object)nuint.CreateTruncating(number),
        };
}
