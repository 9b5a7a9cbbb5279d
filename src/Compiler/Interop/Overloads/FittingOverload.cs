using Gft.Compiler.Types;
using Gft.Runtime.DotNet.Rules;
using Mono.Cecil;

namespace Gft.Compiler.Interop.Overloads;

/// <summary>A candidate that the arguments fit, as the ranking sees it.</summary>
internal sealed record FittingOverload(Candidate Candidate) : IRankedOverload<GftType>
{
    public GftType Owner => Member.Owner;

    public int Priority => Member.Priority;

    public bool IsGeneric => Member.Arity > 0;

    public int ParameterCount => Member.Parameters.Count;

    public GftType? Collection => Candidate.IsExpanded ? Member.Parameters[^1].Type : null;

    private ClrMember Member => Candidate.Member;

    public GftType TypeAt(int argument) => Candidate.TypeAt(argument);

    public bool IsByReference(int argument) => Candidate.PassingAt(argument) == ClrPassing.In;

    public TypePattern PatternOf(int parameter) => Member.Metadata is MethodDefinition method
        ? PatternOf(method.Parameters[parameter].ParameterType)
        : new TypePattern(IsVariable: false, []);

    private static TypePattern PatternOf(TypeReference type) => type switch
    {
        GenericInstanceType generic =>
            new TypePattern(IsVariable: false, [.. generic.GenericArguments.Select(PatternOf)]),
        Mono.Cecil.ArrayType array => new TypePattern(IsVariable: false, [PatternOf(array.ElementType)]),
        TypeSpecification wrapper => PatternOf(wrapper.ElementType),
        _ => new TypePattern(type.IsGenericParameter, []),
    };
}
