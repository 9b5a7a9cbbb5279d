using Gft.Compiler.Text;
using Gft.Compiler.Types;

namespace Gft.Compiler.Semantics;

public enum SymbolKind
{
    Variable,
    Constant,
    Field,
    Property,
    Method,
    Function,
    State,
    Class,
    Interface,
    Relationship,
    TypeParameter,
    Namespace,
    Keyword,
}

/// <summary>What a name stands for at one point.</summary>
/// <param name="Signature">Its declaration as GFT code, with what was inferred spelled out.</param>
public sealed record SymbolInfo(string Name, SymbolKind Kind, string Signature)
{
    /// <summary>Where the name is declared; built in for .NET's names and the language's own.</summary>
    public Span Declaration { get; init; } = Span.BuiltIn;

    public string? Documentation { get; init; }

    /// <summary>Sentences about the symbol, with code in backquotes.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    /// <summary>For a call whose receiver's state chooses the method: each that can run. The signature has a line for each.</summary>
    public IReadOnlyList<SymbolInfo> Alternatives { get; init; } = [];

    /// <summary>The parts of the signature that stand for the arguments of a GFT method or function.</summary>
    public IReadOnlyList<string> Parameters { get; init; } = [];

    /// <summary>The symbol itself, or its <see cref="Alternatives"/>.</summary>
    public IReadOnlyList<SymbolInfo> Meanings() => Alternatives.Count > 0 ? Alternatives : [this];

    /// <summary>Where its meanings are declared, and the GFT methods that they override or implement.</summary>
    public IReadOnlyList<Span> Declarations =>
    [
        .. Meanings().Select(meaning => meaning.Declaration)
            .Concat(Methods.SelectMany(Inherited).Select(method => method.Span))
            .Where(span => !span.IsBuiltIn),
    ];

    internal IReadOnlyList<MethodSymbol> Methods { get; init; } = [];

    private static IEnumerable<MethodSymbol> Inherited(MethodSymbol method)
    {
        IEnumerable<FixedType> interfaces = method.Owner?.AllInterfaces.OfType<FixedType>() ?? [];
        return interfaces.Select(type => type.Class.FindMethod(method.Name)).Append(method.Overridden).OfType<MethodSymbol>();
    }
}

/// <summary>A name in the text, and its meaning there.</summary>
public sealed record SymbolUse(Span Span, SymbolInfo Symbol);

/// <summary>A call whose arguments are being written.</summary>
/// <param name="Argument">Which of them the cursor is in, from 0.</param>
public sealed record OpenCall(SymbolInfo Callee, int Argument);

/// <summary>From <paramref name="Offset"/> on, a variable has another state or access.</summary>
/// <param name="Label">A few words: <c>f: Open</c>.</param>
/// <param name="Detail">The whole types before and after.</param>
public sealed record StateChange(int Offset, string Label, string Detail);

/// <summary>A declaration, with those inside it.</summary>
public sealed record OutlineEntry(Span Name, SymbolKind Kind, string Detail, Span Span, IReadOnlyList<OutlineEntry> Children);
