using Gft.Compiler.Interop;
using Gft.Compiler.Types;
using Gft.Runtime;

namespace Gft.Compiler.Interpreter.DotNet;

/// <summary>The type that .NET code sees for a GFT type.</summary>
/// <param name="mirrorOf">The class that stands for a fixed class.</param>
internal sealed class LoadedTypes(Func<ClrDefinition, Type> load, Func<ClassSymbol, Type> mirrorOf)
{
    public Type Of(GftType type) => type switch
    {
        ImportedType { Arguments.Count: 0 } imported => load(imported.Definition),
        SetType set => Of(set.Erased),
        ImportedType imported => load(imported.Definition).MakeGenericType([.. imported.Arguments.Select(Of)]),
        NullableType nullable => ClrSubtyping.IsValueType(nullable) ? typeof(Nullable<>).MakeGenericType(Of(nullable.Inner)) : Of(nullable.Inner),
        FixedType @fixed => mirrorOf(@fixed.Class),
        ClrArrayType array => Of(array.Element).MakeArrayType(),
        ArrayType { Element: DynType } => typeof(Dyn[]),
        ArrayType array when ClrSubtyping.IsPlain(array) || (array.Element is ArrayType && Of(array.Element) != typeof(Heap.Cell[])) => Of(array.Element).MakeArrayType(),
        ArrayType => typeof(Heap.Cell[]),
        PrimitiveType primitive => primitive.Kind switch
        {
            Primitive.Byte => typeof(byte),
            Primitive.Char => typeof(char),
            Primitive.Int => typeof(int),
            Primitive.Long => typeof(long),
            Primitive.Double => typeof(double),
            Primitive.Bool => typeof(bool),
            Primitive.String => typeof(string),
            _ => typeof(void),
        },
        _ => typeof(object),
    };
}
