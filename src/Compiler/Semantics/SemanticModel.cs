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

    /// <summary>Types the files, broken or not.</summary>
    /// <param name="earlier">The errors from parsing and from reading references.</param>
    internal SemanticModel(TypingInput input, IReadOnlyList<Diagnostic> earlier, CancellationToken cancellation)
    {
        Observations seen = new(cancellation);
        Typed = TypingPasses.Check(input with { NewObserver = () => seen = new Observations(cancellation) });
        (_program, _files, _seen) = (Typed.Declarations, input.Files, seen);

        // The questions look names up too, and must not add to what was seen.
        _program.Observer = null;
        seen.Cancellation = CancellationToken.None;
        if (Fault is not null)
        {
            Typed.Diagnostics.Report(Code.InternalError, _program.Place, InternalErrorException.Describe(Fault));
        }

        // What typing makes of a broken file, or of any file when a library is missing, only follows from that error.
        HashSet<SourceText> broken = [.. earlier.Where(item => item.Severity == Severity.Error).Select(item => item.Span.Source)];
        bool lacksLibrary = broken.Except(_files.Select(file => file.Syntax.Span.Source)).Any();
        Diagnostics = [.. earlier, .. Typed.Diagnostics.Items.Where(item => !lacksLibrary && !broken.Contains(item.Span.Source))];
    }

    /// <summary>What stopped typing short, which is always a fault in the compiler; null if nothing did.</summary>
    public Exception? Fault => Typed.Fault;

    internal TypedProgram Typed { get; }

    internal IReadOnlyList<Diagnostic> Diagnostics { get; }

    /// <summary>The name that contains or ends at the offset.</summary>
    public SymbolUse? SymbolAt(SourceText source, int offset) => Ask(source, file =>
    {
        ShowSets(new Span(source, offset, offset));
        SymbolUse? use = new SymbolFinder(_program, _seen, file).Find(offset);
        return use is null || Fault is not null ? use : use with { Symbol = new InferredFacts(_program, file).AddTo(use.Symbol) };
    });

    /// <summary>The innermost call of a named method or function that has the offset between its parentheses.</summary>
    public OpenCall? CallAt(SourceText source, int offset)
    {
        if (OpenCalls.Around(source, offset) is not var (name, argument))
        {
            return null;
        }

        return SymbolAt(source, name)?.Symbol is { Kind: SymbolKind.Method or SymbolKind.Function } callee
            ? new OpenCall(callee, argument)
            : null;
    }

    /// <summary>Each name in the program that stands for what the one at the offset does, declarations included.</summary>
    public IReadOnlyList<Span> ReferencesTo(SourceText source, int offset) => Ask(source, file =>
    {
        Dictionary<SourceText, SymbolFinder> finders = _files.DistinctBy(each => each.Syntax.Span.Source)
            .ToDictionary(each => each.Syntax.Span.Source, each => new SymbolFinder(_program, _seen, each));
        ReferenceFinder references = new(finders.Keys, word => finders[word.Source].Find(word.Start)?.Symbol);
        return finders[source].Find(offset) is { } use ? references.Find(use) : [];
    });

    /// <summary>In the order of the text.</summary>
    public IReadOnlyList<StateChange> StateChangesIn(SourceText source) => StateChangesIn(new Span(source, 0, source.Text.Length));

    /// <summary>Those in part of a file, which costs less.</summary>
    public IReadOnlyList<StateChange> StateChangesIn(Span range) => Ask<List<StateChange>>(range.Source, file =>
    {
        ShowSets(range);
        return new StateChangeFinder(_seen).Find(file.Syntax).FindAll(change => range.Start <= change.Offset && change.Offset <= range.End);
    });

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
                ClassDeclaration or RelationshipDeclaration => null,
                _ => throw SyntaxTree.Unknown(declaration),
            })
            .OfType<SyntaxNode>().Concat(file.Statements).SelectMany(root => root.Descendants());

    private void ShowSets(Span range)
    {
        if (Fault is null)
        {
            new PreciseViews(_program, _seen).Prepare(range);
        }
    }

    private T Ask<T>(SourceText source, Func<FileScope, T> question) =>
        _files.FirstOrDefault(file => file.Syntax.Span.Source == source) is { } scope
            ? LargeStack.Run(() => question(scope))
            : throw new ArgumentException($"{source.Path} is not part of this compilation.", nameof(source));
}
