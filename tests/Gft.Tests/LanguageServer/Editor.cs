using System.Diagnostics;
using System.Text;
using System.Text.Json.Nodes;
using Gft.LanguageServer;
using Nerdbank.Streams;

namespace Gft.Tests.LanguageServer;

/// <summary>A client that shares no code with the server: it frames its own messages, and reads answers as plain JSON.</summary>
internal sealed class Editor : IDisposable
{
    public const string Abilities = """
        { "textDocument": {
            "documentSymbol": { "hierarchicalDocumentSymbolSupport": true, "symbolKind": { "valueSet": [5, 23] } },
            "publishDiagnostics": { "relatedInformation": true },
            "hover": { "contentFormat": ["markdown", "plaintext"] },
            "completion": { "completionItem": { "documentationFormat": ["markdown"] }, "completionItemKind": { "valueSet": [21] } } } }
        """;

    private readonly CancellationTokenSource _patience = new(TimeSpan.FromMinutes(3));
    private readonly Stream _fromServer;
    private readonly Stream _toServer;
    private readonly Process? _process;
    private int _requests;
    private int _version;

    private Editor(Stream fromServer, Stream toServer, Task<int> exited, Process? process) => (_fromServer, _toServer, Exited, _process) = (fromServer, toServer, exited, process);

    public Task<int> Exited { get; }

    /// <summary>All that the server has sent but the answers that were waited for.</summary>
    public List<JsonNode> Received { get; } = [];

    public static Editor InProcess()
    {
        (Stream client, Stream server) = FullDuplexStream.CreatePair();
        return new Editor(client, client, Task.Run(() => Server.RunAsync(server, server)), null);
    }

    public static Editor OverStdio(params string[] options)
    {
        ProcessStartInfo start = new("dotnet", [Path.Join(AppContext.BaseDirectory, "gftc.dll"), "lsp", .. options]) { RedirectStandardInput = true, RedirectStandardOutput = true };
        Process process = Process.Start(start)!;
        async Task<int> Status()
        {
            await process.WaitForExitAsync();
            return process.ExitCode;
        }

        return new Editor(process.StandardOutput.BaseStream, process.StandardInput.BaseStream, Status(), process);
    }

    public static string Show(JsonNode? range) => $"{range!["start"]!["line"]}:{range["start"]!["character"]}-{range["end"]!["line"]}:{range["end"]!["character"]}";

    public async Task<JsonNode?> Initialize(string abilities = Abilities)
    {
        JsonNode? result = await Ask("initialize", new { capabilities = JsonNode.Parse(abilities) });
        await Notify("initialized", new { });
        return result;
    }

    public Task Open(string uri, string text) => Notify("textDocument/didOpen", new { textDocument = new { uri, languageId = "gft", version = ++_version, text } });

    public Task Close(string uri) => Notify("textDocument/didClose", new { textDocument = new { uri } });

    public Task Replace(string uri, (int Line, int Character) start, (int Line, int Character) end, string text) => Notify("textDocument/didChange", new
    {
        textDocument = new { uri, version = ++_version },
        contentChanges = new[] { new { range = new { start = new { line = start.Line, character = start.Character }, end = new { line = end.Line, character = end.Character } }, text } },
    });

    public Task<JsonNode?> At(string feature, string uri, int line, int character) =>
        Ask($"textDocument/{feature}", new { textDocument = new { uri }, position = new { line, character } });

    public async Task<string?> Hover(string uri, int line, int character) => (string?)(await At("hover", uri, line, character))?["contents"]?["value"];

    public async Task<string[]> Complete(string uri, int line, int character) =>
        [.. (await At("completion", uri, line, character))!.AsArray().Select(item => (string)item!["label"]!).Order(StringComparer.Ordinal)];

    /// <summary>What the editor would show for the file once the server has caught up.</summary>
    public async Task<JsonArray> Diagnostics(string uri)
    {
        await Complete("untitled:nothing", 0, 0);
        Assert.DoesNotContain(Received, message => (string?)message["method"] == "window/logMessage");
        return Received.Last(message => (string?)message["method"] == "textDocument/publishDiagnostics" && (string?)message["params"]!["uri"] == uri)["params"]!["diagnostics"]!.AsArray();
    }

    public async Task<string[]> Codes(string uri) => [.. (await Diagnostics(uri)).Select(item => (string)item!["code"]!)];

    public async Task<JsonNode?> Ask(string method, object? parameters)
    {
        JsonNode answer = await Answer(await Send(method, parameters));
        Assert.True(answer["error"] is null, answer.ToJsonString());
        return answer["result"];
    }

    public async Task<int?> ErrorOf(string method, object? parameters) => (int?)(await Answer(await Send(method, parameters)))["error"]?["code"];

    public async Task<int> Send(string method, object? parameters)
    {
        await Write(System.Text.Json.JsonSerializer.Serialize(new { jsonrpc = "2.0", id = ++_requests, method, @params = parameters }));
        return _requests;
    }

    public Task Notify(string method, object? parameters) => Write(System.Text.Json.JsonSerializer.Serialize(new { jsonrpc = "2.0", method, @params = parameters }));

    public async Task Write(string json)
    {
        await _toServer.WriteAsync(Encoding.UTF8.GetBytes($"Content-Length: {Encoding.UTF8.GetByteCount(json)}\r\n\r\n{json}"), _patience.Token);
        await _toServer.FlushAsync(_patience.Token);
    }

    public async Task<JsonNode> Answer(int id)
    {
        JsonNode? answer;
        while ((answer = Received.Find(message => message["method"] is null && (int?)message["id"] == id)) is null)
        {
            Received.Add(await Read().WaitAsync(_patience.Token));
        }

        Received.Remove(answer);
        return answer;
    }

    public void HangUp() => _toServer.Dispose();

    public void Dispose()
    {
        HangUp();
        _process?.Kill();
        _process?.Dispose();
        _patience.Dispose();
    }

    private async Task<JsonNode> Read()
    {
        string header = "";
        byte[] one = new byte[1];
        while (!header.EndsWith("\r\n\r\n", StringComparison.Ordinal))
        {
            await _fromServer.ReadExactlyAsync(one);
            header += (char)one[0];
        }

        Assert.StartsWith("Content-Length: ", header, StringComparison.Ordinal);
        byte[] body = new byte[int.Parse(header.Split(' ', '\r')[1], System.Globalization.CultureInfo.InvariantCulture)];
        await _fromServer.ReadExactlyAsync(body);
        return JsonNode.Parse(body)!;
    }
}
