namespace Gft.LanguageServer.Protocol;

// The parts of the Language Server Protocol 3.17 that the server uses, under the protocol's names.

/// <summary>Both count from 0, and <paramref name="Character"/> counts UTF-16 code units.</summary>
internal sealed record Position(int Line, int Character);

internal sealed record Range(Position Start, Position End);

internal sealed record Location(string Uri, Range Range);

internal sealed record TextDocumentIdentifier(string Uri, int? Version = null);

internal sealed record TextDocumentItem(string Uri, string Text, int? Version = null);

internal sealed record DidOpenParams(TextDocumentItem TextDocument);

/// <summary>With no range, the whole text.</summary>
internal sealed record ContentChange(string Text, Range? Range = null);

internal sealed record DidChangeParams(TextDocumentIdentifier TextDocument, IReadOnlyList<ContentChange> ContentChanges);

internal sealed record DocumentParams(TextDocumentIdentifier TextDocument);

internal sealed record PositionParams(TextDocumentIdentifier TextDocument, Position Position);

internal sealed record ReferenceContext(bool IncludeDeclaration);

internal sealed record ReferenceParams(TextDocumentIdentifier TextDocument, Position Position, ReferenceContext? Context = null);

internal sealed record RenameParams(TextDocumentIdentifier TextDocument, Position Position, string NewName);

internal sealed record TextEdit(Range Range, string NewText);

internal sealed record WorkspaceEdit(Dictionary<string, List<TextEdit>> Changes);

internal sealed record RangeParams(TextDocumentIdentifier TextDocument, Range Range);

internal sealed record RelatedInformation(Location Location, string Message);

internal sealed record PublishedDiagnostic(Range Range, int Severity, string Code, string Source, string Message, IReadOnlyList<RelatedInformation>? RelatedInformation);

internal sealed record PublishDiagnosticsParams(string Uri, int? Version, IReadOnlyList<PublishedDiagnostic> Diagnostics);

internal sealed record MarkupContent(string Kind, string Value)
{
    public const string Markdown = "markdown";
    public const string PlainText = "plaintext";
}

internal sealed record Hover(MarkupContent Contents, Range Range);

internal sealed record ParameterInformation(string Label);

internal sealed record SignatureInformation(string Label, object? Documentation, IReadOnlyList<ParameterInformation> Parameters);

internal sealed record SignatureHelp(IReadOnlyList<SignatureInformation> Signatures, int ActiveSignature, int ActiveParameter);

internal sealed record InlayHint(Position Position, string Label, string Tooltip, int Kind, bool PaddingLeft, bool PaddingRight);

internal sealed record CompletionItem(string Label, int Kind, string? Detail, object? Documentation, string SortText);

internal sealed record DocumentSymbol(string Name, string Detail, int Kind, Range Range, Range SelectionRange, IReadOnlyList<DocumentSymbol> Children);

internal sealed record SymbolInformation(string Name, int Kind, Location Location, string? ContainerName);

internal sealed record LogMessageParams(int Type, string Message);

internal static class ErrorCodes
{
    public const int InvalidRequest = -32600;
    public const int ServerNotInitialized = -32002;
    public const int RequestFailed = -32803;
}
