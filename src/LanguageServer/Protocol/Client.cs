using StreamJsonRpc;

namespace Gft.LanguageServer.Protocol;

/// <summary>What the server says to the editor unasked. Once the editor has gone, it says nothing.</summary>
internal sealed class Client(JsonRpc connection)
{
    private const int ErrorMessage = 1;

    private static readonly string[] WatchedFiles = ["**/*.gft", "**/*.gftproj", "**/Directory.Build.props", "**/gft.references"];

    public ClientAbilities Abilities { get; set; } = new(default);

    public void Publish(PublishDiagnosticsParams diagnostics) => Notify("textDocument/publishDiagnostics", diagnostics);

    public void LogFault(Exception fault) => Notify("window/logMessage", new LogMessageParams(ErrorMessage, $"a fault in gftc, not in the program: {fault}"));

    public void WatchFiles()
    {
        if (Abilities.WatchesFiles)
        {
            var watching = new { id = "gft", method = "workspace/didChangeWatchedFiles", registerOptions = new { watchers = WatchedFiles.Select(globPattern => new { globPattern }) } };
            _ = Quietly(() => connection.InvokeWithParameterObjectAsync("client/registerCapability", new { registrations = new[] { watching } }));
        }
    }

    public void RefreshHints()
    {
        if (Abilities.RefreshesHints)
        {
            _ = Quietly(() => connection.InvokeWithParameterObjectAsync("workspace/inlayHint/refresh"));
        }
    }

    private static async Task Quietly(Func<Task> send)
    {
        try
        {
            await send().ConfigureAwait(false);
        }
        catch (Exception exception) when (exception is RemoteRpcException or IOException or ObjectDisposedException or OperationCanceledException)
        {
            // The editor refused, or is gone; nothing depends on its answer.
        }
    }

    // Waiting keeps the notifications in order.
    private void Notify(string method, object parameters) => Quietly(() => connection.NotifyWithParameterObjectAsync(method, parameters)).GetAwaiter().GetResult();
}
