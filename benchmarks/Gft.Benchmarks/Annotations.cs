using System.Text;
using System.Text.RegularExpressions;
using Gft.Compiler.Diagnostics;
using Gft.Compiler.Syntax;
using Gft.Compiler.Text;

namespace Gft.Benchmarks;

/// <summary>Makes the untyped forms of a program, by replacing the annotations in some of its <c>// part:</c> sections with <c>Dyn</c>.</summary>
internal sealed class Annotations
{
    private const string Dyn = "Dyn";

    private readonly GftProgram _program;
    private readonly List<int> _partStarts;
    private readonly List<(Span Span, string Replacement)> _edits;

    public Annotations(GftProgram program)
    {
        _program = program;
        _partStarts = [.. Regex.Matches(program.Source, "// part:").Select(match => match.Index).DefaultIfEmpty(0)];
        FileSyntax file = GftSyntax.Parse(new SourceText(program.Name, program.Source), new DiagnosticBag());
        _edits = [.. file.Declarations.SelectMany(EditsOf).OrderByDescending(edit => edit.Span.Start)];
    }

    public int Parts => _partStarts.Count;

    public GftProgram AllDyn => Typed(0);

    /// <param name="typedParts">A bit for each part that keeps its annotations.</param>
    public GftProgram Typed(int typedParts)
    {
        StringBuilder source = new(_program.Source);
        foreach ((Span span, string replacement) in _edits.Where(edit => (typedParts >> _partStarts.FindLastIndex(start => start <= edit.Span.Start) & 1) == 0))
        {
            source.Remove(span.Start, span.End - span.Start).Insert(span.Start, replacement);
        }

        return new GftProgram($"{_program.Name}, parts {Convert.ToString(typedParts, 2).PadLeft(Parts, '0')} typed", source.ToString());
    }

    private static IEnumerable<(Span Span, string Replacement)> EditsOf(Declaration declaration) => declaration switch
    {
        ClassDeclaration @class => @class.Fields.Concat<Declaration>(@class.Methods).SelectMany(EditsOf),
        FieldDeclaration field => [(field.Type.Span, Dyn)],
        MethodDeclaration method => SignatureEdits(method).Concat(method.Body?.Descendants().SelectMany(BodyEdits) ?? []),
        _ => [],
    };

    // A receiver has to come in as its class, so only the state that it leaves can be Dyn.
    private static IEnumerable<(Span, string)> SignatureEdits(MethodDeclaration method) =>
    [
        (method.ReturnType.Span, Dyn),
        .. method.Parameters.Select(parameter => (parameter.Span, $"{Dyn} {parameter.Name.Text}")),
        .. method.Receiver is { } receiver ? [(receiver.Span, $"[{receiver.Incoming.Span.Text} >> {Dyn}]")] : Array.Empty<(Span, string)>(),
    ];

    // `new int[n]` says what to make rather than what a variable holds; but an array of objects holds permissions.
    private static IEnumerable<(Span, string)> BodyEdits(SyntaxNode node) => node switch
    {
        LocalDeclaration { Type: { } type } => [(type.Span, Dyn)],
        ForeachStatement { Type: { } type } => [(type.Span, Dyn)],
        NewArrayExpression { ElementType: not KeywordTypeSyntax } array => [(array.ElementType.Span, Dyn)],
        _ => [],
    };
}
