using System.CommandLine;
using Gft.Compiler;
using Gft.Compiler.Gftil;

namespace Gft.Cli.Commands;

internal sealed class EmitCommand : SourceCommand
{
    private readonly Option<bool> _gftil = new("--gftil") { Description = "Print the internal language, with every permission move" };
    private readonly Option<bool> _il = new("--il") { Description = "Print the .NET IL" };

    public EmitCommand(Terminal terminal)
        : base("emit", "Print a program's translation", terminal)
    {
        Add(_gftil);
        Add(_il);
        Add(NoOptimize);
        Validators.Add(result =>
        {
            if (result.GetValue(_gftil) == result.GetValue(_il))
            {
                result.AddError("`emit` needs either --gftil or --il");
            }
        });
    }

    protected override int Execute(ParseResult parsed, Compilation compilation, GftilProgram program)
    {
        Terminal.Output.Write(parsed.GetValue(_il) ? compilation.PrintIl() : GftilPrinter.Print(program));
        return ExitStatus.Success;
    }
}
