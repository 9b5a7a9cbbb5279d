using Gft.Compiler.Diagnostics;
using Gft.Compiler.Syntax;
using Gft.Compiler.Text;

namespace Gft.Compiler.Repl;

/// <summary>What is typed at one prompt: usings, declarations and statements, of which the last may lack its semicolon.</summary>
public sealed class Entry
{
    // On a line of its own, so that it is in no comment and no excerpt.
    private const string Semicolon = "\n;";

    private Entry(SourceText source)
    {
        DiagnosticBag found = new();
        Syntax = GftSyntax.Parse(source, found);
        Errors = found.Items;
    }

    public IReadOnlyList<Diagnostic> Errors { get; }

    internal FileSyntax Syntax { get; }

    /// <summary>The last statement, if it is an expression with no semicolon.</summary>
    internal ExpressionStatement? Shown { get; private set; }

    /// <summary>Whether nothing is wrong but that the text stops too soon.</summary>
    internal bool IsUnfinished { get; private set; }

    public static Entry Parse(SourceText source)
    {
        Entry written = new(source);
        if (written.Errors.Count == 0)
        {
            return written;
        }

        Entry closed = new(new SourceText(source.Path, source.Text + Semicolon));
        int end = source.Text.Length;
        if (closed.Errors.Count == 0 && !closed.LacksBodyAfter(end))
        {
            closed.Shown = closed.Syntax.Statements is [.., ExpressionStatement last] && last.Span.End > end ? last : null;
            return closed;
        }

        written.IsUnfinished = written.Errors.All(error => error.Code == Code.Syntax && error.Span.Start >= source.Text.TrimEnd().Length) || closed.Errors.Count == 0;
        return written;
    }

    /// <summary>One entry made of earlier declarations and this entry.</summary>
    internal Entry After(SourceText earlier)
    {
        Entry whole = new(new SourceText(earlier.Path, $"{earlier.Text}\n{Syntax.Span.Source.Text}"));
        whole.Shown = Shown is not null && whole.Syntax.Statements is [.., ExpressionStatement last] ? last : null;
        return whole;
    }

    // `if (a)` and `void f()` parse with a semicolon, but their bodies are still to come.
    private bool LacksBodyAfter(int end) =>
        Syntax.Declarations.Any(declaration => declaration is MethodDeclaration && declaration.Span.End > end)
        || (Syntax.Statements is [.., var last] && last.Descendants().Any(node => node is BlockStatement && node.Span.Start > end));
}
