using System.Collections.Concurrent;
using System.Text.Json;
using Gft.Compiler.Text;
using Gft.LanguageServer;
using Nerdbank.Streams;
using StreamJsonRpc;

namespace Gft.Campaigns.Broken;

/// <summary>Gives mutants to one language server as edits of one document, and asks it everything near the edit.</summary>
public sealed class EditorTarget : ITarget
{
    private const string Uri = "untitled:mutant";
    private const int Hovers = 4;
    private const int Nearby = 60;

    private readonly ConcurrentQueue<string> _faults = [];
    private readonly JsonRpc _server;
    private int _version;

    public EditorTarget()
    {
        (Stream near, Stream far) = FullDuplexStream.CreatePair();
        _ = Task.Run(() => Server.RunAsync(far, far));
        _server = new JsonRpc(new HeaderDelimitedMessageHandler(near, new SystemTextJsonFormatter()));
        Action<JsonElement> log = message => _faults.Enqueue(message.GetProperty("message").ToString());
        _server.AddLocalRpcMethod(log.Method, log.Target, new JsonRpcMethodAttribute("window/logMessage") { UseSingleObjectParameterDeserialization = true });
        _server.StartListening();
        Ask("initialize", new { capabilities = new { } });
        Tell("textDocument/didOpen", new { textDocument = new { uri = Uri, languageId = "gft", version = _version, text = "" } });
    }

    public string Examine(Mutant mutant, int seed)
    {
        Random random = new(seed);
        SourceText source = new(Uri, mutant.Text);
        object textDocument = new { uri = Uri };
        object At(int offset)
        {
            (int line, int column) = source.PositionOf(Math.Clamp(offset, 0, mutant.Text.Length));
            return new { line = line - 1, character = column - 1 };
        }

        _faults.Clear();
        Tell("textDocument/didChange", new { textDocument = new { uri = Uri, version = ++_version }, contentChanges = new[] { new { text = mutant.Text } } });
        Ask("textDocument/documentSymbol", new { textDocument });
        Ask("textDocument/inlayHint", new { textDocument, range = new { start = At(0), end = At(mutant.Text.Length) } });
        for (int i = 0; i < Hovers; i++)
        {
            Ask("textDocument/hover", new { textDocument, position = At(mutant.Offset + random.Next(-Nearby, Nearby)) });
        }

        int dot = mutant.Text.IndexOf('.', Math.Clamp(mutant.Offset - Nearby, 0, mutant.Text.Length));
        JsonElement offered = Ask("textDocument/completion", new { textDocument, position = At(dot >= 0 && random.Next(2) == 0 ? dot + 1 : mutant.Offset) });
        return _faults.TryDequeue(out string? fault) ? throw new InvalidOperationException(fault)
            : offered.GetArrayLength() > 0 ? "answered, with completions"
            : "answered, without completions";
    }

    public void Dispose() => _server.Dispose();

    private JsonElement Ask(string method, object parameters) => _server.InvokeWithParameterObjectAsync<JsonElement>(method, parameters).GetAwaiter().GetResult();

    private void Tell(string method, object parameters) => _server.NotifyWithParameterObjectAsync(method, parameters).GetAwaiter().GetResult();
}
