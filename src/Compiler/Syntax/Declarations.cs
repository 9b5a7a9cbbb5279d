using Gft.Compiler.Text;

namespace Gft.Compiler.Syntax;

public abstract record SyntaxNode(Span Span);

public sealed record Identifier(Span Span, string Text) : SyntaxNode(Span);

/// <summary>One source file. <paramref name="Namespace"/> is empty for the global namespace.</summary>
public sealed record FileSyntax(
    Span Span,
    IReadOnlyList<Identifier> Namespace,
    IReadOnlyList<UsingSyntax> Usings,
    IReadOnlyList<Declaration> Declarations,
    IReadOnlyList<Statement> Statements) : SyntaxNode(Span);

public sealed record UsingSyntax(Span Span, IReadOnlyList<Identifier> Parts) : SyntaxNode(Span);

[Flags]
public enum Modifiers
{
    None = 0,
    Public = 1,
    Private = 2,
    Abstract = 4,
    Fixed = 8,
    Transient = 16,
    Stable = 32,
    Protected = 64,
}

public abstract record Declaration(Span Span, Modifiers Modifiers, Identifier Name) : SyntaxNode(Span)
{
    /// <summary>The <c>///</c> lines above the declaration, without their slashes.</summary>
    public string? Documentation { get; init; }
}

/// <summary>A class or an interface. <paramref name="Bases"/> is all that follows <c>:</c> or <c>extends</c>.</summary>
public sealed record ClassDeclaration(
    Span Span,
    Modifiers Modifiers,
    Identifier Name,
    bool IsInterface,
    IReadOnlyList<Identifier> TypeParameters,
    IReadOnlyList<NamedTypeSyntax> Bases,
    IReadOnlyList<FieldDeclaration> Fields,
    IReadOnlyList<MethodDeclaration> Methods) : Declaration(Span, Modifiers, Name);

public sealed record FieldDeclaration(Span Span, Modifiers Modifiers, TypeSyntax Type, Identifier Name, Expression? Initializer)
    : Declaration(Span, Modifiers, Name);

/// <summary>A method, or a function when it stands at the top level.</summary>
public sealed record MethodDeclaration(
    Span Span,
    Modifiers Modifiers,
    TypeSyntax ReturnType,
    Identifier Name,
    IReadOnlyList<Identifier> TypeParameters,
    IReadOnlyList<ParameterSyntax> Parameters,
    ReceiverSyntax? Receiver,
    BlockStatement? Body) : Declaration(Span, Modifiers, Name);

public sealed record ConstDeclaration(Span Span, Modifiers Modifiers, TypeSyntax Type, Identifier Name, Expression Value)
    : Declaration(Span, Modifiers, Name);

public sealed record RelationshipDeclaration(
    Span Span,
    Modifiers Modifiers,
    Identifier Name,
    NamedTypeSyntax? Parent,
    RelationshipEndSyntax From,
    RelationshipEndSyntax To,
    IReadOnlyList<FieldDeclaration> Fields,
    IReadOnlyList<MethodDeclaration> Methods) : Declaration(Span, Modifiers, Name);

/// <summary><c>one C</c>, <c>many C</c>, <c>2 C</c> or plain <c>C</c>, which means <c>many</c>.</summary>
public sealed record RelationshipEndSyntax(Span Span, bool IsOne, int? Bound, NamedTypeSyntax Type) : SyntaxNode(Span);

/// <summary>A parameter; with no <paramref name="Incoming"/> type it is <c>Dyn</c>.</summary>
public sealed record ParameterSyntax(Span Span, bool IsBorrowed, TypeSyntax? Incoming, TypeSyntax? Outgoing, Identifier Name) : SyntaxNode(Span)
{
    /// <summary>The type after <c>throw:</c>.</summary>
    public TypeSyntax? Thrown { get; init; }
}

/// <summary><c>[A]</c>, <c>[A &gt;&gt; B]</c>, or <c>[A &gt;&gt; true: B, false: C]</c> with no <paramref name="Outgoing"/>.</summary>
public sealed record ReceiverSyntax(
    Span Span,
    bool IsBorrowed,
    TypeSyntax Incoming,
    TypeSyntax? Outgoing,
    TypeSyntax? WhenTrue,
    TypeSyntax? WhenFalse) : SyntaxNode(Span)
{
    /// <summary>The type after <c>throw:</c>.</summary>
    public TypeSyntax? Thrown { get; init; }
}
