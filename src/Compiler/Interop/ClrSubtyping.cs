using Gft.Compiler.Types;
using Mono.Cecil;
using ArrayType = Gft.Compiler.Types.ArrayType;

namespace Gft.Compiler.Interop;

/// <summary>
/// .NET's reference and boxing conversions. The <c>?</c> of a reference type inside a type argument makes no difference,
/// as at run time: each value is checked for null where it comes out of .NET.
/// </summary>
public static class ClrSubtyping
{
    public static bool IsValueType(GftType type) =>
        type.NonNull is PrimitiveType { Kind: not Primitive.String } or ClrType { IsValueType: true };

    /// <summary>Whether .NET code may see the array's elements: they carry no permission, and are stored as .NET stores them, which nullable and <c>Dyn</c> ones are not.</summary>
    public static bool IsPlain(ArrayType array) =>
        array.Element is PrimitiveType { Kind: not Primitive.Void } or FixedType or ClrType || (array.Element is ArrayType inner && IsPlain(inner));

    /// <summary>Whether .NET regards every array as this type.</summary>
    public static bool HoldsAnyArray(GftType type) =>
        type.NonNull is ImportedType { Arguments.Count: 0, Definition: { IsAbstract: true, LibraryPath: null } } imported
        && imported.Accepts(imported.Definition.References.SystemType(nameof(Array)));

    public static GftType? ElementOf(GftType type) => type switch
    {
        ArrayType array when IsPlain(array) => array.Element,
        ClrArrayType array => array.Element,
        _ => null,
    };

    /// <summary>Whether the two are one type at run time.</summary>
    public static bool AreSame(GftType a, GftType b) => (Erased(a), Erased(b)) switch
    {
        (ImportedType first, ImportedType second) => first.Definition == second.Definition && first.Arguments.Zip(second.Arguments, AreSame).All(same => same),
        var (first, second) when ElementOf(first) is { } x && ElementOf(second) is { } y => AreSame(x, y),
        (NullableType first, NullableType second) => AreSame(first.Inner, second.Inner),
        var (first, second) => first == second,
    };

    internal static bool Accepts(ImportedType target, GftType source)
    {
        if (source is ImportedType same && same.Definition == target.Definition)
        {
            return ArgumentsFit(same, target);
        }

        return (target.Definition.IsInterface || !target.Definition.IsSealed) && source is not DynType
            && Supertypes.Of(source, target.Definition.References).Any(type => type.Definition == target.Definition && ArgumentsFit(type, target));
    }

    private static GftType Erased(GftType type) => IsValueType(type) || !type.IsUnrestricted ? type : type.NonNull;

    private static bool ArgumentsFit(ImportedType source, ImportedType target)
    {
        for (int i = 0; i < target.Arguments.Count; i++)
        {
            GenericParameter parameter = target.Definition.Metadata.GenericParameters[i];
            (GftType from, GftType to) = (source.Arguments[i], target.Arguments[i]);
            if (!AreSame(from, to) && !(parameter.IsCovariant && IsReferenceSubtype(from, to)) && !(parameter.IsContravariant && IsReferenceSubtype(to, from)))
            {
                return false;
            }
        }

        return true;
    }

    private static bool IsReferenceSubtype(GftType from, GftType to) => !IsValueType(from) && from.NonNull.IsSubtypeOf(to.NonNull);
}
