using Antlr4.Runtime;
using Gft.Compiler.Text;
using static Gft.Compiler.Syntax.Parsing.GftParser;

namespace Gft.Compiler.Syntax.Building;

/// <summary>Groups a flat chain of operands and operators by C#'s precedence.</summary>
internal sealed class OperatorChain(OperationContext chain, ExpressionBuilder expressions, TypeBuilder types, SyntaxErrors errors)
{
    private const int Relational = 8;

    private int _next;

    /// <summary>The operator with this spelling. One that is unknown is reported.</summary>
    public static BinaryOperator Operator(Span span, SyntaxErrors errors)
    {
        ReadOnlySpan<char> text = span.Source.Text.AsSpan(span.Start, span.End - span.Start);
        for (BinaryOperator candidate = 0; candidate <= BinaryOperator.Coalesce; candidate++)
        {
            if (text.SequenceEqual(candidate.Spelling()))
            {
                return candidate;
            }
        }

        if (text is not ("»" or "≫"))
        {
            errors.ReportIfIntact(span, "this is not an operator", "the shifts are `<<`, `>>` and `>>>`");
        }

        return BinaryOperator.ShiftRight;
    }

    /// <summary>Builds the operands that follow, for as long as their operators bind at least as tightly as <paramref name="weakest"/>.</summary>
    public Expression Build(int weakest = 0)
    {
        OperandContext first = (OperandContext)chain.GetChild(_next++);
        Expression left = expressions.Operand(first);
        while (_next < chain.ChildCount)
        {
            if (chain.GetChild(_next) is BinaryOperatorContext written)
            {
                BinaryOperator op = Operator(written.Span(), errors);
                int precedence = Precedence(op);
                if (precedence < weakest)
                {
                    break;
                }

                _next++;
                Expression right = Build(op == BinaryOperator.Coalesce ? precedence : precedence + 1);
                left = new BinaryExpression(first.Through((ParserRuleContext)chain.GetChild(_next - 1)), left, op, right);
            }
            else if (chain.GetChild(_next + 1) is PatternContext pattern && Relational >= weakest)
            {
                _next += 2;
                left = new IsExpression(first.Through(pattern), left, types.Pattern(pattern));
            }
            else
            {
                break;
            }
        }

        return left;
    }

    private static int Precedence(BinaryOperator op) => op switch
    {
        BinaryOperator.Coalesce => 1,
        BinaryOperator.OrElse => 2,
        BinaryOperator.AndAlso => 3,
        BinaryOperator.Or => 4,
        BinaryOperator.Xor => 5,
        BinaryOperator.And => 6,
        _ when op.IsEquality() => 7,
        _ when op.IsComparison() => Relational,
        _ when op.IsShift() => 9,
        BinaryOperator.Add or BinaryOperator.Subtract => 10,
        _ => 11,
    };
}
