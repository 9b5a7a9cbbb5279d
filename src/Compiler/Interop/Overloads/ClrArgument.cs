using Gft.Compiler.Types;
using Gft.Runtime.DotNet.Rules;

namespace Gft.Compiler.Interop.Overloads;

/// <summary>What overload resolution knows of an argument.</summary>
public abstract record ClrArgument;

/// <param name="Constant">The value, if it is known at compile time.</param>
public sealed record ValueArgument(GftType Type, object? Constant = null) : ClrArgument
{
    /// <summary>The receiver of an extension method, which is passed as it is or not at all.</summary>
    public bool IsReceiver { get; init; }

    /// <summary>The signature of a reusable GFT function.</summary>
    public Signature? Function => Type is FixedType { Class: { Origin: ClassOrigin.Function } @class } ? @class.FindMethod(ClassSymbol.InvokeName)?.Signature : null;

    internal Source<GftType> Source => new(Type, Constant);

    public override string ToString() => Type.ToString();
}

/// <summary>An <c>out</c> argument; with <c>out var</c> it has no type yet.</summary>
public sealed record OutputArgument(GftType? Type) : ClrArgument
{
    public override string ToString() => $"out {Type?.ToString() ?? "var"}";
}

/// <param name="Written">Each parameter's type, where one is written.</param>
/// <param name="ResultWith">The type of the body, given the parameters' types; the error type if it has an error then.</param>
public sealed record LambdaArgument(IReadOnlyList<GftType?> Written, Func<IReadOnlyList<GftType>, GftType> ResultWith) : ClrArgument
{
    private readonly List<(IReadOnlyList<GftType> Parameters, GftType Result)> _tried = [];

    /// <summary>The parameters' types for a delegate. Where the library says nothing of null, none is expected, and that is checked.</summary>
    public IReadOnlyList<GftType> ParametersFor(ClrMember invoke) =>
        [.. Written.Zip(invoke.Parameters, (written, parameter) => written ?? (parameter.IsOblivious && !ClrSubtyping.IsValueType(parameter.Type) ? parameter.Type.NonNull : parameter.Type))];

    public GftType ResultFor(ClrMember invoke)
    {
        IReadOnlyList<GftType> parameters = ParametersFor(invoke);
        if (_tried.Find(tried => tried.Parameters.SequenceEqual(parameters)).Result is not { } result)
        {
            _tried.Add((parameters, result = ResultWith(parameters)));
        }

        return result;
    }

    public override string ToString() => $"({string.Join(", ", Written.Select(type => type?.ToString() ?? "_"))}) => …";
}
