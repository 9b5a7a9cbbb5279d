using Gft.Compiler.Diagnostics;
using Gft.Compiler.Text;

namespace Gft.Compiler.Repl;

/// <summary>
/// The states of a protocol name one another, so they cannot be entered one at a time. Declarations that lack only types or functions
/// wait here, and are tried again with each further declaration, as one entry.
/// </summary>
public sealed class WaitingDeclarations(Session session, Action<IReadOnlyList<Diagnostic>> report)
{
    private SourceText? _text;
    private IReadOnlyList<Diagnostic> _errors = [];

    /// <summary>A name that is waited for; null if nothing waits.</summary>
    public string? Missing => _errors is [var first, ..] ? Printable.Text(first.Span.Text) : null;

    public void Submit(Entry entry)
    {
        if (entry.Errors.Count > 0)
        {
            report(entry.Errors);
            return;
        }

        if (entry.Syntax is { Declarations: [], Usings: [] })
        {
            GiveUp();
        }

        SourceText added = entry.Syntax.Span.Source;
        Entry whole = _text is null ? entry : entry.After(_text);
        int boundary = whole.Syntax.Span.Source.Text.Length - added.Text.Length;
        SourceText? earlier = _text;
        session.Submit(whole, found => Judge(whole, boundary, found));

        // A declaration that needs none of those that wait must not be dropped with them.
        if (earlier is not null && _text == whole.Syntax.Span.Source && session.Submit(entry, found => report(found.Any(IsError) ? [] : found)))
        {
            (_text, _errors) = (null, []);
            Submit(Entry.Parse(earlier));
        }
    }

    /// <summary>Drops what waits, and reports why it could not be declared.</summary>
    public void GiveUp()
    {
        report([.. _errors.SkipLast(1), .. _errors.TakeLast(1).Select(error => error.WithHelp("it has not been declared since, so what waited for it is dropped"))]);
        (_text, _errors) = (null, []);
    }

    private static bool IsError(Diagnostic item) => item.Severity == Severity.Error;

    private static bool MayBeDeclaredLater(Diagnostic error) =>
        error.Code == Code.UnknownName
        && (error.Message.StartsWith("there is no type ", StringComparison.Ordinal) || error.Message.StartsWith("there is no function ", StringComparison.Ordinal));

    private void Judge(Entry whole, int boundary, IReadOnlyList<Diagnostic> found)
    {
        List<Diagnostic> errors = [.. found.Where(IsError)];
        bool mayWait = whole.Syntax.Statements.Count == 0;
        List<Diagnostic> final = errors.FindAll(error => !mayWait || !MayBeDeclaredLater(error));
        if (errors.Count > 0 && final.Count == 0)
        {
            (_text, _errors) = (whole.Syntax.Span.Source, errors);
        }
        else if (final.Count > 0 && final.TrueForAll(error => error.Span.Start >= boundary))
        {
            // Only the new part is wrong, so the rest waits on.
            report(final);
        }
        else
        {
            report(found);
            (_text, _errors) = (null, []);
        }
    }
}
