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
        if (IsOpen(argument))
        {
            return null;
        }

        bool isValue = ClrSubtyping.IsValueType(argument);
        List<GftType> bounds = [.. parameter.Constraints.Select(constraint => reader.Plain(constraint.ConstraintType))];
        GftType? unmet = bounds.Find(bound => !(isValue ? argument : argument.NonNull).IsSubtypeOf(bound.NonNull));
        return parameter switch
        {
            { HasReferenceTypeConstraint: true } when isValue => "a reference type",
            { HasNotNullableValueTypeConstraint: true } when !isValue || argument is NullableType => "a value type",
            { HasDefaultConstructorConstraint: true } when !isValue && !HasDefaultConstructor(argument.NonNull) =>
                "a .NET class that `new` makes without arguments",
            _ when unmet is not null => $"a subtype of `{unmet}`",
            _ when bounds.Exists(bound => LacksStaticMember(argument, bound)) => "a type that implements its static members",
            _ => null,
        };
    }

    // An interface is a subtype of itself, but has no body for a static abstract member.
    private static bool LacksStaticMember(GftType argument, GftType bound) =>
        argument.NonNull is ImportedType { Definition.IsInterface: true } given
        && bound.NonNull is ImportedType wanted
        && InterfaceSlots.Of([given, .. given.Interfaces]).Any(slot =>
            slot is { Member.IsStatic: true, Body: not SlotBody.Inherited } && wanted.IsSubtypeOf(slot.Member.Owner));

    private bool HasDefaultConstructor(GftType type) =>
        references.ViewOf(type) is { Definition.IsAbstract: false } view && view.Constructors().Any(constructor => constructor.Parameters.Count == 0);
}
