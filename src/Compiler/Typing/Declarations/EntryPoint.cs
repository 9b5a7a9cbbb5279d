using Gft.Compiler.Diagnostics;
using Gft.Compiler.Syntax;
using Gft.Compiler.Text;
using Gft.Compiler.Types;

namespace Gft.Compiler.Typing.Declarations;

/// <summary>Makes a function of the top-level statements.</summary>
internal static class EntryPoint
{
    /// <summary>The parameter of the top-level statements. A program may declare a variable of its own with this name.</summary>
    public const string ArgumentsName = "args";

    /// <summary>Null for a library, and for a program with no files.</summary>
    public static MethodSymbol? Declare(ProgramTyper program, IReadOnlyList<FileScope> files, bool isLibrary)
    {
        List<FileScope> scripts = [.. files.Where(file => file.Syntax.Statements.Count > 0)];
        foreach (FileScope extra in scripts.Skip(isLibrary ? 0 : 1))
        {
            Span first = extra.Syntax.Statements[0].Span;
            Diagnostic error = isLibrary
                ? new Diagnostic(Code.Misplaced, first, "a library cannot have top-level statements")
                : new Diagnostic(Code.Misplaced, first, "only one file can have top-level statements")
                    .WithLabel(scripts[0].Syntax.Statements[0].Span, "the program starts here");
            program.Diagnostics.Report(error.WithHelp("move them into a function"));
        }

        if (isLibrary || files.Count == 0)
        {
            return null;
        }

        FileScope start = scripts.FirstOrDefault() ?? files[0];
        Span span = SpanOfStatements(start.Syntax);
        ArrayType strings = new(GftType.String);
        Signature signature = new([new Parameter(ArgumentsName, strings, strings, Span.BuiltIn)], GftType.Void, HasReceiver: false);
        MethodSymbol main = new("main", null, signature, span) { IsSynthesized = true };
        program.Bodies.Register(new BodySource(main, new NameScope(start), new BlockStatement(span, start.Syntax.Statements)));
        return main;
    }

    private static Span SpanOfStatements(FileSyntax file) =>
        file.Statements.Count > 0 ? file.Statements[0].Span.To(file.Statements[^1].Span) : file.Span with { End = file.Span.Start };
}
