using System.CommandLine;
using Gft.Compiler;
using Gft.Compiler.Gftil;
using Gft.Compiler.Interpreter;

namespace Gft.Cli.Commands;

internal sealed class RunCommand : SourceCommand
{
    public const string Word = "run";

    private readonly Option<bool> _interpret = new("--interpret") { Description = "Run the GFTIL interpreter instead of emitted code" };
    private readonly string[] _programArguments;

    public RunCommand(Terminal terminal, string[] programArguments)
        : base(Word, "Compile a program in memory and run it; what follows `--` is its `args`", terminal)
    {
        _programArguments = programArguments;
        Add(_interpret);
        Add(Debug);
        Add(NoOptimize);
        Add(PathMap);
    }

    protected override int Execute(ParseResult parsed, Compilation compilation, GftilProgram program) => parsed.GetValue(_interpret)
        ? new Machine(program, new MachineOptions { Output = Terminal.ProgramOutput, Error = Terminal.Error, Debug = parsed.GetValue(Debug) }).Run(_programArguments)
        : new ProgramLoader(ReferencesOf(parsed)).Run(compilation.Emit(FreeName(compilation)), _programArguments);

    private static string FreeName(Compilation compilation)
    {
        string name = "program";
        while (compilation.References.LibrariesByName.Keys.Contains(name, StringComparer.OrdinalIgnoreCase))
        {
            name += "_";
        }

        return name;
    }
}
