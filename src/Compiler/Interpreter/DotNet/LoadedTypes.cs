using Gft.Compiler.Interop;
using Gft.Compiler.Types;
using Gft.Runtime;

namespace Gft.Compiler.Interpreter.DotNet;

/// <summary>The type that .NET code sees for a GFT type.</summary>
/// <param name="mirrorOf">Gives the class for a fixed class, and the struct for an array's wrapped element.</param>
internal sealed class LoadedTypes(Func<ClrDefinition, Type> load, Func<MirrorKey, Type> mirrorOf)
{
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
        FixedType @fixed => mirrorOf(new MirrorKey(@fixed.Class, null)),
        ClrArrayType array => Of(array.Element).MakeArrayType(),
        ArrayType { Element: DynType } => typeof(Dyn[]),
        ArrayType { Element: var element } when MirrorSurvey.IsWrapped(element) =>
            mirrorOf(new MirrorKey(null, element)).MakeArrayType(),
        ArrayType array => Of(array.Element).MakeArrayType(),
        PrimitiveType primitive => Of(primitive),
        _ => typeof(object),
    };
}
