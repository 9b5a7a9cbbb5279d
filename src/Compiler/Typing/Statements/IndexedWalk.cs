using Gft.Compiler.Diagnostics;
using Gft.Compiler.Gftil;
using Gft.Compiler.Syntax;
using Gft.Compiler.Text;
using Gft.Compiler.Types;
using Gft.Compiler.Typing.Libraries;

namespace Gft.Compiler.Typing;

/// <summary>A <c>foreach</c> over a class that has <c>count()</c> and <c>view(int)</c>, or over the list inside a standard collection.</summary>
internal sealed class IndexedWalk(BodyTyper body, Foreach loop)
{
    private const string CountName = "count";
    private const string ViewName = StandardCollection.ViewName;

    private readonly Span _span = loop.Syntax.Collection.Span;

    private Flow Flow => body.Flow;

    public static bool Takes(ClassSymbol @class) => IsIndexed(@class) || @class.FindMethod(StandardAdditions.WalkedName) is not null;

    /// <param name="isWritable">False if the collection was reached through a reference that may only read.</param>
    public void Translate(Operand collection, ClassSymbol @class, bool isWritable)
    {
        Scope outer = Flow.Scope;
        StandardCollection? stack = null;
        if (!IsIndexed(@class) && @class.FindMethod(StandardAdditions.WalkedName) is { } walked)
        {
            body.Work.NeedsPrecision = true;
            stack = StandardCollection.Declaring(body, walked) is { IsStack: true } standard ? standard : null;
            collection = body.Invocations.Invoke(walked, [new ValuePlace(body, collection)], _span, @class);
        }

        Operand kept = Keep(collection);
        Operand Count() => body.Calls.CallEvaluated(kept, new Identifier(_span, CountName), []);

        void Walk(StandardCollection? lender)
        {
            Place Element(Variable index) => lender is null
                ? new ValuePlace(body, View(kept, index))
                : new ListElementPlace(body, lender, kept, index, () => View(kept, index)) { WhyNotLent = WhyNotLent(lender, isWritable) };

            if (stack is null)
            {
                loop.CountUp(Count, Element);
            }
            else
            {
                CountDown(stack, Count, Element);
            }
        }

        StandardCollection? list = Lender(kept);
        bool mayLend = list is not null && (loop.Syntax.Type is not null || NeedsLoan(() => Walk(list), () => Walk(null)));
        Walk(mayLend ? list : null);
        Flow.Leave(outer, loop.Syntax.Span.LastCharacter);
    }

    private static bool IsIndexed(ClassSymbol @class) =>
        @class.FindMethod(CountName) is { IsPrivate: false, Signature.Arity: 0 }
        && @class.FindMethod(ViewName) is { IsPrivate: false, Signature.Arity: 1 };

    private static string? WhyNotLent(StandardCollection list, bool isWritable)
    {
        if (!isWritable)
        {
            return "the collection can only be read here";
        }

        return list.IsReplaced(ViewName) ? $"a subclass of the list overrides `{ViewName}`, which a loan would bypass" : null;
    }

    // A local that no program can name keeps the collection for the whole loop. An object variable stands for itself.
    private Operand Keep(Operand collection)
    {
        Variable kept = collection is { IsTemporary: false, Variable.IsUnrestricted: false }
            ? collection.Variable
            : body.Locals.Declare(new Identifier(_span, $"the collection at {_span.Start}"), null, collection);
        Flow.Pin(kept, "this loop is walking it");
        return new Operand(kept, _span);
    }

    private Operand View(Operand list, Variable index) =>
        body.Calls.CallEvaluated(list, new Identifier(_span, ViewName), [new Operand(index, _span)]);

    // The standard list, if it owns its elements.
    private StandardCollection? Lender(Operand list)
    {
        MethodSymbol? view = body.Moves.TypeOf(list).NamedClass?.FindMethod(ViewName);
        StandardCollection? standard = StandardCollection.Declaring(body, view);
        bool ownsElements = body.Program.Rules == Rules.Practical && standard?.Element.ObjectPart is { Access: Access.Full };
        return ownsElements ? standard : null;
    }

    // A body may read the list, which a loan would make fail. So `var` is a loan only if that mends an error.
    private bool NeedsLoan(Action lending, Action viewing)
    {
        if (!body.IsPrecise)
        {
            return false;
        }

        if (!body.Work.LendingLoops.TryGetValue(loop.Syntax.Span, out bool needsLoan))
        {
            // The loops inside are decided in the first trial, where no error about this variable hides their own.
            HashSet<Span> despiteLoan = ErrorsOf(lending);
            needsLoan = !ErrorsOf(viewing).IsSubsetOf(despiteLoan);
            body.Work.LendingLoops[loop.Syntax.Span] = needsLoan;
        }

        return needsLoan;
    }

    private HashSet<Span> ErrorsOf(Action walk) => body.Returns.Trial(() =>
    {
        walk();
        return body.Program.Diagnostics.Items.Where(item => item.Severity == Severity.Error).Select(error => error.Span).ToHashSet();
    });

    private void CountDown(StandardCollection stack, Func<Operand> count, Func<Variable, Place> element)
    {
        Operand index = new(body.Values.Literal(int.MaxValue, _span).Variable, _span);
        Fork Descend()
        {
            Operand next = stack.CallFunction("below", _span, index, count());
            Flow.Emit(new Copy(_span, index.Variable, next.Variable, GftType.Int, GftType.Int));
            return body.Conditions.Test(body.Operators.Apply(index, BinaryOperator.GreaterOrEqual, body.Values.Literal(0, _span), _span));
        }

        loop.Run(Descend, () => element(index.Variable), () => { });
    }
}
