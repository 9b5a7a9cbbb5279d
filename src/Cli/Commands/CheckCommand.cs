using System.CommandLine;
using Gft.Compiler;
using Gft.Compiler.Diagnostics;
using Gft.Compiler.Gftil;
using Gft.Tools.Casts;
using Gft.Tools.Reports;

namespace Gft.Cli.Commands;

internal sealed class CheckCommand : SourceCommand
{
    private const string ForPeople = "text";

    private readonly Option<bool> _casts = new("--casts") { Description = "List each run-time check that is left, and the missing annotation that causes it" };
    private readonly Option<string> _format = new("--format") { Description = "How to report; json and sarif go to standard output", DefaultValueFactory = _ => ForPeople };

    public CheckCommand(Terminal terminal)
        : base("check", "Report errors and warnings, and write no file", terminal)
    {
        _format.AcceptOnlyFromAmong(ForPeople, "json", "sarif");
        Add(_casts);
        Add(_format);
    }

    protected override void Report(ParseResult parsed, IReadOnlyList<Diagnostic> diagnostics, Compilation? compilation)
    {
        string format = parsed.GetRequiredValue(_format);
        if (format == ForPeople)
        {
            base.Report(parsed, diagnostics, compilation);
        }

        if (format != ForPeople || parsed.GetValue(_casts))
        {
            Terminal.Output.Write(Written(format, diagnostics, parsed.GetValue(_casts) ? compilation?.Program : null, FilesOf(parsed)));
        }
    }

    protected override int Execute(ParseResult parsed, Compilation compilation, GftilProgram program) => ExitStatus.Success;

    // A method of its own, so that a plain check never loads the tools.
    private static string Written(string format, IReadOnlyList<Diagnostic> diagnostics, GftilProgram? searched, string[] files)
    {
        IReadOnlyList<RuntimeCheck>? checks = searched is null ? null : CheckFinder.Find(searched, files);
        return format switch
        {
            "json" => JsonReport.Write(diagnostics, checks),
            "sarif" => SarifReport.Write(diagnostics, checks ?? [], files),
            _ => checks is null ? "" : CastList.Write(checks),
        };
    }
}
