using Gft.Compiler.Types;

namespace Gft.Compiler.Interop;

internal static class Mentions
{
    /// <summary>The GFT classes that a type is built from, without looking inside any of them.</summary>
    public static IEnumerable<ClassSymbol> ClassesIn(GftType type) => type.NonNull switch
    {
        ObjectType state => [state.Class],
        FixedType @fixed => [@fixed.Class],
        SetType { Element: { } element } => [element],
        ArrayType array => ClassesIn(array.Element),
        ClrArrayType array => ClassesIn(array.Element),
        ImportedType imported => imported.Arguments.SelectMany(ClassesIn),
        _ => [],
    };
}
