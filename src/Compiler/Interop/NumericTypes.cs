using Gft.Compiler.Types;
using Gft.Runtime.DotNet;
using Gft.Runtime.DotNet.Rules;

namespace Gft.Compiler.Interop;

/// <summary>.NET's numbers, with GFT's own among them.</summary>
public static class NumericTypes
{
    /// <summary><see cref="TypeCode.Empty"/> for a type that is no number, and for <c>nint</c> and <c>nuint</c>.</summary>
    public static TypeCode CodeOf(GftType type) => IsNative(type) ? TypeCode.Empty : CodeOf(KindOf(type));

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
    public static bool IsMachineNumber(GftType type) =>
        KindOf(type) is not (NumberKind.None or NumberKind.Decimal) || IsEnum(type);

    public static bool Widens(GftType from, GftType to) => KindOf(from).WidensTo(KindOf(to));

    /// <summary>C#'s implicit constant conversions; and, as GFT has no <c>f</c> or <c>m</c> suffix, a real constant is also a <c>float</c> or <c>decimal</c>.</summary>
    public static bool FitsConstant(object? constant, GftType to) =>
        Overloads.CompilerTypes.Instance.FitsConstant(constant, to);

    /// <summary>The <c>decimal</c> with the shortest digits that give this <c>double</c>.</summary>
    public static decimal? AsDecimal(double number) => RealConstant.Of(number).Exact;

    internal static NumberKind KindOf(GftType type) => type switch
    {
        PrimitiveType { Kind: Primitive.Byte } => NumberKind.Byte,
        PrimitiveType { Kind: Primitive.Char } => NumberKind.Char,
        PrimitiveType { Kind: Primitive.Int } => NumberKind.Int32,
        PrimitiveType { Kind: Primitive.Long } => NumberKind.Int64,
        PrimitiveType { Kind: Primitive.Double } => NumberKind.Double,
        ImportedType { Definition.SystemName: { } name } => KindNamed(name),
        _ => NumberKind.None,
    };

    internal static GftType TypeOf(NumberKind kind, ReferenceSet references) =>
        references.FindType("System", Numbers.TypeOf(kind).Name, []) ?? GftType.Error;

    private static TypeCode CodeOf(NumberKind kind) =>
        kind == NumberKind.None ? TypeCode.Empty : Type.GetTypeCode(Numbers.TypeOf(kind));

    private static NumberKind KindNamed(string name) => name switch
    {
        nameof(Char) => NumberKind.Char,
        nameof(SByte) => NumberKind.SByte,
        nameof(Byte) => NumberKind.Byte,
        nameof(Int16) => NumberKind.Int16,
        nameof(UInt16) => NumberKind.UInt16,
        nameof(Int32) => NumberKind.Int32,
        nameof(UInt32) => NumberKind.UInt32,
        nameof(IntPtr) => NumberKind.IntPtr,
        nameof(UIntPtr) => NumberKind.UIntPtr,
        nameof(Int64) => NumberKind.Int64,
        nameof(UInt64) => NumberKind.UInt64,
        nameof(Single) => NumberKind.Single,
        nameof(Double) => NumberKind.Double,
        nameof(Decimal) => NumberKind.Decimal,
        _ => NumberKind.None,
    };
}
