using System.CommandLine;
using System.CommandLine.Parsing;
using Gft.Cli.Commands;
using Gft.Cli.Files;
using Gft.Compiler.Diagnostics;
using Gft.Compiler.Emit;
using Gft.Compiler.Text;

namespace Gft.Cli;

/// <summary>Parses the command line, runs the command, and turns whatever goes wrong into one message and an exit status.</summary>
internal static class CommandLine
{
    public static int Run(string[] args, Terminal terminal)
    {
        terminal = terminal.Guarded();
        try
        {
            return LargeStack.Run(() => Dispatch(args, terminal));
        }
        catch (FileProblem problem)
        {
            terminal.Report(Code.FileAccess, problem.Message);
            return ExitStatus.Misuse;
        }
        catch (EmitLimitException limit)
        {
            terminal.Report([limit.Diagnostic]);
            return ExitStatus.CompileErrors;
        }
        catch (InternalErrorException fault)
        {
            terminal.Report([fault.Diagnostic]);
            return ExitStatus.CompileErrors;
        }
        catch (Exception exception)
        {
            terminal.Report(Code.InternalError, InternalErrorException.Describe(exception));
            return ExitStatus.CompileErrors;
        }
    }

    private static int Dispatch(string[] args, Terminal terminal)
    {
        // What follows `--` is the program's, and must reach it as it is.
        int own = args is [RunCommand.Word, ..] && Array.IndexOf(args, "--") is >= 0 and var separator ? separator : args.Length;
        RootCommand root = new("Compiles GFT, a language with gradual typestate, to .NET.")
        {
            new CompileCommand(terminal),
            new RunCommand(terminal, [.. args.Skip(own + 1)]),
            new CheckCommand(terminal),
            new EmitCommand(terminal),
            new DiagramCommand(terminal),
            new ExplainCommand(terminal),
            new ReplCommand(terminal),
            new LspCommand(),
        };
        ParseResult parsed = root.Parse(args.Length == 0 ? ["--help"] : ResponseFiles.Expand(args[..own]), new ParserConfiguration { ResponseFileTokenReplacer = null });
        if (parsed.Errors is [.., ParseError error])
        {
            terminal.Report(null, parsed.UnmatchedTokens is [var stray, ..] ? $"there is no command or option `{stray}`" : error.Message);
            terminal.Error.Write($"   help: see `gftc {(parsed.CommandResult.Command == root ? "" : $"{parsed.CommandResult.Command.Name} ")}--help`\n");
            return ExitStatus.Misuse;
        }

        int status = parsed.Invoke(new InvocationConfiguration
        {
            Output = args.Length == 0 ? terminal.Error : terminal.Output,
            Error = terminal.Error,
            EnableDefaultExceptionHandler = false,
        });
        return args.Length == 0 ? ExitStatus.Misuse : status;
    }
}
