using Gft.Compiler.Gftil;
using Gft.Compiler.Syntax;
using Gft.Compiler.Text;
using Gft.Compiler.Types;

namespace Gft.Compiler.Typing;

/// <summary>Types a condition into a true exit and a false exit, each with its own types and pattern variables.</summary>
internal sealed class Conditions(BodyTyper body)
{
    private Flow Flow => body.Flow;

    /// <summary>Whether the expression teaches something on its exits, and so is always translated as branches.</summary>
    public static bool Branches(Expression expression) => expression switch
    {
        IsExpression or BinaryExpression { Operator: BinaryOperator.AndAlso or BinaryOperator.OrElse } => true,
        BinaryExpression { Operator: BinaryOperator.Equal or BinaryOperator.NotEqual } comparison => comparison.Left is NullExpression || comparison.Right is NullExpression,
        UnaryExpression { Operator: UnaryOperator.Not } negation => Branches(negation.Operand),
        _ => false,
    };

    public Fork Test(Expression condition)
    {
        switch (condition)
        {
            case UnaryExpression { Operator: UnaryOperator.Not } negation:
                return Test(negation.Operand).Negated;
            case BinaryExpression { Operator: BinaryOperator.AndAlso } both:
                return Both(both, negated: false);
            case BinaryExpression { Operator: BinaryOperator.OrElse } either:
                return Both(either, negated: true).Negated;
            case IsExpression test:
                return body.Patterns.Is(test.Subject, test.Pattern, test.Span);
            case BinaryExpression comparison when Branches(comparison):
                Expression subject = comparison.Right is NullExpression ? comparison.Left : comparison.Right;
                Fork isNull = body.Patterns.Is(subject, new NullPattern(comparison.Span), comparison.Span);
                return comparison.Operator == BinaryOperator.Equal ? isNull : isNull.Negated;
            case BinaryExpression { Operator: BinaryOperator.Or } when new UnionTests(body).Find(condition) is { } test:
                return Test(test);
            default:
                return Test(body.Expressions.Evaluate(condition, GftType.Bool));
        }
    }

    /// <summary>Branches on a <c>bool</c> or <c>Dyn</c> value, and releases it.</summary>
    public Fork Test(Operand value)
    {
        Variable tested = body.Operands.TakeLast(value, GftType.Bool, new Need(value.Span, "a condition"));
        if (body.IsPrecise && value.Constant is bool known)
        {
            Fork certain = new(Flow.Path, Flow.Detached(Reach.Impossible));
            return known ? certain : certain.Negated;
        }

        Fork fork = body.Decisions.Apply(tested, Flow.Branch((whenTrue, whenFalse) => new Branch(value.Span, tested, whenTrue, whenFalse)), value.Span);
        return Each(body.DotNet.NullFacts.Apply(tested, fork, value.Span), () => body.Moves.Release(value with { Variable = tested }));
    }

    /// <summary>Used as a value, a condition's exits meet.</summary>
    public Operand AsValue(Expression condition)
    {
        (Scope outer, Span span) = (Flow.Scope, condition.Span);
        return body.Expressions.Select(Test(condition), outer, span, null, () => body.Values.Literal(true, span), () => body.Values.Literal(false, span));
    }

    /// <summary><c>a ?? b</c>.</summary>
    public Operand Coalesce(Operand left, Func<Operand> right, Span span, GftType? expected)
    {
        Operand Otherwise()
        {
            body.Moves.Release(left);
            return right();
        }

        Scope outer = Flow.Scope;
        return body.Expressions.Select(body.Patterns.TestNull(left, span).Negated, outer, span, expected, () => left, Otherwise);
    }

    public Fork Each(Fork fork, Action step) => new(Flow.Along(fork.True, step), Flow.Along(fork.False, step));

    // `a || b` is `!(!a && !b)`.
    private Fork Both(BinaryExpression pair, bool negated)
    {
        Fork Side(Expression side) => negated ? Test(side).Negated : Test(side);
        Scope outer = Flow.Scope;
        Fork left = Side(pair.Left);
        Flow.Resume(left.True);
        Fork right = Side(pair.Right);
        body.Joins.Meet(outer, pair.Span, left.False, right.False);
        return new Fork(right.True, Flow.Path);
    }
}
