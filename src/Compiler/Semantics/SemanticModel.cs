using Gft.Compiler.Diagnostics;
using Gft.Compiler.Syntax;
using Gft.Compiler.Text;
using Gft.Compiler.Typing;
using Gft.Compiler.Typing.Declarations;

namespace Gft.Compiler.Semantics;

/// <summary>What typing found at each place in the text, for editors. One thread at a time may ask it.</summary>
public sealed class SemanticModel
{
    private readonly ProgramTyper _program;
    private readonly IReadOnlyList<FileScope> _files;
    private readonly Observations _seen;

    /// <summary>Types the files, broken or not. <paramref name="found"/> holds the errors from parsing and from reading references.</summary>
    internal SemanticModel(ProgramTyper program, IReadOnlyList<FileScope> files, DiagnosticBag found, Action check, CancellationToken cancellation)
    {
        (_program, _files, _seen) = (program, files, new Observations(cancellation));
        int earlier = found.Items.Count;
        HashSet<SourceText> broken = [.. found.Items.Where(item => item.Severity == Severity.Error).Select(item => item.Span.Source)];
        program.Observer = _seen;
        try
        {
            check();
        }
        catch (Exception exception) when (exception is not OperationCanceledException)
        {
            Fault = exception;
            found.Report(Code.InternalError, program.Place, InternalErrorException.Describe(exception));
        }

        program.Observer = null;

        // What typing makes of a broken file, or of any file when a library is missing, only follows from that error.
        bool lacksLibrary = broken.Except(files.Select(file => file.Syntax.Span.Source)).Any();
        Diagnostics = [.. found.Items.Where((item, index) => index < earlier || !(lacksLibrary || broken.Contains(item.Span.Source)))];
    }

    /// <summary>What stopped typing short, which is always a fault in the compiler; null if nothing did.</summary>
    public Exception? Fault { get; }

    internal IReadOnlyList<Diagnostic> Diagnostics { get; }

    /// <summary>The name that contains or ends at the offset.</summary>
    public SymbolUse? SymbolAt(SourceText source, int offset) => Ask(source, file => new SymbolFinder(_program, _seen, file).Find(offset));

    /// <summary>In the order of the text.</summary>
    public IReadOnlyList<StateChange> StateChangesIn(SourceText source) => Ask(source, file => new StateChangeFinder(_seen).Find(file.Syntax));

    public IReadOnlyList<OutlineEntry> OutlineOf(SourceText source) => Ask(source, file => Outline.Of(file.Syntax));

    /// <summary>What may stand at the probe. The compilation must have been given the probe's text in place of the file's.</summary>
    public IReadOnlyList<SymbolInfo> CompletionsAt(CompletionProbe probe) => Ask(probe.Source, file => new Completer(_program, _seen, file).Complete(probe));

    /// <summary>The statements and expressions of a file, in every body and initialiser.</summary>
    internal static IEnumerable<SyntaxNode> CodeOf(FileSyntax file) =>
        file.Declarations.SelectMany(declaration => Outline.MembersOf(declaration).Prepend(declaration))
            .Select(SyntaxNode? (declaration) => declaration switch
            {
                MethodDeclaration method => method.Body,
                FieldDeclaration field => field.Initializer,
                ConstDeclaration constant => constant.Value,
                _ => null,
            })
            .OfType<SyntaxNode>().Concat(file.Statements).SelectMany(root => root.Descendants());

    private T Ask<T>(SourceText source, Func<FileScope, T> question) =>
        _files.FirstOrDefault(file => file.Syntax.Span.Source == source) is { } scope
            ? LargeStack.Run(() => question(scope))
            : throw new ArgumentException($"{source.Path} is not part of this compilation.", nameof(source));
}
