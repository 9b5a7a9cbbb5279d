using Gft.Compiler.Text;

namespace Gft.Compiler.Syntax;

/// <summary>An expression. Parentheses leave no node: <c>(x)</c> is <c>x</c>, with the span of <c>x</c>.</summary>
public abstract record Expression(Span Span) : SyntaxNode(Span);

/// <summary>An <c>int</c>, <c>long</c>, <c>double</c>, <c>bool</c>, <c>char</c> or <c>string</c>.</summary>
public sealed record LiteralExpression(Span Span, object Value) : Expression(Span);

public sealed record NullExpression(Span Span) : Expression(Span);

public sealed record VoidExpression(Span Span) : Expression(Span);

public sealed record InterpolatedString(Span Span, IReadOnlyList<InterpolationPart> Parts) : Expression(Span);

/// <summary><c>{value,alignment:format}</c>. Plain text is a part whose value is a string literal.</summary>
public sealed record InterpolationPart(Span Span, Expression Value, int Alignment, string? Format) : SyntaxNode(Span);

/// <summary>A name, with type arguments in <c>first&lt;int&gt;(a)</c> and <c>Comparer&lt;int&gt;.Default</c>. In <c>int.Parse</c> it is the keyword.</summary>
public sealed record NameExpression(Span Span, string Name, IReadOnlyList<TypeSyntax> TypeArguments) : Expression(Span);

public sealed record ThisExpression(Span Span) : Expression(Span);

public sealed record SuperExpression(Span Span) : Expression(Span);

public sealed record MemberExpression(Span Span, Expression Target, Identifier Name, IReadOnlyList<TypeSyntax> TypeArguments) : Expression(Span);

/// <summary><c>e::Relationship</c>.</summary>
public sealed record LinksExpression(Span Span, Expression Target, Identifier Name) : Expression(Span);

public sealed record IndexExpression(Span Span, Expression Target, IReadOnlyList<Expression> Indices) : Expression(Span);

/// <summary>Any call; <c>print</c> and <c>clone</c> are ordinary names.</summary>
public sealed record CallExpression(Span Span, Expression Callee, IReadOnlyList<Expression> Arguments) : Expression(Span);

/// <summary><c>out x</c>, or with <paramref name="Declares"/> <c>out T x</c> and <c>out var x</c>.</summary>
public sealed record OutArgument(Span Span, bool Declares, TypeSyntax? Type, Identifier Name) : Expression(Span)
{
    /// <summary>What is written to; null for a declaration or <c>_</c>. For a field or an element, the name is its text.</summary>
    public Expression? Target { get; init; }
}

/// <summary><c>new C(…)</c>; the type is named, or the keyword <c>string</c>.</summary>
public sealed record NewExpression(Span Span, TypeSyntax Type, IReadOnlyList<Expression> Arguments) : Expression(Span);

/// <summary><c>new T[n]</c>. In <c>new int[n][]</c> the element type is <c>int[]</c>.</summary>
public sealed record NewArrayExpression(Span Span, TypeSyntax ElementType, Expression Length) : Expression(Span);

public sealed record ArrayLiteral(Span Span, IReadOnlyList<Expression> Elements) : Expression(Span);

public sealed record SwapExpression(Span Span, Expression Target, Expression Value) : Expression(Span);

/// <summary><c>x &lt;- C(…)</c>.</summary>
public sealed record UpdateExpression(Span Span, Expression Target, NamedTypeSyntax Class, IReadOnlyList<Expression> Arguments) : Expression(Span);

/// <summary><c>assert&lt;T&gt;(x)</c>. The subject is a <see cref="NameExpression"/> or <c>this</c>.</summary>
public sealed record AssertExpression(Span Span, TypeSyntax Type, Expression Subject) : Expression(Span);

public sealed record HoldExpression(Span Span, Expression Subject, TypeSyntax Type, Expression Body) : Expression(Span);

public sealed record LetExpression(Span Span, Identifier Name, TypeSyntax Type, Expression Initializer, Expression Body) : Expression(Span);

public sealed record IsExpression(Span Span, Expression Subject, Pattern Pattern) : Expression(Span);

public sealed record CastExpression(Span Span, TypeSyntax Type, Expression Operand) : Expression(Span);

public sealed record ConditionalExpression(Span Span, Expression Condition, Expression WhenTrue, Expression WhenFalse) : Expression(Span);

public sealed record UnaryExpression(Span Span, UnaryOperator Operator, Expression Operand) : Expression(Span);

public sealed record BinaryExpression(Span Span, Expression Left, BinaryOperator Operator, Expression Right) : Expression(Span);

/// <summary><c>(int x) =&gt; …</c>, <c>x =&gt; …</c> or <c>once () =&gt; …</c>. The body is an expression or a block.</summary>
public sealed record LambdaExpression(Span Span, bool IsOnce, IReadOnlyList<ParameterSyntax> Parameters, SyntaxNode Body) : Expression(Span);
