using Gft.Compiler.Diagnostics;
using Gft.Compiler.Gftil;
using Gft.Compiler.Syntax;
using Gft.Compiler.Text;
using Gft.Compiler.Types;
using Gft.Compiler.Typing.Relationships;

namespace Gft.Compiler.Typing;

/// <summary>One <c>foreach</c>, as an ordinary loop over a hidden index or enumerator.</summary>
internal sealed class Foreach(BodyTyper body, ForeachStatement syntax)
{
    public const string ReadOnlyBecause = "it is the variable of a `foreach`";

    private readonly Span _span = syntax.Collection.Span;

    public ForeachStatement Syntax => syntax;

    private Flow Flow => body.Flow;

    public void Translate()
    {
        Place source = body.Places.Resolve(syntax.Collection);
        if (source.HoldsStruct && body.DotNet.Foreach(source, this))
        {
            return;
        }

        bool isWritable = source.CanLend || source.Type.ObjectPart is not { Permission.CanWrite: false };
        Operand collection = source.Finish();
        switch (body.Moves.TypeOf(collection))
        {
            case ArrayType array:
                OverArray(body.Values.Snapshot(body.Values.Narrowed(collection), _span), array.Element);
                return;
            case SetType set:
                new Sets(body, _span).Foreach(collection, set, this);
                return;
            case DynType:
                OverDyn(collection.Variable);
                return;
            case NullableType or NullType:
                body.Mismatches.ReportNullable(collection, "`foreach` needs a collection");
                break;
            case var type when type.NamedClass is { } @class && IndexedWalk.Takes(@class):
                new IndexedWalk(body, this).Translate(collection, @class, isWritable);
                return;
            case var type and not ErrorType:
                if (type.IsUnrestricted && body.DotNet.Foreach(new ValuePlace(body, collection), this))
                {
                    return;
                }

                body.Report(Code.TypeMismatch, _span, $"`foreach` needs a collection, but this is `{type}`", "a class is one if it has the methods `count()` and `view(int)`");
                break;
        }

        body.Moves.Release(collection);
        Run(() => body.Conditions.Test(Flow.Failed(_span)), () => body.Places.Failed(_span), () => { });
    }

    /// <summary>The loop itself, given how to test for another element, where that is, and how to move on.</summary>
    public void Run(Func<Fork> hasNext, Func<Place> element, Action advance) => body.Loops.Run(
        syntax.Span,
        hasNext,
        () =>
        {
            Scope outer = Flow.EnterBlock(syntax.Span.End);
            Bind(element());
            body.Statements.Nested(syntax.Body);
            Flow.Leave(outer, syntax.Span.LastCharacter);
        },
        advance);

    /// <summary>The loop over the positions from 0. The length is taken again for each.</summary>
    public void CountUp(Func<Operand> length, Func<Variable, Place> element)
    {
        Variable index = body.Values.Literal(0, _span).Variable;
        Run(
            () => body.Conditions.Test(body.Operators.Apply(new Operand(index, _span), BinaryOperator.Less, length(), _span)),
            () => element(index),
            () => Flow.Emit(new Binary(_span, index, index, BinaryOperator.Add, body.Values.Literal(1, _span).Variable, GftType.Int)));
    }

    private void Bind(Place element)
    {
        GftType? written = syntax.Type is null ? null : body.Resolve(syntax.Type);
        if (!element.CanLend || (written is not null && !Invocations.MustLend(element, new Parameter("", written, written, _span))))
        {
            body.Locals.Declare(syntax.Name, written, element.Finish(), ReadOnlyBecause);
            return;
        }

        Operand lent = element.Open(syntax.Name);
        body.Locals.Add(syntax.Name, new Local(lent.Variable, null) { ReadOnlyBecause = ReadOnlyBecause });
        if (written is not null && !element.Type.IsSubtypeOf(written))
        {
            body.Mismatches.Report(lent, written, new Need(_span, "the loop"));
        }
    }

    private void OverArray(Variable array, GftType elementType) => CountUp(
        () => Flow.Compute(GftType.Int, _span, result => new ArrayLength(_span, result, array)),
        index => new ElementPlace(body, _span, new ElementLocation(array, index, elementType)));

    private void OverDyn(Variable collection)
    {
        Operand RunningCode(Func<Variable, Instruction> step)
        {
            Operand result = Flow.Compute(GftType.Dyn, _span, step);
            Flow.Demote(new Cause(CauseKind.DemotedByCall, _span), "`foreach` over `Dyn`");
            return result;
        }

        Variable enumerator = RunningCode(result => new DynamicEnumerate(_span, result, collection)).Variable;
        Run(
            () => body.Conditions.Test(RunningCode(result => new DynamicAdvance(_span, result, enumerator))),
            () => new ValuePlace(body, Flow.Compute(GftType.Dyn, _span, result => new DynamicCurrent(_span, result, enumerator))),
            () => { });
    }
}
