using System.Text.Json;
using Gft.LanguageServer.Features;
using Gft.LanguageServer.Protocol;
using Gft.LanguageServer.Workspaces;
using StreamJsonRpc;

namespace Gft.LanguageServer;

/// <summary>The messages that the server understands. They start one at a time, in the order in which they came.</summary>
internal sealed class Endpoints(Client client, Workspace workspace, LibrarySources libraries)
{
    private const int IncrementalSync = 2;

    private static readonly string[] CompletionTriggers = ["."];

    private readonly TaskCompletionSource _exit = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private bool _isInitialized;

    public Task Exited => _exit.Task;

    public bool IsShutDown { get; private set; }

    private Workspace Running =>
        !_isInitialized ? throw new LocalRpcException("The first request must be `initialize`.") { ErrorCode = ErrorCodes.ServerNotInitialized }
        : IsShutDown ? throw new LocalRpcException("The server has shut down.") { ErrorCode = ErrorCodes.InvalidRequest }
        : workspace;

    [JsonRpcMethod("initialize", UseSingleObjectParameterDeserialization = true)]
    public object Initialize(JsonElement parameters)
    {
        (client.Abilities, _isInitialized) = (ClientAbilities.Read(parameters), true);
        return new
        {
            capabilities = new
            {
                positionEncoding = "utf-16",
                textDocumentSync = new { openClose = true, change = IncrementalSync, save = true },
                hoverProvider = true,
                inlayHintProvider = true,
                completionProvider = new { triggerCharacters = CompletionTriggers },
                definitionProvider = true,
                documentSymbolProvider = true,
            },
            serverInfo = new { name = "gftc", version = typeof(Endpoints).Assembly.GetName().Version?.ToString(3) },
        };
    }

    [JsonRpcMethod("initialized", UseSingleObjectParameterDeserialization = true)]
    public void Initialized(JsonElement _) => client.WatchFiles();

    [JsonRpcMethod("shutdown")]
    public void Shutdown() => IsShutDown = true;

    [JsonRpcMethod("exit")]
    public void Exit() => _exit.TrySetResult();

    [JsonRpcMethod("textDocument/didOpen", UseSingleObjectParameterDeserialization = true)]
    public void DidOpen(DidOpenParams parameters) => Running.Open(parameters.TextDocument);

    [JsonRpcMethod("textDocument/didChange", UseSingleObjectParameterDeserialization = true)]
    public void DidChange(DidChangeParams parameters) => Running.Change(parameters.TextDocument, parameters.ContentChanges);

    [JsonRpcMethod("textDocument/didClose", UseSingleObjectParameterDeserialization = true)]
    public void DidClose(DocumentParams parameters) => Running.Close(parameters.TextDocument);

    [JsonRpcMethod("textDocument/didSave", UseSingleObjectParameterDeserialization = true)]
    public void DidSave(JsonElement _) => Running.Reload();

    [JsonRpcMethod("workspace/didChangeWatchedFiles", UseSingleObjectParameterDeserialization = true)]
    public void DidChangeWatchedFiles(JsonElement _) => Running.Reload();

    [JsonRpcMethod("textDocument/hover", UseSingleObjectParameterDeserialization = true)]
    public Task<Hover?> Hover(PositionParams parameters, CancellationToken cancellation) =>
        Running.Ask(parameters.TextDocument, (check, source) => Answers.Hover(check.Semantics, source, parameters.Position), cancellation);

    [JsonRpcMethod("textDocument/definition", UseSingleObjectParameterDeserialization = true)]
    public Task<Location?> Definition(PositionParams parameters, CancellationToken cancellation) => Running.Ask(
        parameters.TextDocument,
        (check, source) => check.Semantics.SymbolAt(source, source.OffsetOf(parameters.Position)) is { } use ? libraries.Locate(use.Symbol.Declaration, check) : null,
        cancellation);

    [JsonRpcMethod("textDocument/inlayHint", UseSingleObjectParameterDeserialization = true)]
    public Task<List<InlayHint>?> InlayHints(RangeParams parameters, CancellationToken cancellation) =>
        Running.Ask(parameters.TextDocument, (check, source) => Answers.Hints(check.Semantics, source, parameters.Range), cancellation);

    [JsonRpcMethod("textDocument/documentSymbol", UseSingleObjectParameterDeserialization = true)]
    public Task<object?> DocumentSymbols(DocumentParams parameters, CancellationToken cancellation) => Running.Ask<object>(
        parameters.TextDocument,
        (check, source) => client.Abilities.NestsSymbols
            ? Answers.NestedSymbols(check.Semantics.OutlineOf(source))
            : Answers.FlatSymbols(check.Semantics.OutlineOf(source), parameters.TextDocument.Uri),
        cancellation);

    [JsonRpcMethod("textDocument/completion", UseSingleObjectParameterDeserialization = true)]
    public async Task<List<CompletionItem>> Completion(PositionParams parameters, CancellationToken cancellation) =>
        Answers.Completions(await Running.Complete(parameters, cancellation).ConfigureAwait(false));
}
