namespace Gft.Runtime.DotNet.Rules;

/// <summary>A parameter's type as declared, reduced to where it has type parameters.</summary>
internal sealed record TypePattern(bool IsVariable, IReadOnlyList<TypePattern> Arguments);

/// <summary>One way of calling a member, which the arguments are known to fit.</summary>
internal interface IRankedOverload<T>
    where T : class
{
    /// <summary>The type that declares the member. An override counts as the method that it overrides.</summary>
    T Owner { get; }

    /// <summary>C#'s <c>OverloadResolutionPriority</c>.</summary>
    int Priority { get; }

    bool IsGeneric { get; }

    int ParameterCount { get; }

    /// <summary>The type of the <c>params</c> parameter, if the last arguments are gathered into it.</summary>
    T? Collection { get; }

    /// <summary>The type that an argument is converted to.</summary>
    T TypeAt(int argument);

    bool IsByReference(int argument);

    TypePattern PatternOf(int parameter);
}
