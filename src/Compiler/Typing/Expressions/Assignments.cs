using Gft.Compiler.Syntax;
using Gft.Compiler.Text;
using Gft.Compiler.Types;
using Gft.Compiler.Typing.DotNet;

namespace Gft.Compiler.Typing;

/// <summary><c>=</c>, <c>op=</c>, <c>++</c> and <c>:=:</c>, on any place.</summary>
internal sealed class Assignments(BodyTyper body)
{
    public Operand Swap(SwapExpression swap)
    {
        Place place = body.Places.Resolve(swap.Target);
        place.Anchor();
        return Store(place, body.Expressions.Evaluate(swap.Value, Expected(place)), swap.Span, givesOld: true);
    }

    public void Assign(AssignmentStatement assignment)
    {
        Place place = body.Places.Resolve(assignment.Target);
        place.Anchor();
        Operand Value() => body.Expressions.Evaluate(assignment.Value, Expected(place));
        Operand Old() => assignment.Target is NameExpression name ? body.Places.ValueNow(name, Current(place)) : Current(place);
        if (assignment.Operator == BinaryOperator.Coalesce && MayRunSetter(place))
        {
            AssignIfNull(place, Value, assignment.Span);
            return;
        }

        Operand value = assignment.Operator switch
        {
            null => Value(),
            BinaryOperator.Coalesce => body.Conditions.Coalesce(Current(place), Value, assignment.Span, Expected(place)),
            BinaryOperator op => new CompoundOperators(body).Combine(Old(), op, Value, assignment.Span),
        };
        Store(place, value, assignment.Span, givesOld: false);
    }

    public void Increment(IncrementStatement increment)
    {
        Place place = body.Places.Resolve(increment.Target);
        Operand value = new CompoundOperators(body).Step(Current(place), increment.Operator, increment.Span);
        Store(place, value, increment.Span, givesOld: false);
    }

    private static GftType? Expected(Place place) => place switch
    {
        ValuePlace variable => variable.DeclaredType,
        FieldPlace { Moved.Field: var field } => field.Type,
        _ => place.Type is ErrorType ? null : place.Type,
    };

    // The place's own temporary must outlive the operation that reads it.
    private Operand Current(Place place) => place is ValuePlace { Operand.IsTemporary: true } ? body.Flow.Failed(place.Span) : place.Read();

    private static bool MayRunSetter(Place place) => place is ClrPlace || (place.Type is DynType && !place.IsStorage);

    // Storing a value back where it came from would show, by running the setter.
    private void AssignIfNull(Place place, Func<Operand> evaluate, Span span)
    {
        Scope outer = body.Flow.Scope;
        Fork isNull = body.Patterns.TestNull(Current(place), span);
        Path assigned = body.Flow.Along(isNull.True, () => place.Write(evaluate(), span, givesOld: false));
        body.Joins.Meet(outer, span, assigned, isNull.False);
        place.Release();
    }

    private static Operand Store(Place place, Operand value, Span operation, bool givesOld)
    {
        Operand old = place.Write(value, operation, givesOld);
        place.Release();
        return old;
    }
}
