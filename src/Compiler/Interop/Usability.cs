using Gft.Compiler.Types;
using Mono.Cecil;
using ArrayType = Gft.Compiler.Types.ArrayType;

namespace Gft.Compiler.Interop;

/// <summary>Decides which .NET types and instantiations a program may use.</summary>
internal sealed class Usability(ReferenceSet references)
{
    public string? WhyNot(GftType type) => type switch
    {
        UnsupportedType unsupported => unsupported.Reason,
        NullableType nullable => WhyNot(nullable.Inner),
        ArrayType array => WhyNot(array.Element),
        ClrArrayType array => WhyNot(array.Element),
        ImportedType { Definition.IsRefStruct: true } => $"`{type}` is a ref struct, which GFT does not support",
        ImportedType { Arguments.Count: > 0 } generic =>
            WhyNotArguments(generic.Arguments, generic.Definition.Metadata, new SignatureReader(generic, []), generic.Definition.Name),
        _ => null,
    };

    public string? WhyNotArguments(IReadOnlyList<GftType> arguments, IGenericParameterProvider generic, SignatureReader reader, string name) =>
        arguments.Select(WhyNotArgument).FirstOrDefault(reason => reason is not null)
        ?? arguments.Zip(generic.GenericParameters, (argument, parameter) => Unmet(argument, parameter, reader) is { } need
            ? $"`{name}` needs its `{parameter.Name}` to be {need}, and `{argument}` is not"
            : null).FirstOrDefault(reason => reason is not null);

    private static bool IsOpen(GftType type) => type.NonNull switch
    {
        ErrorType or TypeVariable or FixedType { Class.Origin: ClassOrigin.TypeParameter } => true,
        ImportedType imported => imported.Arguments.Any(IsOpen),
        ArrayType array => IsOpen(array.Element),
        var other => other.ObjectPart is { Class.Origin: ClassOrigin.TypeParameter },
    };

    private string? WhyNotArgument(GftType argument) => argument switch
    {
        { ObjectPart.Class.Origin: not ClassOrigin.TypeParameter } =>
            $"`{argument}` carries a permission, which .NET code could copy or lose; use `Dyn` as the type argument, or a collection from `Gft.Collections`",
        PrimitiveType { Kind: Primitive.Void } or NullType or ImportedType { Definition.IsStatic: true } => $"`{argument}` cannot be a type argument",
        _ => WhyNot(argument),
    };

    private string? Unmet(GftType argument, GenericParameter parameter, SignatureReader reader)
    {
        bool isValue = ClrSubtyping.IsValueType(argument);
        return IsOpen(argument) ? null
            : parameter.HasReferenceTypeConstraint && isValue ? "a reference type"
            : parameter.HasNotNullableValueTypeConstraint && (!isValue || argument is NullableType) ? "a value type"
            : parameter.HasDefaultConstructorConstraint && !isValue && !HasDefaultConstructor(argument.NonNull) ? "a .NET class that `new` makes without arguments"
            : parameter.Constraints.Select(constraint => reader.Plain(constraint.ConstraintType))
                .FirstOrDefault(bound => !(isValue ? argument : argument.NonNull).IsSubtypeOf(bound.NonNull)) is { } unmet ? $"a subtype of `{unmet}`"
            : null;
    }

    private bool HasDefaultConstructor(GftType type) =>
        references.ViewOf(type) is { Definition.IsAbstract: false } view && view.Constructors().Any(constructor => constructor.Parameters.Count == 0);
}
