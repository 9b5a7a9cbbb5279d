using System.CommandLine;
using Gft.Compiler;
using Gft.Compiler.Gftil;

namespace Gft.Cli.Commands;

internal sealed class CheckCommand(Terminal terminal) : SourceCommand("check", "Report errors and warnings, and write nothing", terminal)
{
    protected override int Execute(ParseResult parsed, Compilation compilation, GftilProgram program) => ExitStatus.Success;
}
