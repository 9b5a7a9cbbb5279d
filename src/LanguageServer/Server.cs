using Gft.LanguageServer.Protocol;
using Gft.LanguageServer.Workspaces;
using StreamJsonRpc;

namespace Gft.LanguageServer;

/// <summary>The language server, over any pair of streams.</summary>
public static class Server
{
    /// <summary>Serves until <c>exit</c> or the end of the input. A fault in the compiler is logged to the client, and the server goes on.</summary>
    /// <returns>The exit status that the protocol asks for: 0 after <c>shutdown</c>, otherwise 1.</returns>
    public static async Task<int> RunAsync(Stream input, Stream output)
    {
        using LibrarySources libraries = new();
        using Connection connection = new(input, output);
        Client client = new(connection);
        using Workspace workspace = new(client, libraries);
        Endpoints endpoints = new(client, workspace, libraries);
        connection.AddLocalRpcTarget(endpoints, new JsonRpcTargetOptions { NotifyClientOfEvents = false });
        connection.StartListening();
        await Task.WhenAny(endpoints.Exited, connection.Completion).ConfigureAwait(false);
        return endpoints.IsShutDown ? 0 : 1;
    }
}
