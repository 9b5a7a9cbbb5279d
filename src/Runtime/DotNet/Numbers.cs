using System.Globalization;
using System.Numerics;

namespace Gft.Runtime.DotNet;

/// <summary>C#'s conversions among .NET's primitive numbers, for the compiler and the running program alike.</summary>
public static class Numbers
{
    public static bool IsNumber(TypeCode code) => code is >= TypeCode.Char and <= TypeCode.Decimal;

    public static bool IsUnsigned(TypeCode code) => code is TypeCode.Char or TypeCode.Byte or TypeCode.UInt16 or TypeCode.UInt32 or TypeCode.UInt64;

    /// <summary>Whether C# converts implicitly between two different types.</summary>
    public static bool Widens(TypeCode from, TypeCode to) => IsNumber(from) && IsNumber(to) && from != to && from switch
    {
        TypeCode.Single => to == TypeCode.Double,
        TypeCode.Char => to >= TypeCode.UInt16,
        _ => from <= TypeCode.UInt64 && to > from && (IsUnsigned(from) || !IsUnsigned(to)),
    };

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
            float number => FromReal(number, type),
            nint number => From((long)number, type),
            nuint number => From((ulong)number, type),
            _ when Convert.GetTypeCode(value) == TypeCode.UInt64 => From(Convert.ToUInt64(value, CultureInfo.InvariantCulture), type),
            _ => From(Convert.ToInt64(value, CultureInfo.InvariantCulture), type),
        };
    }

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
