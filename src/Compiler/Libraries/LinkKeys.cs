using System.Security.Cryptography;
using System.Text;
using Gft.Compiler.Gftil;
using Gft.Compiler.Interop;
using Gft.Compiler.Types;

namespace Gft.Compiler.Libraries;

/// <summary>Spells types so that two compilations give the same text exactly when they mean the same type.</summary>
/// <param name="self">The name of the assembly being compiled.</param>
internal sealed class LinkKeys(string self)
{
    private const string KeepsState = "keeps state";
    private const string ConfinesThis = "confines this";

    private readonly Dictionary<ClassSymbol, string> _classes = [];

    public static string Hash(string text) => Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text)), 0, 16);

    public string Of(GftType type) => type switch
    {
        ObjectType state => $"{state.Permission.Keyword}({state.Guarantee.Depth}) {Of(state.Class)}{Of(state.States)}",
        FixedType @fixed => Of(@fixed.Class),
        SetType { Element: { } element } => $"set<{Of(element)}>",
        NullableType nullable => $"{Of(nullable.Inner)}?",
        ArrayType array => $"{Of(array.Element)}[]",
        ClrArrayType array => $"{Of(array.Element)}[.NET]",
        ImportedType imported => $"{imported.Definition.FullName}<{string.Join(",", imported.Arguments.Select(Of))}>",
        _ => type.Spelling,
    };

    /// <summary>A hash, so that nested instantiations stay short.</summary>
    public string Of(ClassSymbol @class)
    {
        if (!_classes.TryGetValue(@class, out string? key))
        {
            string home = @class.Provenance?.Home ?? self;
            _classes[@class] = key = Hash(@class switch
            {
                { IsObject: true } => "Object",
                { Origin: ClassOrigin.Function } => OfFunction(@class.Root),
                { Origin: ClassOrigin.OnceFunction } => $"{home}/once {@class.Depth} {@class.IsAbstract} {OfFunction(@class.Root.Subclasses[0])}",
                _ => $"{home}/{@class.Provenance?.Declarer ?? self}/{@class.Origin} {@class.Provenance?.Name}<{string.Join(",", @class.TypeArguments.Select(Of))}>",
            });
        }

        return key;
    }

    /// <summary>All that a caller relies on, if the method has that signature.</summary>
    public string Of(MethodSymbol method, Signature signature)
    {
        string outcomes = signature.Outcomes is { } both
            ? $"{Of(both.WhenTrue)}{Of(both.StatesWhenTrue)} {Of(both.WhenFalse)}{Of(both.StatesWhenFalse)}"
            : "";
        return $"{method.IsAbstract} {method.IsStable} {method.IsPrivate} {Of(signature.Parameters, signature.Result)} {outcomes}";
    }

    /// <summary>A hash for each of the facts that is true.</summary>
    public IEnumerable<string> HashesOf(MethodSymbol method, ReceiverFacts facts)
    {
        if (facts.KeepsState)
        {
            yield return HashOf(KeepsState, method);
        }

        if (facts.ConfinesThis)
        {
            yield return HashOf(ConfinesThis, method);
        }
    }

    /// <summary>The facts about a method whose hashes are among those given.</summary>
    public ReceiverFacts FactsAmong(IReadOnlySet<string> hashes, MethodSymbol method) =>
        new(hashes.Contains(HashOf(KeepsState, method)), hashes.Contains(HashOf(ConfinesThis, method)));

    private string HashOf(string fact, MethodSymbol method) =>
        Hash($"{fact} {(method.Owner is { } owner ? Of(owner) : "")} {method.Name}");

    private string OfFunction(ClassSymbol function) =>
        Of(function.OwnMethods[0].Signature.Explicit.Select(each => each with { IsConfined = each.IsBorrowed }), function.OwnMethods[0].Signature.Result);

    private string Of(IEnumerable<Parameter> parameters, GftType result) => $"({string.Join(",", parameters.Select(Of))})->{Of(result)}";

    private string Of(Parameter parameter)
    {
        string thrown = parameter.Thrown is { } type ? $" throw {Of(type)}" : "";
        return $"{Of(parameter.Incoming)}>>{Of(parameter.Outgoing)} {parameter.IsBorrowed} {parameter.IsConfined} {parameter.KeepsClass}{thrown}";
    }

    private string Of(StateSet? states) => string.Concat(states?.States.Select(state => $"|{Of(state)}").Order(StringComparer.Ordinal) ?? Enumerable.Empty<string>());
}
