using Gft.Runtime;

namespace Gft.Cli;

internal static class Program
{
    private static int Main(string[] args)
    {
        StandardOutput.Prepare();
        return CommandLine.Run(args, Terminal.OfProcess());
    }
}
