using Gft.Compiler.Syntax;
using Gft.Compiler.Text;
using Gft.Compiler.Types;

namespace Gft.Compiler.Typing;

/// <summary><c>=</c>, <c>op=</c>, <c>++</c> and <c>:=:</c>, on any place.</summary>
internal sealed class Assignments(BodyTyper body)
{
    public Operand Swap(SwapExpression swap)
    {
        Place place = body.Places.Resolve(swap.Target);
        return Store(place, body.Expressions.Evaluate(swap.Value, Expected(place)), swap.Span, givesOld: true);
    }

    public void Assign(AssignmentStatement assignment)
    {
        Place place = body.Places.Resolve(assignment.Target);
        Operand Value() => body.Expressions.Evaluate(assignment.Value, Expected(place));
        Operand value = assignment.Operator switch
        {
            null => Value(),
            BinaryOperator.Coalesce => body.Conditions.Coalesce(Current(place), Value, assignment.Span, Expected(place)),
            BinaryOperator op => Combine(place, op, Value, assignment.Span),
        };
        Store(place, value, assignment.Span, givesOld: false);
    }

    public void Increment(IncrementStatement increment)
    {
        Place place = body.Places.Resolve(increment.Target);

        // Through subtraction, so that `d++` on a Dyn string fails rather than appends.
        bool viaSubtraction = increment.Operator == BinaryOperator.Add && (place.Type is DynType || place.Type == GftType.String);
        Operand value = Combine(place, viaSubtraction ? BinaryOperator.Subtract : increment.Operator, () => body.Values.Literal(viaSubtraction ? -1 : 1, increment.Span), increment.Span);
        Store(place, value, increment.Span, givesOld: false);
    }

    private static GftType? Expected(Place place) => place is ValuePlace variable ? variable.DeclaredType : place.Type is ErrorType ? null : place.Type;

    // The place's own temporary must outlive the operation that reads it.
    private Operand Current(Place place) => place is ValuePlace { Operand.IsTemporary: true } ? body.Flow.Failed(place.Span) : place.Read();

    private Operand Combine(Place place, BinaryOperator op, Func<Operand> evaluate, Span span)
    {
        Operand left = Current(place);
        GftType type = body.Moves.TypeOf(left);
        Operand right = evaluate();

        // As in C#, `b += 1` on a byte or a char narrows its result again.
        bool narrows = (type == GftType.Byte || type == GftType.Char) && (op.IsShift() || right.Constant is int || body.Moves.TypeOf(right) == type);
        Operand result = body.DotNet.NarrowAgain(body.Operators.Apply(left, op, right, span), type, right, op);
        return narrows && result.Variable.BaseType == GftType.Int ? result with { Variable = body.Values.CopyAs(result.Variable, type, span) } : result;
    }

    private static Operand Store(Place place, Operand value, Span operation, bool givesOld)
    {
        Operand old = place.Write(value, operation, givesOld);
        place.Release();
        return old;
    }
}
