using System.Reflection;
using Gft.Runtime.DotNet.Rules;

namespace Gft.Runtime.DotNet;

/// <summary>C#'s conversions on the types that values have when the program runs.</summary>
internal sealed class ReflectedTypes : TypeRules<Type>
{
    public static ReflectedTypes Instance { get; } = new();

    /// <summary>The type of a value, with one of its own for null.</summary>
    public static Type Of(object? value) => value?.GetType() ?? typeof(NullValue);

    public override bool AreSame(Type a, Type b) => a == b;

    public override bool IsReference(Type from, Type to)
    {
        if (from == typeof(NullValue))
        {
            return !to.IsValueType || IsNullableValue(to);
        }

        // .NET lets an int[] be a uint[] or an array of enums, and C# does not.
        bool hasElements = to.IsArray || to.IsGenericType;
        if (hasElements && ElementOf(from) is { IsValueType: true } element)
        {
            return (ElementOf(to) ?? to.GenericTypeArguments.FirstOrDefault()) == element
                && to.IsAssignableFrom(from);
        }

        return from == to || (!to.IsValueType && to.IsAssignableFrom(from));
    }

    public override NumberKind KindOf(Type type) => Numbers.KindOf(type);

    public override bool IsEnum(Type type) => type.IsEnum;

    public override bool IsInterface(Type type) => type.IsInterface;

    public override bool IsObject(Type type) => type == typeof(object);

    public override bool IsValueType(Type type) => type.IsValueType;

    public override Type Bare(Type type) => Nullable.GetUnderlyingType(type) ?? type;

    public override Type? ElementOf(Type type) => type.IsSZArray ? type.GetElementType() : null;

    public override int VariableIndex(Type type) =>
        type.IsGenericMethodParameter ? type.GenericParameterPosition : -1;

    // A cast of a Dyn only checks it, so no explicit conversion is ever asked for.
    public override IEnumerable<ConversionOperator<Type>> OperatorsOf(Type type, bool isCast) =>
        type.IsPrimitive ? [] : ReflectedMembers.Of(type).ImplicitConversions;

    public override IEnumerable<MatchedArgument<Type>> Match(Type declared, Type actual)
    {
        if (!declared.IsGenericType || !declared.ContainsGenericParameters)
        {
            return [];
        }

        Type definition = declared.GetGenericTypeDefinition();
        Type? match = Supertypes(actual)
            .FirstOrDefault(type => type.IsGenericType && type.GetGenericTypeDefinition() == definition);
        if (match is null)
        {
            return [];
        }

        return definition.GetGenericArguments().Select((parameter, i) =>
            new MatchedArgument<Type>(
                declared.GetGenericArguments()[i], match.GenericTypeArguments[i], VarianceOf(parameter)));
    }

    private static IEnumerable<Type> Supertypes(Type type)
    {
        for (Type? each = type; each is not null; each = each.BaseType)
        {
            yield return each;
        }

        foreach (Type each in type.GetInterfaces())
        {
            yield return each;
        }
    }

    private static BoundKind VarianceOf(Type parameter) =>
        (parameter.GenericParameterAttributes & GenericParameterAttributes.VarianceMask) switch
        {
            GenericParameterAttributes.Covariant => BoundKind.Lower,
            GenericParameterAttributes.Contravariant => BoundKind.Upper,
            _ => BoundKind.Exact,
        };

    private static class NullValue;
}
