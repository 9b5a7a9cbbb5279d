using Gft.Compiler.Text;

namespace Gft.Compiler.Syntax;

public abstract record Statement(Span Span) : SyntaxNode(Span);

/// <summary>A block; a lone <c>;</c> is an empty one.</summary>
public sealed record BlockStatement(Span Span, IReadOnlyList<Statement> Statements) : Statement(Span);

/// <summary><c>T x = a;</c>, or <c>var x = a;</c> with no <paramref name="Type"/>.</summary>
public sealed record LocalDeclaration(Span Span, TypeSyntax? Type, Identifier Name, Expression Initializer) : Statement(Span);

/// <summary><c>place = a;</c>, or <c>place op= a;</c> with an <paramref name="Operator"/>.</summary>
public sealed record AssignmentStatement(Span Span, Expression Target, BinaryOperator? Operator, Expression Value) : Statement(Span);

/// <summary><c>place++;</c> (with <see cref="BinaryOperator.Add"/>) or <c>place--;</c>; also written prefix.</summary>
public sealed record IncrementStatement(Span Span, Expression Target, BinaryOperator Operator) : Statement(Span);

public sealed record ExpressionStatement(Span Span, Expression Expression) : Statement(Span);

public sealed record IfStatement(Span Span, Expression Condition, Statement Then, Statement? Else) : Statement(Span);

/// <summary>A <c>for</c> loop; <c>while</c> is one with no initialisers and no steps.</summary>
public sealed record LoopStatement(
    Span Span,
    IReadOnlyList<Statement> Initializers,
    Expression? Condition,
    IReadOnlyList<Statement> Steps,
    Statement Body) : Statement(Span);

/// <summary><c>foreach (T x in a)</c>, or <c>foreach (var x in a)</c> with no <paramref name="Type"/>.</summary>
public sealed record ForeachStatement(Span Span, TypeSyntax? Type, Identifier Name, Expression Collection, Statement Body) : Statement(Span);

public sealed record MatchStatement(Span Span, Expression Subject, IReadOnlyList<MatchArm> Arms) : Statement(Span);

public sealed record MatchArm(Span Span, Pattern Pattern, Statement Body) : SyntaxNode(Span);

public abstract record Pattern(Span Span) : SyntaxNode(Span);

/// <summary><c>Open</c>, or <c>Open f</c> with a <paramref name="Binding"/>.</summary>
public sealed record TypePattern(Span Span, TypeSyntax Type, Identifier? Binding) : Pattern(Span);

public sealed record NullPattern(Span Span) : Pattern(Span);

public sealed record DiscardPattern(Span Span) : Pattern(Span);

/// <summary><c>hold[x : T] { … }</c>. The subject is a <see cref="NameExpression"/> or <c>this</c>.</summary>
public sealed record HoldStatement(Span Span, Expression Subject, TypeSyntax Type, BlockStatement Body) : Statement(Span);

public sealed record BreakStatement(Span Span) : Statement(Span);

public sealed record ContinueStatement(Span Span) : Statement(Span);

public sealed record ReturnStatement(Span Span, Expression? Value) : Statement(Span);

/// <summary><c>throw e;</c>, or <c>throw;</c> inside a handler.</summary>
public sealed record ThrowStatement(Span Span, Expression? Value) : Statement(Span);

public sealed record TryStatement(Span Span, BlockStatement Body, IReadOnlyList<CatchClause> Catches, BlockStatement? Finally) : Statement(Span);

/// <summary><c>catch (T e)</c>, <c>catch (T)</c> or a bare <c>catch</c>.</summary>
public sealed record CatchClause(Span Span, TypeSyntax? Type, Identifier? Name, BlockStatement Body) : SyntaxNode(Span)
{
    /// <summary>The condition after <c>when</c>.</summary>
    public Expression? Filter { get; init; }
}

/// <summary><c>using (var x = a) …</c> or <c>using (a) …</c>; with no <paramref name="Body"/> it lasts to the end of its block.</summary>
/// <param name="Resource">A <see cref="LocalDeclaration"/> or an <see cref="ExpressionStatement"/>.</param>
public sealed record UsingStatement(Span Span, Statement Resource, Statement? Body) : Statement(Span);
