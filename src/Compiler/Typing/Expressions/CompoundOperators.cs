using Gft.Compiler.Syntax;
using Gft.Compiler.Text;
using Gft.Compiler.Types;

namespace Gft.Compiler.Typing;

/// <summary>The value that <c>x op= y</c>, <c>x++</c> or <c>x--</c> stores. As in C#, it is narrowed to the type of <c>x</c> again.</summary>
internal sealed class CompoundOperators(BodyTyper body)
{
    public Operand Combine(Operand current, BinaryOperator op, Func<Operand> evaluate, Span span)
    {
        GftType type = body.Moves.TypeOf(current);
        Operand right = evaluate();
        bool narrows = (type == GftType.Byte || type == GftType.Char) && (op.IsShift() || right.Constant is int || body.Moves.TypeOf(right) == type);
        Operand result = body.DotNet.NarrowAgain(body.Operators.Apply(current, op, right, span), type, right, op);
        return narrows && result.Variable.BaseType == GftType.Int ? result with { Variable = body.Values.CopyAs(result.Variable, type, span) } : result;
    }

    public Operand Step(Operand current, BinaryOperator op, Span span)
    {
        // Through subtraction, so that `d++` on a Dyn string fails rather than appends.
        GftType type = body.Moves.TypeOf(current);
        bool viaSubtraction = op == BinaryOperator.Add && (type is DynType || type == GftType.String);
        return Combine(current, viaSubtraction ? BinaryOperator.Subtract : op, () => body.Values.Literal(viaSubtraction ? -1 : 1, span), span);
    }
}
