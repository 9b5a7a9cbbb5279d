using Gft.Compiler.Diagnostics;
using Gft.Compiler.Gftil;
using Gft.Compiler.Interop.Overloads;
using Gft.Compiler.Syntax;
using Gft.Compiler.Text;
using Gft.Compiler.Types;
using Gft.Compiler.Typing.Declarations;
using Gft.Compiler.Typing.DotNet;
using Gft.Compiler.Typing.Relationships;

namespace Gft.Compiler.Typing;

/// <summary>Evaluates an expression into an operand, by handing each form to the collaborator that has its rule.</summary>
internal sealed class ExpressionTyper(BodyTyper body)
{
    private Flow Flow => body.Flow;

    /// <param name="expected">What the value is wanted as. It only guides lambdas, array literals and type arguments; the caller still converts.</param>
    public Operand Evaluate(Expression expression, GftType? expected = null) => expression switch
    {
        LiteralExpression literal => body.Values.Literal(ConstantValues.Of(literal), literal.Span),
        NameExpression or ThisExpression or MemberExpression or IndexExpression => body.Places.Resolve(expression).Finish(expected),
        CallExpression call => body.Calls.Call(call),
        BinaryExpression binary => body.Operators.Binary(binary, expected),
        UnaryExpression unary => body.Operators.Unary(unary, expected),
        NewExpression creation => body.Creation.New(creation, expected),
        UpdateExpression update => body.Creation.Update(update),
        NullExpression => body.Values.Null(expression.Span),
        VoidExpression => body.Values.Void(expression.Span),
        InterpolatedString text => new Concatenation(body).Interpolate(text),
        NewArrayExpression array => new ArrayCreation(body).New(array),
        ArrayLiteral array => new ArrayCreation(body).Literal(array, expected),
        SwapExpression swap => new Assignments(body).Swap(swap),
        AssertExpression assert => body.Assertions.Assert(assert),
        CastExpression cast => body.Assertions.Cast(cast),
        HoldExpression hold => Scoped(() => body.Assertions.Hold(hold.Subject, hold.Type, hold.Span), hold.Body, hold.Span, expected),
        LetExpression let => Scoped(() => Let(let), let.Body, let.Span, expected),
        IsExpression => body.Conditions.AsValue(expression),
        ConditionalExpression choice => Choose(choice, expected),
        LambdaExpression lambda => body.Lambdas.Translate(lambda, expected),
        OutArgument => Refuse(expression, "`out` is only for calling .NET methods"),
        LinksExpression links => new Navigation(body, links.Span).Instances(links),
        SuperExpression => Refuse(expression, "`super` can only call a method: `super.m(…)`"),
        _ => throw SyntaxTree.Unknown(expression),
    };

    /// <summary>Evaluates an expression for its effect alone.</summary>
    public void Discard(Expression expression)
    {
        Operand value = Evaluate(expression);
        if (Flow.LastInstruction is Constant unused && unused.Result == value.Variable && value.IsTemporary && value.Variable.IsUnrestricted)
        {
            Flow.Retract(Flow.Instructions.Count - 1);
        }

        body.Moves.Release(value);
    }

    /// <summary>Gives the value of one of two arms, which take their whole types and are joined.</summary>
    /// <param name="outer">The scope before the condition, which may have bound names.</param>
    public Operand Select(Fork fork, Scope outer, Span span, GftType? expected, Func<Operand> whenTrue, Func<Operand> whenFalse)
    {
        (Path Path, Operand Value, GftType Type) Arm(Path start, Func<Operand> evaluate)
        {
            Flow.Resume(start);
            Operand value = evaluate();
            return (Flow.Path, value, body.Moves.TypeOf(value));
        }

        (Path Path, Operand Value, GftType Type)[] arms = [Arm(fork.True, whenTrue), Arm(fork.False, whenFalse)];

        // An arm that uses a variable known to be null is never taken, and has no type, though no error is reported.
        ValueArgument Counted(int i) => arms[i].Type is ErrorType && arms[i].Path.Reach < arms[1 - i].Path.Reach
            ? new ValueArgument(arms[1 - i].Type)
            : new ValueArgument(arms[i].Type, arms[i].Value.Constant);
        GftType common = CommonType(Counted(0), Counted(1), expected, span);
        Variable result = Flow.NewVariable(null, common, span);
        List<Variable> differing = body.IsPrecise && common == GftType.Bool ? arms[0].Path.Context.Differences(arms[1].Path.Context) : [];
        body.Joins.Meet(outer, span, [.. arms.Select(arm => Flow.Along(arm.Path, () =>
        {
            GftType type = common.ObjectPart is null && common is not NullType ? common : arm.Type;
            body.Moves.MoveInto(result, body.Operands.TakeLast(arm.Value, type, new Need(span, "the other arm")), span);
            body.Decisions.Tie(result, arm.Value.Constant as bool?, differing);
        }))]);
        return new Operand(result, span);
    }

    /// <summary>The type that can hold both, or null. Values widen, but never silently become <c>Dyn</c>.</summary>
    public static GftType? Unify(GftType a, GftType b)
    {
        GftType joined = a.NonNull.WidensTo(b.NonNull) ? b : b.NonNull.WidensTo(a.NonNull) ? a : a.Join(b);
        joined = Interop.TupleNames.Common(joined, [a, b]);
        return joined is DynType && a is not DynType && b is not DynType ? null : a is NullableType || b is NullableType ? joined.OrNull() : joined;
    }

    private GftType CommonType(ValueArgument first, ValueArgument second, GftType? expected, Span span)
    {
        (GftType a, GftType b) = (first.Type, second.Type);
        GftType? own = Unify(a, b) ?? ClrConversions.Common(first, second);
        bool bothAreExpected = expected is { IsUnrestricted: true }
            && a.IsSubtypeOf(expected)
            && b.IsSubtypeOf(expected);
        if ((ClrConversions.Wanted(first, second, own, expected) ?? own ?? (bothAreExpected ? expected : null)) is { } common)
        {
            return common;
        }

        body.Report(Code.TypeMismatch, span, $"one arm is `{a}` and the other `{b}`", "cast one arm to `Dyn` to allow either");
        return GftType.Error;
    }

    private Operand Choose(ConditionalExpression choice, GftType? expected)
    {
        Scope outer = Flow.Scope;
        Fork fork = body.Conditions.Test(choice.Condition);
        return Select(fork, outer, choice.Span, expected, () => Evaluate(choice.WhenTrue, expected), () => Evaluate(choice.WhenFalse, expected));
    }

    private void Let(LetExpression let)
    {
        GftType type = body.Resolve(let.Type);
        body.Locals.Declare(let.Name, type, Evaluate(let.Initializer, type));
    }

    // The result takes the body's whole type before the scope ends.
    private Operand Scoped(Action open, Expression inner, Span span, GftType? expected)
    {
        Scope outer = Flow.Scope;
        open();
        Operand value = Evaluate(inner, expected);
        Variable result = body.Values.Snapshot(body.Operands.TakeLast(value, body.Moves.TypeOf(value), new Need(span, "the result")), span);
        Flow.Leave(outer, span);
        return new Operand(result, span);
    }

    private Operand Refuse(Expression expression, string message)
    {
        body.Report(Code.Misplaced, expression.Span, message);
        return Flow.Failed(expression.Span);
    }
}
