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
        Option<int?> client = new("--clientProcessId") { Description = "The editor's process; the server ends when it does", HelpName = "id" };
        Add(client);

        // Only this lambda names the server, so no other command loads its assemblies.
        SetAction(parsed => Server.RunAsync(Console.OpenStandardInput(), Console.OpenStandardOutput(), parsed.GetValue(client)).GetAwaiter().GetResult());
    }
}
