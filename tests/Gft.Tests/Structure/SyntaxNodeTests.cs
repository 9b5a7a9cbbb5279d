using System.Collections;
using Gft.Compiler.Diagnostics;
using Gft.Compiler.Interop;
using Gft.Compiler.Syntax;
using Gft.Compiler.Text;
using Gft.Compiler.Types;
using Gft.Compiler.Typing;
using Gft.Compiler.Typing.Declarations;
using Gft.Tests.Harness;

namespace Gft.Tests.Structure;

/// <summary>A new kind of node cannot be forgotten: some program must take it through every pass, and a pass without a case throws.</summary>
public sealed class SyntaxNodeTests
{
    private static readonly Span Nowhere = new(new SourceText("test.gft", ""), 0, 0);

    /// <summary>The nodes of the test programs that compile, and so are typed, checked, interpreted, optimised and emitted.</summary>
    private static readonly Lazy<List<(SourceText Source, SyntaxNode Node)>> Samples = new(() =>
    [
        .. from path in Repository.Files("tests/Programs", "*.gft")
           let source = new SourceText(path, File.ReadAllText(Repository.PathOf(path)))
           where !source.Text.Contains("// error:", StringComparison.Ordinal)
           from node in Everything(GftSyntax.Parse(source, new DiagnosticBag()))
           select (source, node),
    ]);

    public static TheoryData<string> Strangers => ["statement", "expression", "pattern", "type", "declaration"];

    [Fact]
    public void Every_kind_of_node_is_in_a_program_that_runs()
    {
        IEnumerable<Type> kinds = typeof(SyntaxNode).Assembly.GetTypes().Where(type => type.IsSubclassOf(typeof(SyntaxNode)) && !type.IsAbstract);

        Assert.Empty(kinds.Except(Samples.Value.Select(sample => sample.Node.GetType())));
    }

    [Fact]
    public void The_children_of_code_are_all_the_code_in_its_properties()
    {
        foreach (SyntaxNode node in Samples.Value.Select(sample => sample.Node))
        {
            IEnumerable<SyntaxNode> expected = IsCode(node) ? PartsOf(node).Where(IsCode) : [];
            expected = node is CatchClause ? expected.OrderBy(part => part.Span.Start) : expected;

            Assert.Equal(expected, node.Children().OfType<SyntaxNode>(), ReferenceEqualityComparer.Instance);
        }
    }

    [Fact]
    public void The_editor_can_ask_about_every_kind_of_node()
    {
        foreach (var samples in Samples.Value.DistinctBy(sample => sample.Node.GetType()).GroupBy(sample => sample.Source))
        {
            Gft.Compiler.Compilation compilation = Gft.Compiler.Compilation.Create([samples.Key], new() { KeepsSemantics = true });

            Assert.Null(compilation.Semantics!.Fault);
            Assert.NotNull(compilation.Semantics.OutlineOf(samples.Key));
            Assert.NotNull(compilation.Semantics.StateChangesIn(samples.Key));
            Assert.All(samples, sample => compilation.Semantics.SymbolAt(samples.Key, sample.Node.Span.Start));
        }
    }

    [Fact]
    public void A_node_that_is_not_known_has_no_children_to_give() =>
        Assert.Throws<NotSupportedException>(() => new StrangeStatement(Nowhere).Children());

    [Theory]
    [MemberData(nameof(Strangers))]
    public void The_typer_stops_at_a_node_that_it_does_not_know(string kind)
    {
        LiteralExpression one = new(Nowhere, 1);
        Identifier name = new(Nowhere, "x");
        Statement statement = kind switch
        {
            "statement" => new StrangeStatement(Nowhere),
            "expression" => new ExpressionStatement(Nowhere, new StrangeExpression(Nowhere)),
            "pattern" => new ExpressionStatement(Nowhere, new IsExpression(Nowhere, one, new StrangePattern(Nowhere))),
            "type" => new LocalDeclaration(Nowhere, new StrangeType(Nowhere), name, one),
            _ => new ExpressionStatement(Nowhere, one),
        };
        FileSyntax file = new(Nowhere, [], [], kind == "declaration" ? [new StrangeDeclaration(Nowhere, name)] : [], [statement]);
        ReferenceSet references = new([], new DiagnosticBag());

        TypedProgram typed = TypingPasses.Check(new TypingInput([new FileScope(file, FileOrigin.Program)], [], references, Rules.Practical, IsLibrary: false));

        Assert.StartsWith("There is no rule for Strange", Assert.IsType<NotSupportedException>(typed.Fault).Message, StringComparison.Ordinal);
    }

    private static bool IsCode(SyntaxNode node) => node is Statement or Expression or MatchArm or CatchClause or InterpolationPart;

    private static IEnumerable<SyntaxNode> Everything(SyntaxNode node) => PartsOf(node).SelectMany(Everything).Prepend(node);

    private static IEnumerable<SyntaxNode> PartsOf(SyntaxNode node) => node.GetType().GetProperties()
        .Select(property => property.GetValue(node))
        .SelectMany(value => value is IEnumerable many and not string ? many.Cast<object?>() : [value])
        .OfType<SyntaxNode>()
        .Distinct<SyntaxNode>(ReferenceEqualityComparer.Instance);

    private sealed record StrangeStatement(Span Span) : Statement(Span);

    private sealed record StrangeExpression(Span Span) : Expression(Span);

    private sealed record StrangePattern(Span Span) : Pattern(Span);

    private sealed record StrangeType(Span Span) : TypeSyntax(Span);

    private sealed record StrangeDeclaration(Span Span, Identifier Name) : Declaration(Span, Modifiers.None, Name);
}
