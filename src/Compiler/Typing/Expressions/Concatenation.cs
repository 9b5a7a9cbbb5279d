using Gft.Compiler.Gftil;
using Gft.Compiler.Syntax;
using Gft.Compiler.Text;
using Gft.Compiler.Types;

namespace Gft.Compiler.Typing;

/// <summary>String <c>+</c> and interpolation. They use no permission and demote nothing.</summary>
internal sealed class Concatenation(BodyTyper body)
{
    private const int MostParts = 16;

    public Operand Interpolate(InterpolatedString text)
    {
        Operand? result = null;
        foreach (InterpolationPart part in text.Parts)
        {
            Operand value = body.Expressions.Evaluate(part.Value);
            result = Append(result, value, new TextPart(value.Variable, part.Alignment, part.Format), text.Span);
        }

        return result ?? body.Values.Literal("", text.Span);
    }

    public Operand Append(Operand? left, Operand right, TextPart part, Span span)
    {
        IReadOnlyList<TextPart> start = left is { } operand ? Reopen(operand) ?? [new TextPart(operand.Variable)] : [];
        Operand result = body.Flow.Compute(GftType.String, span, variable => new Concat(span, variable, [.. start, part]));
        body.Moves.Release(left is { } first ? [first, right] : [right]);
        return result;
    }

    // A chain becomes one step, as long as nothing between its links could change how an earlier part reads.
    private IReadOnlyList<TextPart>? Reopen(Operand left)
    {
        IReadOnlyList<Instruction> steps = body.Flow.Instructions;
        int at = steps.Count - 1;
        while (at >= 0 && steps[at] is Constant or Read { MayThrow: false, Result.IsUnrestricted: true })
        {
            at--;
        }

        if (!left.IsTemporary || at < 0 || steps[at] is not Concat { Parts.Count: < MostParts } earlier || earlier.Result != left.Variable)
        {
            return null;
        }

        body.Flow.Retract(at);
        return earlier.Parts;
    }
}
