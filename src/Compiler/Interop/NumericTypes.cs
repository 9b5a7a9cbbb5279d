using System.Globalization;
using Gft.Compiler.Types;
using Gft.Runtime.DotNet;

namespace Gft.Compiler.Interop;

/// <summary>.NET's numbers, with GFT's own among them.</summary>
public static class NumericTypes
{
    /// <summary><see cref="TypeCode.Empty"/> for a type that is no number, and for <c>nint</c> and <c>nuint</c>.</summary>
    public static TypeCode CodeOf(GftType type) => type switch
    {
        PrimitiveType { Kind: Primitive.Byte } => TypeCode.Byte,
        PrimitiveType { Kind: Primitive.Char } => TypeCode.Char,
        PrimitiveType { Kind: Primitive.Int } => TypeCode.Int32,
        PrimitiveType { Kind: Primitive.Long } => TypeCode.Int64,
        PrimitiveType { Kind: Primitive.Double } => TypeCode.Double,
        ImportedType { Definition.SystemName: { } name } when Enum.TryParse(name, out TypeCode code) && Numbers.IsNumber(code) => code,
        _ => TypeCode.Empty,
    };

    /// <summary>The primitive that a machine number is stored as, with <c>nint</c> taken as <c>long</c>.</summary>
    public static TypeCode StorageOf(GftType type) => type switch
    {
        ImportedType { Definition.SystemName: nameof(IntPtr) } => TypeCode.Int64,
        ImportedType { Definition.SystemName: nameof(UIntPtr) } => TypeCode.UInt64,
        _ => CodeOf((type as ImportedType)?.Underlying ?? type),
    };

    public static bool IsEnum(GftType type) => type is ImportedType { Definition.IsEnum: true };

    public static bool IsNative(GftType type) => type is ImportedType { Definition.SystemName: "IntPtr" or "UIntPtr" };

    /// <summary>Whether the type is a number or enum that one IL instruction converts, as all but <c>decimal</c> are.</summary>
    public static bool IsMachineNumber(GftType type) => CodeOf(type) is not (TypeCode.Empty or TypeCode.Decimal) || IsEnum(type) || IsNative(type);

    public static bool Widens(GftType from, GftType to) =>
        to is ImportedType { Definition.SystemName: "IntPtr" }
            ? CodeOf(from) is >= TypeCode.Char and <= TypeCode.Int32
            : Numbers.Widens(CodeOf(from), CodeOf(to));

    /// <summary>C#'s implicit constant conversions; and, as GFT has no <c>f</c> or <c>m</c> suffix, a real constant is also a <c>float</c> or <c>decimal</c>.</summary>
    public static bool FitsConstant(object? constant, GftType to) => constant switch
    {
        int number => CodeOf(to) switch
        {
            TypeCode.SByte => number is >= sbyte.MinValue and <= sbyte.MaxValue,
            TypeCode.Byte => number is >= 0 and <= byte.MaxValue,
            TypeCode.Int16 => number is >= short.MinValue and <= short.MaxValue,
            TypeCode.UInt16 => number is >= 0 and <= ushort.MaxValue,
            TypeCode.UInt32 or TypeCode.UInt64 => number >= 0,
            _ => number == 0 && IsEnum(to),
        },
        long number => number >= 0 && CodeOf(to) == TypeCode.UInt64,
        double number => CodeOf(to) == TypeCode.Single || (CodeOf(to) == TypeCode.Decimal && AsDecimal(number) is not null),
        _ => false,
    };

    /// <summary>The <c>decimal</c> with the shortest digits that give this <c>double</c>.</summary>
    public static decimal? AsDecimal(double number) =>
        decimal.TryParse(number.ToString(CultureInfo.InvariantCulture), NumberStyles.Float, CultureInfo.InvariantCulture, out decimal exact) ? exact : null;
}
