using Gft.Compiler.Text;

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
}

/// <summary>A name in the text, and its meaning there.</summary>
public sealed record SymbolUse(Span Span, SymbolInfo Symbol);

/// <summary>From <paramref name="Offset"/> on, a variable has another state or access.</summary>
/// <param name="Label">A few words: <c>f: Open</c>.</param>
/// <param name="Detail">The whole types before and after.</param>
public sealed record StateChange(int Offset, string Label, string Detail);

/// <summary>A declaration, with those inside it.</summary>
public sealed record OutlineEntry(Span Name, SymbolKind Kind, string Detail, Span Span, IReadOnlyList<OutlineEntry> Children);
