using System.Text.Json;
using Gft.LanguageServer.Features;
using Gft.LanguageServer.Protocol;
using Gft.LanguageServer.Workspaces;
using StreamJsonRpc;

namespace Gft.LanguageServer;

/// <summary>The messages that the server understands. They start one at a time, in the order in which they came.</summary>
internal sealed class Endpoints(Client client, Workspace workspace, LibrarySources libraries, LifeCycle life)
{
    private const int IncrementalSync = 2;

    private static readonly string[] CompletionTriggers = ["."];
    private static readonly string[] SignatureTriggers = ["(", ","];

    [JsonRpcMethod("initialize", UseSingleObjectParameterDeserialization = true)]
    public object Initialize(JsonElement parameters = default)
    {
        client.Abilities = new ClientAbilities(parameters);
        life.EndWith(client.Abilities.ProcessId);
        return new
        {
            capabilities = new
            {
                positionEncoding = "utf-16",
                textDocumentSync = new { openClose = true, change = IncrementalSync, save = true },
                hoverProvider = true,
                inlayHintProvider = true,
                completionProvider = new { triggerCharacters = CompletionTriggers },
                signatureHelpProvider = new { triggerCharacters = SignatureTriggers },
                definitionProvider = true,
                referencesProvider = true,
                renameProvider = true,
                documentSymbolProvider = true,
            },
            serverInfo = new { name = "gftc", version = typeof(Endpoints).Assembly.GetName().Version?.ToString(3) },
        };
    }

    [JsonRpcMethod("initialized", UseSingleObjectParameterDeserialization = true)]
    public void Initialized(JsonElement _ = default) => client.WatchFiles();

    [JsonRpcMethod("shutdown", UseSingleObjectParameterDeserialization = true)]
    public Task Shutdown(JsonElement _ = default) => workspace.Finish();

    [JsonRpcMethod("exit", UseSingleObjectParameterDeserialization = true)]
    public void Exit(JsonElement _ = default) => life.End();

    [JsonRpcMethod("textDocument/didOpen", UseSingleObjectParameterDeserialization = true)]
    public void DidOpen(DidOpenParams parameters) => workspace.Open(parameters.TextDocument);

    [JsonRpcMethod("textDocument/didChange", UseSingleObjectParameterDeserialization = true)]
    public void DidChange(DidChangeParams parameters) => workspace.Change(parameters.TextDocument, parameters.ContentChanges);

    [JsonRpcMethod("textDocument/didClose", UseSingleObjectParameterDeserialization = true)]
    public void DidClose(DocumentParams parameters) => workspace.Close(parameters.TextDocument);

    [JsonRpcMethod("textDocument/didSave", UseSingleObjectParameterDeserialization = true)]
    public void DidSave(JsonElement _) => workspace.Reload();

    [JsonRpcMethod("workspace/didChangeWatchedFiles", UseSingleObjectParameterDeserialization = true)]
    public void DidChangeWatchedFiles(JsonElement _) => workspace.Reload();

    [JsonRpcMethod("textDocument/hover", UseSingleObjectParameterDeserialization = true)]
    public Task<Hover?> Hover(PositionParams parameters, CancellationToken cancellation) =>
        workspace.Ask(parameters.TextDocument, (check, source) => Answers.Hover(client.Abilities, check.Semantics, source, parameters.Position), cancellation);

    [JsonRpcMethod("textDocument/definition", UseSingleObjectParameterDeserialization = true)]
    public Task<object?> Definition(PositionParams parameters, CancellationToken cancellation) => workspace.Ask(
        parameters.TextDocument,
        (check, source) => new Navigation(libraries, check).Definition(source, source.OffsetOf(parameters.Position)),
        cancellation);

    [JsonRpcMethod("textDocument/references", UseSingleObjectParameterDeserialization = true)]
    public Task<List<Location>?> References(ReferenceParams parameters, CancellationToken cancellation) => workspace.Ask(
        parameters.TextDocument,
        (check, source) => new Navigation(libraries, check)
            .References(source, source.OffsetOf(parameters.Position), parameters.Context?.IncludeDeclaration ?? true),
        cancellation);

    [JsonRpcMethod("textDocument/rename", UseSingleObjectParameterDeserialization = true)]
    public Task<WorkspaceEdit?> Rename(RenameParams parameters, CancellationToken cancellation) => workspace.Ask(
        parameters.TextDocument,
        (check, source) => new Renaming(check, parameters.NewName, cancellation).Rename(source, source.OffsetOf(parameters.Position)),
        cancellation);

    [JsonRpcMethod("textDocument/signatureHelp", UseSingleObjectParameterDeserialization = true)]
    public Task<SignatureHelp?> Signatures(PositionParams parameters, CancellationToken cancellation) => workspace.Ask(
        parameters.TextDocument,
        (check, source) => Answers.Signatures(check.Semantics, source, parameters.Position),
        cancellation);

    [JsonRpcMethod("textDocument/inlayHint", UseSingleObjectParameterDeserialization = true)]
    public Task<List<InlayHint>?> InlayHints(RangeParams parameters, CancellationToken cancellation) =>
        workspace.Ask(parameters.TextDocument, (check, source) => Answers.Hints(check.Semantics, source, parameters.Range), cancellation);

    [JsonRpcMethod("textDocument/documentSymbol", UseSingleObjectParameterDeserialization = true)]
    public Task<object?> DocumentSymbols(DocumentParams parameters, CancellationToken cancellation) => workspace.Ask<object>(
        parameters.TextDocument,
        (check, source) => client.Abilities.NestsSymbols
            ? Answers.NestedSymbols(client.Abilities, check.Semantics.OutlineOf(source))
            : Answers.FlatSymbols(client.Abilities, check.Semantics.OutlineOf(source), parameters.TextDocument.Uri),
        cancellation);

    [JsonRpcMethod("textDocument/completion", UseSingleObjectParameterDeserialization = true)]
    public async Task<List<CompletionItem>> Completion(PositionParams parameters, CancellationToken cancellation) =>
        Answers.Completions(client.Abilities, await workspace.Complete(parameters, cancellation).ConfigureAwait(false));
}
