using System.CommandLine;
using Gft.LanguageServer;

namespace Gft.Cli.Commands;

internal sealed class LspCommand : Command
{
    public LspCommand()
        : base("lsp", "Serve an editor over standard input and output")
    {
        // Many clients pass this whether or not it is asked for.
        Add(new Option<bool>("--stdio") { Hidden = true });

        // Only this lambda names the server, so no other command loads its assemblies.
        SetAction(_ => Server.RunAsync(Console.OpenStandardInput(), Console.OpenStandardOutput()).GetAwaiter().GetResult());
    }
}
