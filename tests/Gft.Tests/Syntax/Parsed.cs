using System.Collections;
using System.Collections.Concurrent;
using System.Globalization;
using System.Reflection;
using Gft.Compiler.Diagnostics;
using Gft.Compiler.Syntax;
using Gft.Compiler.Text;

namespace Gft.Tests.Syntax;

/// <summary>The result of parsing a text, with short ways to look at it.</summary>
internal sealed record Parsed(FileSyntax File, IReadOnlyList<Diagnostic> Errors)
{
    private static readonly ConcurrentDictionary<Type, (PropertyInfo Property, bool IsOptional)[]> Shapes = [];

    public string Rendered => string.Join('\n', Errors.Select(error => DiagnosticRenderer.Render(error, colour: false)));

    /// <summary>The declarations, then the statements.</summary>
    public string Outline => string.Join(' ', File.Declarations.Concat<SyntaxNode>(File.Statements).Select(Show));

    public static Parsed From(string text)
    {
        DiagnosticBag diagnostics = new();
        return new Parsed(GftSyntax.Parse(new SourceText("test.gft", text), diagnostics), diagnostics.Items);
    }

    public static Parsed Valid(string text)
    {
        Parsed parsed = From(text);
        Assert.True(parsed.Errors.Count == 0, parsed.Rendered);
        return parsed;
    }

    public static Expression Expression(string text) => ((LocalDeclaration)Valid($"var v = {text};").File.Statements.Single()).Initializer;

    /// <summary>A node as <c>Kind(parts)</c>, leaving out the parts that are absent, empty or false.</summary>
    public static string Show(object? value) => value switch
    {
        Identifier name => Name(name.Text),
        NameExpression { TypeArguments: [] } name => Name(name.Name),
        LiteralExpression { Value: string text } => $"\"{text}\"",
        LiteralExpression literal => Show(literal.Value),
        KeywordTypeSyntax type => type.Keyword,
        NamedTypeSyntax type => string.Join('.', type.Parts.Select(Show)) + (type.Arguments.Count > 0 ? $"<{string.Join(' ', type.Arguments.Select(Show))}>" : ""),
        BinaryExpression binary => $"({Show(binary.Left)} {binary.Operator.Spelling()} {Show(binary.Right)})",
        ExpressionStatement statement => $"{Show(statement.Expression)};",
        SyntaxNode node => $"{Kind(node)}({string.Join(' ', PartsOf(node).Where(IsPresent).Select(part => part.Value is true ? part.Name : Show(part.Value)))})",
        IEnumerable items and not string => $"[{string.Join(' ', items.Cast<object>().Select(Show))}]",
        _ => Convert.ToString(value, CultureInfo.InvariantCulture)!,
    };

    /// <summary>A node and all below it, with types, patterns and declarations.</summary>
    public static IEnumerable<SyntaxNode> Nodes(SyntaxNode root) => ChildrenOf(root).SelectMany(Nodes).Prepend(root);

    public static IEnumerable<SyntaxNode> ChildrenOf(SyntaxNode node) =>
        PartsOf(node).SelectMany(part => part.Value as IEnumerable<object?> ?? [part.Value]).OfType<SyntaxNode>();

    /// <summary>A node's constructor arguments but for its span.</summary>
    public static IEnumerable<(string Name, object? Value, bool IsOptional)> PartsOf(SyntaxNode node) =>
        Shapes.GetOrAdd(node.GetType(), ShapeOf).Select(part => (part.Property.Name, part.Property.GetValue(node), part.IsOptional));

    private static (PropertyInfo Property, bool IsOptional)[] ShapeOf(Type record) =>
    [
        .. record.GetConstructors().Single().GetParameters().Skip(1).Select(parameter =>
            (record.GetProperty(parameter.Name!)!, new NullabilityInfoContext().Create(parameter).ReadState == NullabilityState.Nullable)),
    ];

    private static bool IsPresent((string Name, object? Value, bool IsOptional) part) =>
        part.Value is not (null or false or 0 or Modifiers.None or ICollection { Count: 0 } or IReadOnlyCollection<object> { Count: 0 });

    private static string Name(string text) => text.Length > 0 ? text : "?";

    private static string Kind(SyntaxNode node) =>
        ((string[])["Expression", "Statement", "Declaration", "Syntax"]).Aggregate(node.GetType().Name, (name, suffix) => name.Replace(suffix, ""));
}
