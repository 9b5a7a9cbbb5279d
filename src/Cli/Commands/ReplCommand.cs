using System.CommandLine;
using Gft.Cli.Files;
using Gft.Compiler;
using Gft.Compiler.Diagnostics;
using Gft.Compiler.Interop;
using Gft.Compiler.Interpreter;
using Gft.Compiler.Repl;
using Gft.Compiler.Text;

namespace Gft.Cli.Commands;

internal sealed class ReplCommand : Command
{
    private readonly Argument<string[]> _files = new("files") { Description = "Files to enter first, one after another", Arity = ArgumentArity.ZeroOrMore };
    private readonly Option<string[]> _references = new("--reference", "-r") { Description = "A .NET assembly or GFT library that the session uses; may be repeated", HelpName = "dll" };
    private readonly RulesOption _rules = new();
    private readonly StrictOption _strict = new();
    private readonly Terminal _terminal;

    public ReplCommand(Terminal terminal)
        : base("repl", "Enter declarations and statements one at a time, and see their types and permissions")
    {
        _terminal = terminal;
        Add(_files);
        Add(_rules);
        Add(_strict);
        Add(_references);
        SetAction(Execute);
    }

    private int Execute(ParseResult parsed)
    {
        DiagnosticBag found = new();
        IReadOnlyList<SourceText> sources = InputFiles.ReadSources(parsed.GetValue(_files) ?? [], found);
        string[] paths = parsed.GetValue(_references) ?? [];
        Array.ForEach(paths, InputFiles.CheckReadable);
        CompilationOptions options = new()
        {
            Rules = _rules.ValueIn(parsed),
            Strict = parsed.GetValue(_strict),
            References = paths,
            Framework = TargetFramework.OnThisMachine,
        };
        List<Diagnostic> errors = [.. found.Items, .. Compilation.Create([], options).Diagnostics];
        _terminal.Report(errors);
        Session? session = errors.Count > 0 ? null : new(options, new MachineOptions { Output = _terminal.Output, Error = _terminal.Error });
        if (session is null || !sources.All(source => session.Submit(Entry.Parse(source), _terminal.Report)))
        {
            return ExitStatus.CompileErrors;
        }

        new ReplLoop(session, _terminal).Run();
        return ExitStatus.Success;
    }
}
