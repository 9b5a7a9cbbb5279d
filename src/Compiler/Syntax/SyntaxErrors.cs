using Gft.Compiler.Diagnostics;
using Gft.Compiler.Text;

namespace Gft.Compiler.Syntax;

/// <summary>Gathers the errors of one file from the passes that read it, to hand them on in the order of the text.</summary>
internal sealed class SyntaxErrors
{
    // Well above what is shown, since a later pass may find errors that come earlier in the text.
    private const int Kept = 10 * Limits.ErrorsShown;

    private readonly List<Diagnostic> _errors = [];
    private readonly List<Diagnostic> _guesses = [];
    private readonly List<int> _sortedStarts = [];
    private Diagnostic? _pastLimit;

    public int Count => _errors.Count + _guesses.Count;

    /// <summary>The file is past a limit on its size, depth or errors, and reading has stopped.</summary>
    public bool IsPastLimit => _pastLimit is not null || Count >= Kept;

    /// <summary>An unclosed string or comment has swallowed text, so unbalanced braces prove nothing.</summary>
    public bool MayHaveLostBraces { get; set; }

    public void Report(Span span, string message, string? help = null) => Report(new Diagnostic(Code.Syntax, span, message).WithHelp(help));

    public void Report(Diagnostic error)
    {
        if (!IsPastLimit && _sortedStarts.BinarySearch(error.Span.Start) is < 0 and var place)
        {
            _sortedStarts.Insert(~place, error.Span.Start);
            _errors.Add(error);
        }
    }

    /// <summary>Reports a fault of a whole construct, unless that was pieced together after an error on its lines.</summary>
    public void ReportIfIntact(Span span, string message, string? help = null)
    {
        if (IsIntact(span))
        {
            Report(span, message, help);
        }
    }

    /// <summary>Reports a brace without a partner, unless some other error turns up on its line to explain it.</summary>
    public void ReportBrace(Diagnostic error)
    {
        if (!MayHaveLostBraces)
        {
            _guesses.Add(error);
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
        else if (Count > 0)
        {
            CopyErrorsTo(diagnostics);
        }
    }

    private void CopyErrorsTo(DiagnosticBag diagnostics)
    {
        IEnumerable<Diagnostic> braces = _guesses.Where(guess => IsPastLimit || (IsIntact(guess.Span) && guess.Labels.All(label => IsIntact(label.Span))));
        List<Diagnostic> sorted = [.. _errors.Concat(braces).OrderBy(error => error.Span.Start)];
        foreach (Diagnostic error in sorted.Take(Limits.ErrorsShown))
        {
            diagnostics.Report(error);
        }

        if (sorted.Count > Limits.ErrorsShown)
        {
            diagnostics.Report(Code.PastLimit, sorted[Limits.ErrorsShown].Span, $"more than {Limits.ErrorsShown} syntax errors; the rest are not shown");
        }
    }

    private bool IsIntact(Span span)
    {
        int found = _sortedStarts.BinarySearch(span.Source.StartOfLine(span.Position.Line));
        int next = found >= 0 ? found : ~found;
        return next == _sortedStarts.Count || span.Source.PositionOf(_sortedStarts[next]).Line > span.Source.PositionOf(span.End).Line;
    }
}
