using Gft.Compiler.Diagnostics;
using Gft.Compiler.Text;

namespace Gft.Compiler.Syntax;

/// <summary>Gathers the errors of one file from the passes that read it, to hand them on in the order of the text.</summary>
internal sealed class SyntaxErrors
{
    // Well above what is shown, since a later pass may find errors that come earlier in the text.
    private const int Kept = 10 * Limits.ErrorsShown;

    private readonly List<Diagnostic> _errors = [];
    private Diagnostic? _pastLimit;

    /// <summary>Reading has stopped, and nothing else about the file is reported.</summary>
    public bool IsPastLimit => _pastLimit is not null;

    /// <summary>An unclosed string or comment has swallowed text, so unbalanced braces prove nothing.</summary>
    public bool MayHaveLostBraces { get; set; }

    public void Report(Span span, string message, string? help = null) => Report(new Diagnostic(Code.Syntax, span, message).WithHelp(help));

    public void Report(Diagnostic error)
    {
        if (_errors.Count < Kept)
        {
            _errors.Add(error);
        }
    }

    /// <summary>Reports a fault of a whole construct, unless that was pieced together after an error.</summary>
    public void ReportIfIntact(Span span, string message, string? help = null)
    {
        if (_errors.Count < Kept && !_errors.Exists(error => error.Span.Start >= span.Start && error.Span.Start <= span.End))
        {
            Report(span, message, help);
        }
    }

    public void PastLimit(Span span, string message, string help) => PastLimit(new Diagnostic(Code.PastLimit, span, message).WithHelp(help));

    public void PastLimit(Diagnostic error) => _pastLimit ??= error;

    public void CopyTo(DiagnosticBag diagnostics)
    {
        if (_pastLimit is not null)
        {
            diagnostics.Report(_pastLimit);
        }
        else if (_errors.Count > 0)
        {
            List<Diagnostic> sorted = [.. _errors.OrderBy(error => error.Span.Start).DistinctBy(error => error.Span.Start)];
            sorted.Take(Limits.ErrorsShown).ToList().ForEach(error => diagnostics.Report(error));
            if (sorted.Count > Limits.ErrorsShown)
            {
                diagnostics.Report(Code.PastLimit, sorted[Limits.ErrorsShown].Span, $"more than {Limits.ErrorsShown} syntax errors; the rest are not shown");
            }
        }
    }
}
