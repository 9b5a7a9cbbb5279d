using Gft.Compiler.Diagnostics;
using Gft.Compiler.Gftil;
using Gft.Compiler.Syntax;
using Gft.Compiler.Types;

namespace Gft.Compiler.Typing;

/// <summary><c>new T[n]</c> and <c>[a, b]</c>.</summary>
internal sealed class ArrayCreation(BodyTyper body)
{
    public Operand New(NewArrayExpression creation)
    {
        GftType element = body.Program.Types.ResolveStored(creation.ElementType, body.Names, "an array element");
        Variable length = body.Operands.TakeLast(body.Expressions.Evaluate(creation.Length), GftType.Int, new Need(creation.Span, "the length"));
        if (element is ErrorType)
        {
            return body.Flow.Failed(creation.Span);
        }

        if (element is not (PrimitiveType or NullableType or DynType or ClrType { IsValueType: true }))
        {
            body.Report(
                Code.MayBeNull, creation.Span, $"a new array has nothing to put in elements of type `{element}`",
                $"start from nulls with `new {element.OrNull()}[…]`, or list the elements: `[a, b]`");
            return body.Flow.Failed(creation.Span);
        }

        ArrayType type = new(element);
        return body.Flow.Compute(type, creation.Span, result => new NewArray(creation.Span, result, type, length));
    }

    public Operand Literal(ArrayLiteral literal, GftType? expected)
    {
        GftType? wanted = expected is ErrorType ? expected : (expected?.NonNull as ArrayType)?.Element;
        List<Operand> operands = [.. literal.Elements.Select(element => body.Expressions.Evaluate(element, wanted))];
        GftType element = wanted ?? Infer(operands, literal, expected is DynType);
        List<Variable> values = [.. operands.Select(operand => body.Operands.Take(operand, element, new Need(literal.Span, "the array")))];
        ArrayType type = new(element);
        Operand array = element is ErrorType ? body.Flow.Failed(literal.Span) : body.Flow.Compute(type, literal.Span, result => new ArrayOf(literal.Span, result, type, values));
        body.Moves.Consume(values);
        body.Moves.Release(operands);
        return array;
    }

    private GftType Infer(List<Operand> operands, ArrayLiteral literal, bool isForDyn)
    {
        GftType? common = operands.Count == 0 ? null : body.Moves.TypeOf(operands[0]);
        foreach (Operand operand in operands.Skip(1))
        {
            common = common is null ? null : ExpressionTyper.Unify(common, body.Moves.TypeOf(operand));
        }

        // An array that only Dyn code sees must not hold permissions that it could never use.
        if (isForDyn && common is not PrimitiveType)
        {
            return GftType.Dyn;
        }

        if (common is null or NullType)
        {
            body.Report(Code.TypeMismatch, literal.Span, "the elements do not show what type this array has", "write the type, as in `Dyn[] items = […];`");
            return GftType.Error;
        }

        return body.Program.Instantiations.Fits(common, literal.Span) ? TypeInference.Storable(common) : GftType.Error;
    }
}
