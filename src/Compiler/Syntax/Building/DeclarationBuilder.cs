using Gft.Compiler.Syntax.Lexing;
using Gft.Compiler.Syntax.Parsing;
using static Gft.Compiler.Syntax.Parsing.GftParser;

namespace Gft.Compiler.Syntax.Building;

/// <summary>Builds declarations, wherever they stand.</summary>
internal sealed class DeclarationBuilder(SyntaxErrors errors, Documentation documentation, TypeBuilder types, StatementBuilder statements)
{
    public Declaration Declaration(DeclarationContext declaration)
    {
        Declaration built = declaration.GetChild(declaration.ChildCount - 1) switch
        {
            ClassDeclarationContext type => Class(declaration, type),
            RelationshipContext relationship => Relationship(declaration, relationship),
            ConstantContext constant => new ConstDeclaration(
                declaration.Span(), Read(declaration, "a constant"), types.Type(constant.type()), constant.name().Identifier(), Checked(statements.Expressions.Expression(constant.expression()))),
            _ => Member(declaration, declaration.member()),
        };
        return documentation.Above(declaration.First()) is { } text ? built with { Documentation = text } : built;
    }

    private Modifiers Read(DeclarationContext declaration, string kind, Modifiers allowed = Modifiers.None) => ModifierRules.Read(declaration, kind, allowed, errors);

    private T Checked<T>(T body)
        where T : SyntaxNode
    {
        DepthLimit.Check(errors, body);
        return body;
    }

    private ClassDeclaration Class(DeclarationContext declaration, ClassDeclarationContext type)
    {
        bool isInterface = type.Start.Type == INTERFACE;
        const Modifiers OfClasses = Modifiers.Abstract | Modifiers.Fixed | Modifiers.Transient | Modifiers.Protected;
        Modifiers modifiers = isInterface ? Read(declaration, "an interface") : Read(declaration, "a class", OfClasses);
        (List<FieldDeclaration> fields, List<MethodDeclaration> methods) = Members(type.members());
        NamedTypeSyntax[] bases = type.Map<NamedTypeContext, NamedTypeSyntax>(types.Named);
        return new(declaration.Span(), modifiers, type.name().Identifier(), isInterface, type.typeParameters()?.Identifiers() ?? [], bases, fields, methods);
    }

    private RelationshipDeclaration Relationship(DeclarationContext declaration, RelationshipContext relationship)
    {
        (List<FieldDeclaration> fields, List<MethodDeclaration> methods) = Members(relationship.members());
        return new(
            declaration.Span(),
            Read(declaration, "a relationship"),
            relationship.name().Identifier(),
            relationship.namedType() is { } parent ? types.Named(parent) : null,
            End(relationship.relationshipEnd(0)),
            End(relationship.relationshipEnd(1)),
            fields,
            methods);
    }

    private RelationshipEndSyntax End(RelationshipEndContext end)
    {
        int? bound = null;
        if (end.NUMBER()?.Token() is { } number)
        {
            bound = new NumberLiterals(errors).Value(number) is int value and > 0 ? value : null;
            if (bound is null)
            {
                errors.ReportIfIntact(number.Span, $"a bound must be a whole number from 1 to {int.MaxValue}");
            }
        }

        return new(end.Span(), end.ONE() is not null, bound, types.Named(end.namedType()));
    }

    private (List<FieldDeclaration> Fields, List<MethodDeclaration> Methods) Members(MembersContext? members)
    {
        (List<FieldDeclaration> fields, List<MethodDeclaration> methods) = ([], []);
        foreach (Declaration member in members.Map<BuiltItem, Declaration>(item => (Declaration)item.Node))
        {
            switch (member)
            {
                case FieldDeclaration field:
                    fields.Add(field);
                    break;
                case MethodDeclaration method:
                    methods.Add(method);
                    break;
                case { Name.Text: not "" }:
                    errors.ReportIfIntact(member.Name.Span, $"`{member.Name.Text}` cannot be declared inside a class", "only fields and methods can; move it to the top level");
                    break;
            }
        }

        return (fields, methods);
    }

    private Declaration Member(DeclarationContext declaration, MemberContext member)
    {
        bool isInClass = declaration.Parent is MembersContext;
        (TypeSyntax type, Identifier name) = (types.Type(member.type()), member.name().Identifier());
        if (member.method() is not { } method)
        {
            Expression? initializer = member.expression() is { } value ? Checked(statements.Expressions.Expression(value)) : null;
            return new FieldDeclaration(declaration.Span(), isInClass ? Read(declaration, "a field") : Modifiers.None, type, name, initializer);
        }

        if (!isInClass && method.receiver() is { } misplaced)
        {
            errors.ReportIfIntact(misplaced.Span(), "a function has no receiver", "move it into a class, or write the change on a parameter: `Before >> After name`");
        }

        return new MethodDeclaration(
            declaration.Span(),
            isInClass ? Read(declaration, "a method", Modifiers.Abstract | Modifiers.Stable) : Read(declaration, "a function", Modifiers.Stable),
            type,
            name,
            method.typeParameters()?.Identifiers() ?? [],
            types.Parameters(method.parameters()),
            isInClass && method.receiver() is { } receiver ? types.Receiver(receiver) : null,
            method.block() is { } body && body.Span().End > body.Span().Start ? Checked(statements.Block(body)) : null);
    }
}
