using Gft.LanguageServer.Protocol;
using Gft.LanguageServer.Workspaces;
using StreamJsonRpc;

namespace Gft.LanguageServer;

/// <summary>The language server, over any pair of streams.</summary>
public static class Server
{
    /// <summary>Serves until <c>exit</c> or the end of the input. A fault in the compiler is logged to the client, and the server goes on.</summary>
    /// <returns>The exit status that the protocol asks for: 0 after <c>shutdown</c>, otherwise 1.</returns>
    public static Task<int> RunAsync(Stream input, Stream output) => RunAsync(input, output, null);

    /// <inheritdoc cref="RunAsync(Stream, Stream)"/>
    /// <param name="clientProcessId">The server also ends with this process, as it does with the one that <c>initialize</c> names.</param>
    public static async Task<int> RunAsync(Stream input, Stream output, int? clientProcessId)
    {
        LifeCycle life = new();
        using LibrarySources libraries = new();
        using Connection connection = new(input, output, life);
        Client client = new(connection);
        using Workspace workspace = new(client, libraries);
        Endpoints endpoints = new(client, workspace, libraries, life);
        connection.AddLocalRpcTarget(endpoints, new JsonRpcTargetOptions { NotifyClientOfEvents = false });
        connection.StartListening();
        life.EndWith(clientProcessId);
        await Task.WhenAny(life.Ended, connection.Completion).ConfigureAwait(false);
        life.End();
        return life.IsShutDown ? 0 : 1;
    }
}
