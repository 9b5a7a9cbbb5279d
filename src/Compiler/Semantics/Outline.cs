using Gft.Compiler.Syntax;
using Gft.Compiler.Text;

namespace Gft.Compiler.Semantics;

/// <summary>The declarations of a file, read from its syntax alone.</summary>
internal static class Outline
{
    public static List<OutlineEntry> Of(FileSyntax file)
    {
        IEnumerable<OutlineEntry> variables = file.Statements.OfType<LocalDeclaration>()
            .Select(local => new OutlineEntry(local.Name.Span, SymbolKind.Variable, OnOneLine(local.Type?.Span), local.Span, []));
        return Named(file.Declarations.Select(declaration => Entry(declaration, isMember: false)).Concat(variables));
    }

    public static IEnumerable<Declaration> MembersOf(Declaration declaration) => declaration switch
    {
        ClassDeclaration @class => [.. @class.Fields, .. @class.Methods],
        RelationshipDeclaration relationship => [.. relationship.Fields, .. relationship.Methods],
        MethodDeclaration or FieldDeclaration or ConstDeclaration => [],
        _ => throw SyntaxTree.Unknown(declaration),
    };

    public static SymbolKind KindOf(Declaration declaration, bool isMember) => declaration switch
    {
        ClassDeclaration { IsInterface: true } => SymbolKind.Interface,
        ClassDeclaration => declaration.Modifiers.HasFlag(Modifiers.Fixed) ? SymbolKind.Class : SymbolKind.State,
        RelationshipDeclaration => SymbolKind.Relationship,
        MethodDeclaration => isMember ? SymbolKind.Method : SymbolKind.Function,
        FieldDeclaration => SymbolKind.Field,
        ConstDeclaration => SymbolKind.Constant,
        _ => throw SyntaxTree.Unknown(declaration),
    };

    /// <summary>The declaration as written, without its body.</summary>
    public static string Header(Declaration declaration) => OnOneLine(declaration.Span with { End = EndOfHeader(declaration) });

    private static OutlineEntry Entry(Declaration declaration, bool isMember)
    {
        Span name = declaration.Name.Span;
        Span? detail = declaration switch
        {
            FieldDeclaration field => field.Type.Span,
            ConstDeclaration constant => constant.Type.Span,
            _ => new Span(name.Source, name.End, EndOfHeader(declaration)),
        };
        return new OutlineEntry(name, KindOf(declaration, isMember), OnOneLine(detail), declaration.Span, Named(MembersOf(declaration).Select(member => Entry(member, isMember: true))));
    }

    private static List<OutlineEntry> Named(IEnumerable<OutlineEntry> entries) =>
        [.. entries.Where(entry => entry.Name.End > entry.Name.Start && entry.Span.Contains(entry.Name)).OrderBy(entry => entry.Name.Start)];

    private static int EndOfHeader(Declaration declaration)
    {
        (Span whole, int from) = (declaration.Span, declaration.Name.Span.End);
        int length = declaration is ConstDeclaration || from > whole.End ? -1 : whole.Source.Text.AsSpan(from, whole.End - from).IndexOfAny('{', ';');
        return length < 0 ? whole.End : from + length;
    }

    private static string OnOneLine(Span? span) =>
        span is { } text && text.End > text.Start ? string.Join(' ', text.Text.Split(default(char[]), StringSplitOptions.RemoveEmptyEntries)).TrimEnd(';') : "";
}
