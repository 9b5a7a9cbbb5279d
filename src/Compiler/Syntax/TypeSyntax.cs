using Gft.Compiler.Text;

namespace Gft.Compiler.Syntax;

public abstract record TypeSyntax(Span Span) : SyntaxNode(Span);

/// <summary>A reserved type name: <c>int long double bool string void Void Dyn none</c>. <c>char</c> and <c>byte</c> are ordinary names.</summary>
public sealed record KeywordTypeSyntax(Span Span, string Keyword) : TypeSyntax(Span);

/// <summary><c>Open</c>, <c>A.B.Box&lt;int&gt;</c>.</summary>
public sealed record NamedTypeSyntax(Span Span, IReadOnlyList<Identifier> Parts, IReadOnlyList<TypeSyntax> Arguments) : TypeSyntax(Span)
{
    public Identifier Name => Parts[^1];
}

/// <summary><c>kind(Guarantee) Class</c>, where <paramref name="Kind"/> is the keyword. Only a receiver may leave out the class.</summary>
public sealed record PermissionTypeSyntax(Span Span, string Kind, NamedTypeSyntax? Guarantee, NamedTypeSyntax? Class) : TypeSyntax(Span);

/// <summary><c>Queued | Running</c>. A permission before the first state is that of them all.</summary>
public sealed record UnionTypeSyntax(Span Span, TypeSyntax First, IReadOnlyList<NamedTypeSyntax> Others) : TypeSyntax(Span);

public sealed record NullableTypeSyntax(Span Span, TypeSyntax Inner) : TypeSyntax(Span);

/// <summary><c>T[]</c>. A permission belongs to the element: <c>pure File[]</c> is an array of <c>pure File</c>.</summary>
public sealed record ArrayTypeSyntax(Span Span, TypeSyntax Element) : TypeSyntax(Span);

/// <summary><c>(int, Open &gt;&gt; Closed) -&gt; bool</c>, optionally after <c>once</c>.</summary>
public sealed record FunctionTypeSyntax(Span Span, bool IsOnce, IReadOnlyList<FunctionTypeParameter> Parameters, TypeSyntax Result) : TypeSyntax(Span);

public sealed record FunctionTypeParameter(Span Span, bool IsBorrowed, TypeSyntax Incoming, TypeSyntax? Outgoing) : SyntaxNode(Span);
