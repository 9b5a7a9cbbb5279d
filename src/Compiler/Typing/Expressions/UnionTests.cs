using Gft.Compiler.Syntax;
using Gft.Compiler.Text;
using Gft.Compiler.Types;
using Gft.Compiler.Typing.Declarations;

namespace Gft.Compiler.Typing;

/// <summary>Tells <c>x is A | B</c>, a test for two states, from the operator <c>|</c> on a test and a value. Only names can.</summary>
internal sealed class UnionTests(BodyTyper body)
{
    /// <summary>Null if the expression is no such test.</summary>
    public IsExpression? Find(Expression expression)
    {
        List<NamedTypeSyntax> others = [];
        Expression rest = expression;
        while (rest is BinaryExpression { Operator: BinaryOperator.Or } either && AsState(either.Right) is { } state)
        {
            others.Insert(0, state);
            rest = either.Left;
        }

        if (others.Count == 0 || rest is not IsExpression { Pattern: TypePattern { Binding: null } first } test)
        {
            return null;
        }

        Span span = first.Span.To(expression.Span);
        UnionTypeSyntax union = new(span, first.Type, others);
        return test with { Span = expression.Span, Pattern = new TypePattern(span, union, null) };
    }

    private NamedTypeSyntax? AsState(Expression expression)
    {
        if (Constants.Parts(expression) is not { } parts || IsValue(parts))
        {
            return null;
        }

        IReadOnlyList<TypeSyntax> arguments = expression switch
        {
            NameExpression name => name.TypeArguments,
            MemberExpression member => member.TypeArguments,
            _ => [],
        };
        bool isState = body.Program.Names.FindTemplate(parts, body.Names.File) is { Kind: ClassKind.State };
        return isState ? new NamedTypeSyntax(expression.Span, parts, arguments) : null;
    }

    private bool IsValue(List<Identifier> parts) =>
        body.Locals.Find(parts[0].Text) is not null
        || body.Places.IsImplicitMember(parts[0].Text)
        || body.Program.Names.FindGlobal(parts, body.Names.File, isType: false) is not null;
}
