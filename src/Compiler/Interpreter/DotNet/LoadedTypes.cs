using Gft.Compiler.Interop;
using Gft.Compiler.Types;
using Gft.Runtime;

namespace Gft.Compiler.Interpreter.DotNet;

/// <summary>The type that .NET code sees for a GFT type.</summary>
/// <param name="mirrorOf">The class that stands for a fixed class.</param>
internal sealed class LoadedTypes(Func<ClrDefinition, Type> load, Func<ClassSymbol, Type> mirrorOf)
{
    /// <summary>The struct in which an array keeps a wrapped element.</summary>
    public Func<GftType, Type> StructOf { get; init; } = _ => typeof(Heap.Cell);

    public static Type Of(PrimitiveType type) => type.Kind switch
    {
        Primitive.Byte => typeof(byte),
        Primitive.Char => typeof(char),
        Primitive.Int => typeof(int),
        Primitive.Long => typeof(long),
        Primitive.Double => typeof(double),
        Primitive.Bool => typeof(bool),
        Primitive.String => typeof(string),
        _ => typeof(void),
    };

    public Type Of(GftType type) => type switch
    {
        ImportedType { Arguments.Count: 0 } imported => load(imported.Definition),
        SetType set => Of(set.Erased),
        ImportedType imported => load(imported.Definition).MakeGenericType([.. imported.Arguments.Select(Of)]),
        NullableType { Inner: var inner } when ClrSubtyping.IsValueType(inner) => typeof(Nullable<>).MakeGenericType(Of(inner)),
        NullableType nullable => Of(nullable.Inner),
        FixedType @fixed => mirrorOf(@fixed.Class),
        ClrArrayType array => Of(array.Element).MakeArrayType(),
        ArrayType { Element: DynType } => typeof(Dyn[]),
        ArrayType { Element: var element } => (MirrorSurvey.IsWrapped(element) ? StructOf(element) : Of(element)).MakeArrayType(),
        PrimitiveType primitive => Of(primitive),
        _ => typeof(object),
    };
}
