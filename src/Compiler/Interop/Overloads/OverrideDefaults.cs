using Gft.Compiler.Types;
using MethodDefinition = Mono.Cecil.MethodDefinition;

namespace Gft.Compiler.Interop.Overloads;

/// <summary>An override is chosen as the method that it overrides, but an omitted argument takes the override's default.</summary>
internal static class OverrideDefaults
{
    /// <summary>The method's parameters as a call on <paramref name="receiver"/> sees them; null if they are its own.</summary>
    public static IReadOnlyList<ClrParameter>? SeenFrom(ImportedType receiver, ClrMember method)
    {
        if (method.Metadata is not MethodDefinition { IsVirtual: true, HasParameters: true }
            || method.Owner.Definition.IsInterface)
        {
            return null;
        }

        ClrMember? nearest = null;
        foreach (ImportedType owner in receiver.Ancestors.TakeWhile(each => each.Definition != method.Owner.Definition).Reverse())
        {
            if (Redeclared(owner, method) is not { Metadata: MethodDefinition declared } found)
            {
                continue;
            }

            // Any override below a `new virtual` method belongs to that one.
            if (declared.IsNewSlot)
            {
                break;
            }

            nearest = found;
        }

        return nearest is null ? null : [.. method.Parameters.Zip(nearest.Parameters, WithDefaultOf)];
    }

    /// <summary>The parameter, with all that <paramref name="other"/> says about leaving its argument out.</summary>
    public static ClrParameter WithDefaultOf(ClrParameter parameter, ClrParameter other) => parameter with
    {
        Type = other is { IsOptional: true, Default: null }
            ? SignatureReader.MaybeNull(parameter.Type)
            : parameter.Type,
        IsOptional = other.IsOptional,

        // Only a parameter of type `object` is Type.Missing, and a type argument may have made it one.
        Default = other.Default ?? (other.Type is TypeVariable ? parameter.Default : null),
        Caller = other.Caller,
    };

    private static ClrMember? Redeclared(ImportedType owner, ClrMember method) => owner.Definition.Metadata.Methods
        .Where(each => each.Name == method.Name && each is { IsVirtual: true, IsPublic: true })
        .Select(each => new ClrMember(owner, each, []))
        .FirstOrDefault(each => HaveSameParameters(each, method));

    private static bool HaveSameParameters(ClrMember a, ClrMember b) =>
        a.Arity == b.Arity
        && a.Parameters.Count == b.Parameters.Count
        && a.Parameters.Zip(b.Parameters).All(pair => AreAlike(pair.First, pair.Second));

    private static bool AreAlike(ClrParameter a, ClrParameter b) =>
        a.Passing == b.Passing && AreAlike(a.Type, b.Type);

    // An override may rename the method's type parameters.
    private static bool AreAlike(GftType a, GftType b) => (a.NonNull, b.NonNull) switch
    {
        (TypeVariable first, TypeVariable second) => first.Index == second.Index,
        (ImportedType { Arguments.Count: > 0 } first, ImportedType second) =>
            first.Definition == second.Definition
                && first.Arguments.Zip(second.Arguments, AreAlike).All(alike => alike),
        (ArrayType first, ArrayType second) => AreAlike(first.Element, second.Element),
        _ => ClrSubtyping.AreSame(a, b),
    };
}
