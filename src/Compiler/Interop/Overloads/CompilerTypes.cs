using Gft.Compiler.Types;
using Gft.Runtime.DotNet.Rules;
using GenericParameter = Mono.Cecil.GenericParameter;

namespace Gft.Compiler.Interop.Overloads;

/// <summary>C#'s conversions on the compiler's types. The <c>?</c> of a reference type plays no part.</summary>
internal sealed class CompilerTypes : TypeRules<GftType>
{
    public static CompilerTypes Instance { get; } = new();

    public override bool AreSame(GftType a, GftType b) => ClrSubtyping.AreSame(a, b);

    public override bool IsReference(GftType from, GftType to) => from switch
    {
        ErrorType => true,
        NullType => to is NullableType || !IsValueType(to),
        PrimitiveType { Kind: Primitive.Void } => false,
        NullableType when IsValueType(from) =>
            to is DynType || AreSame(from, to) || (!IsValueType(to) && from.IsSubtypeOf(to)),
        _ => AreSame(from, to) || (!IsValueType(to) && from.NonNull.IsSubtypeOf(to.NonNull)),
    };

    public override NumberKind KindOf(GftType type) => NumericTypes.KindOf(type);

    public override bool IsEnum(GftType type) => NumericTypes.IsEnum(type);

    public override bool IsInterface(GftType type) => type is ImportedType { Definition.IsInterface: true };

    public override bool IsObject(GftType type) =>
        type is DynType or ImportedType { Definition.SystemName: nameof(Object) };

    public override bool IsValueType(GftType type) => ClrSubtyping.IsValueType(type);

    public override GftType Bare(GftType type) => type.NonNull;

    public override GftType? ElementOf(GftType type) => ClrSubtyping.ElementOf(type);

    public override int VariableIndex(GftType type) => type is TypeVariable variable ? variable.Index : -1;

    public override IEnumerable<ConversionOperator<GftType>> OperatorsOf(GftType type, bool isCast)
    {
        // A number's own conversions are all to and from other numbers.
        if (type is not ImportedType imported || IsNumberOrEnum(type))
        {
            return [];
        }

        return imported.Operators("op_Implicit").Concat(isCast ? imported.Operators("op_Explicit") : [])
            .Where(method => method.Parameters.Count == 1 && method.WhyUnsupported() is null)
            .Select(method => new ConversionOperator<GftType>(method, method.Parameters[0].Type, method.Result));
    }

    public override IEnumerable<MatchedArgument<GftType>> Match(GftType declared, GftType actual)
    {
        if (declared is not ImportedType { Definition: var definition } generic
            || !TypeInference.VariablesIn(generic).Any()
            || Supertypes.Of(actual, definition.References)
                .FirstOrDefault(type => type.Definition == definition) is not { } match)
        {
            return [];
        }

        return definition.Metadata.GenericParameters.Select((parameter, i) =>
            new MatchedArgument<GftType>(generic.Arguments[i], match.Arguments[i], VarianceOf(parameter)));
    }

    private static BoundKind VarianceOf(GenericParameter parameter) => parameter switch
    {
        { IsCovariant: true } => BoundKind.Lower,
        { IsContravariant: true } => BoundKind.Upper,
        _ => BoundKind.Exact,
    };
}
