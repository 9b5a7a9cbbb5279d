using Gft.Compiler.Text;

namespace Gft.Compiler.Diagnostics;

/// <summary>Collects diagnostics. Loops and <c>finally</c> blocks are checked more than once, so repeats are dropped.</summary>
public sealed class DiagnosticBag
{
    private readonly List<Diagnostic> _items = [];
    private readonly HashSet<(Span, Severity, string?)> _seen = [];
    private int _errors;

    public IReadOnlyList<Diagnostic> Items => _items;

    public bool HasErrors => _errors > 0;

    /// <summary>There are more errors than are shown, so help that takes a search of the whole program is not worth its time.</summary>
    public bool IsCrowded => _errors > Limits.ErrorsShown || Earlier?.IsCrowded == true;

    /// <summary>The bag that these diagnostics will be added to.</summary>
    internal DiagnosticBag? Earlier { get; init; }

    public void Report(Code code, Span span, string message, string? help = null) =>
        Report(new Diagnostic(code, span, message).WithHelp(help));

    /// <summary>Keeps one diagnostic for each place and <paramref name="subject"/>.</summary>
    public void Report(Diagnostic diagnostic, string? subject = null)
    {
        if (_seen.Add((diagnostic.Span, diagnostic.Severity, subject)))
        {
            _items.Add(diagnostic);
            _errors += diagnostic.Severity == Severity.Error ? 1 : 0;
        }
    }
}
