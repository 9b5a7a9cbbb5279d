using System.CommandLine;
using Gft.Cli.Files;
using Gft.Compiler;
using Gft.Compiler.Diagnostics;
using Gft.Compiler.Gftil;
using Gft.Compiler.Syntax;
using Gft.Compiler.Text;

namespace Gft.Cli.Commands;

/// <summary>A command that checks source files, and goes on only if they have no errors.</summary>
internal abstract class SourceCommand : Command
{
    private readonly Argument<string[]> _files = new("files") { Description = "The .gft files of one program", Arity = ArgumentArity.OneOrMore };
    private readonly RulesOption _rules = new();
    private readonly StrictOption _strict = new();
    private readonly Option<string[]> _references = new("--reference", "-r") { Description = "A .NET assembly that the program uses; may be repeated", HelpName = "dll" };
    private readonly Option<bool> _warningsAsErrors = new("--warnings-as-errors") { Description = "Fail on GFT3001, and with --strict on any warning" };
    private readonly PlatformOptions _platform;

    protected SourceCommand(string name, string description, Terminal terminal)
        : base(name, description)
    {
        Terminal = terminal;
        _files.Validators.Add(result =>
        {
            if (result.Tokens.FirstOrDefault(token => token.Value.StartsWith('-') && !File.Exists(token.Value)) is { } unknown)
            {
                result.AddError($"`{name}` has no option `{unknown.Value}`");
            }
        });
        Add(_files);
        Add(_rules);
        Add(_strict);
        Add(_references);
        Add(_warningsAsErrors);
        _platform = new PlatformOptions(this, writesAssembly: this is CompileCommand, runs: this is RunCommand);
        SetAction(Execute);
    }

    protected Terminal Terminal { get; }

    protected Option<bool> Debug { get; } = new("--debug") { Description = "Make a failed check name who holds the conflicting permission" };

    protected Option<bool> NoOptimize { get; } = new("--no-optimize") { Description = "Keep every permission move and every local, and have the JIT leave them for a debugger" };

    protected PathMapOption PathMap { get; } = new();

    protected string[] FilesOf(ParseResult parsed) => parsed.GetRequiredValue(_files);

    protected string[] ReferencesOf(ParseResult parsed) => parsed.GetValue(_references) ?? [];

    protected virtual CompilationOptions OptionsOf(ParseResult parsed) => _platform.Apply(parsed, new()
    {
        Rules = _rules.ValueIn(parsed),
        Strict = parsed.GetValue(_strict),
        References = ReferencesOf(parsed),
        WarningsAsErrors = parsed.GetValue(_warningsAsErrors),
        Debug = parsed.GetValue(Debug),
        Optimize = !parsed.GetValue(NoOptimize),
    });

    /// <param name="compilation">Null if a file could not be decoded, or the program is empty.</param>
    protected virtual void Report(ParseResult parsed, IReadOnlyList<Diagnostic> diagnostics, Compilation? compilation) => Terminal.Report(diagnostics);

    /// <summary>Does the command's own work on a program without errors, and gives the exit status.</summary>
    protected abstract int Execute(ParseResult parsed, Compilation compilation, GftilProgram program);

    private int Execute(ParseResult parsed)
    {
        DiagnosticBag undecodable = new();
        IReadOnlyList<SourceText> sources = PathMap.Apply(parsed, InputFiles.ReadSources(FilesOf(parsed), undecodable));
        Array.ForEach(ReferencesOf(parsed), InputFiles.CheckReadable);
        if (undecodable.HasErrors)
        {
            Report(parsed, undecodable.Items, null);
            return ExitStatus.CompileErrors;
        }

        Compilation compilation = Compilation.Create(sources, OptionsOf(parsed));
        if (compilation.Program is { } empty && IsEmpty(empty, sources))
        {
            Diagnostic error = new(Code.Syntax, new Span(sources[0], 0, 0), "the program is empty");
            Report(parsed, [error.WithHelp("write a statement, such as `print(\"hello\");`")], null);
            return ExitStatus.CompileErrors;
        }

        Report(parsed, compilation.Diagnostics, compilation);
        return compilation.Program is { } program ? Execute(parsed, compilation, program) : ExitStatus.CompileErrors;
    }

    // Only a program that translates to nothing is parsed again.
    private static bool IsEmpty(GftilProgram program, IReadOnlyList<SourceText> sources) =>
        program is { Classes: [], Functions: [] or [{ Blocks: [{ Instructions: [] }] }] }
        && sources.All(source => GftSyntax.Parse(source, new DiagnosticBag()) is { Declarations: [], Statements: [] });
}
