using Gft.Compiler.Diagnostics;
using Gft.Compiler.Gftil;
using Gft.Compiler.Syntax;
using Gft.Compiler.Text;
using Gft.Compiler.Types;

namespace Gft.Compiler.Typing;

/// <summary>Loops: the head is joined with the back edges, and the loop typed again, until the head stops changing.</summary>
internal sealed class Loops(BodyTyper body)
{
    // Each pass over an outer loop types its inner loops afresh, which is exponential in the nesting.
    // After this many visits a loop starts from where its head ended last time instead.
    private const int FreshVisits = 16;

    private Flow Flow => body.Flow;

    public void For(LoopStatement loop)
    {
        Scope outer = Flow.Scope;
        Flow.Scope = outer with { End = loop.Span.End };
        body.Statements.TranslateAll(loop.Initializers);
        Run(
            loop.Span,
            () => loop.Condition is null or LiteralExpression { Value: true } ? new Fork(Flow.Path, Flow.Detached(Reach.Unreachable)) : body.Conditions.Test(loop.Condition),
            () => body.Statements.Nested(loop.Body),
            () => body.Statements.TranslateAll(loop.Steps));
        Flow.Leave(outer, loop.Span.LastCharacter);
    }

    /// <summary>Each of the three parts may be run several times; only the last run is kept.</summary>
    public void Run(Span span, Func<Fork> test, Action round, Action step)
    {
        Path entry = Flow.Path;
        Span header = span.FirstWord;
        Cause cause = new(CauseKind.Looped, header);
        if (entry.Scope.LoopDepth == Limits.LoopNesting)
        {
            Flow.GiveUp(header, $"loops can nest at most {Limits.LoopNesting} deep", "move the inner part into a function");
            return;
        }

        VariableMap<Binding> head = Seeded(span, entry.Context, cause);
        (int, int) mark = body.Output.Mark;
        int firstInside = Flow.VariableCount;
        for (int passes = 1; ; passes++)
        {
            Block start = Flow.NewBlock();
            Flow.Path = new Path(start, head, entry.Reach, entry.Scope with { LoopDepth = entry.Scope.LoopDepth + 1 });
            List<Path> exits = Pass(entry.Scope, header, test, round, step);
            Path back = Flow.Path;
            bool isTaken = back.Reach == entry.Reach && back.Reach != Reach.Unreachable;
            VariableMap<Binding> joined = isTaken ? Joins.Join(head, back.Context, cause) : head;

            // Each pass makes its own variables, so one that an error has poisoned would change the head for ever.
            joined = joined.Differences(head).Where(variable => variable.Id >= firstInside).Aggregate(joined, (context, variable) => context.Remove(variable));
            bool isSettled = joined.Differences(head).Count == 0;
            if (!isSettled && passes == Limits.LoopPasses)
            {
                Flow.GiveUp(header, $"the types of this loop's variables still change after {Limits.LoopPasses} rounds", "`assert` the types that they end up with before the loop");
            }

            if (isSettled || body.Output.IsPastLimit)
            {
                body.Output.LoopHeads[(span, body.Output.IsTrial)] = (History(span).Visits + 1, head);
                foreach (Path edge in isTaken ? [entry, back] : new[] { entry })
                {
                    Flow.Along(edge, () => body.Joins.Enter(edge, start, head, header));
                }

                body.Joins.Meet(entry.Scope, header, exits);
                return;
            }

            head = joined;
            body.Output.Withdraw(mark);
            Flow.Path = entry;
        }
    }

    /// <summary><c>break</c> or <c>continue</c>.</summary>
    public void Jump(Statement jump)
    {
        Scope here = Flow.Scope;
        if (here.Loop is not { } loop)
        {
            string keyword = jump is BreakStatement ? "break" : "continue";
            body.Report(Code.Misplaced, jump.Span, here.FinallyDepth > 0 ? $"`{keyword}` cannot leave a `finally` block" : $"`{keyword}` is not inside a loop");
            return;
        }

        Flow.Leave(jump is BreakStatement ? loop.Outside : loop.Inside, jump.Span);
        (jump is BreakStatement ? loop.Breaks : loop.Continues).Add(Flow.Path);
        Flow.Scope = here;
        Flow.Path = Flow.Detached(Reach.Unreachable);
    }

    // Ends on the back edge, and gives the ways out.
    private List<Path> Pass(Scope outside, Span header, Func<Fork> test, Action round, Action step)
    {
        Fork fork = test();
        LoopTarget loop = new(outside, fork.True.Scope);
        Flow.Path = fork.True with { Scope = fork.True.Scope with { Loop = loop } };
        round();
        body.Joins.Meet(loop.Inside, header, [Flow.Path, .. loop.Continues]);
        step();
        Flow.Leave(outside, header);
        return [fork.False, .. loop.Breaks];
    }

    private (int Visits, VariableMap<Binding> Head) History(Span loop) => body.Output.LoopHeads.GetValueOrDefault((loop, body.Output.IsTrial));

    // The variables of an earlier visit are other objects, so they are matched by where they were declared.
    private VariableMap<Binding> Seeded(Span loop, VariableMap<Binding> entry, Cause cause)
    {
        if (History(loop) is not { Visits: >= FreshVisits, Head: var previous })
        {
            return entry;
        }

        Dictionary<(string?, Span, GftType), Binding> earlier = [];
        previous.Entries().ForEach(known => earlier[(known.Variable.Name, known.Variable.Span, known.Variable.BaseType)] = known.Value);
        VariableMap<Binding> seed = entry;
        foreach ((Variable variable, Binding now) in entry.Entries().Where(known => known.Variable.Name is not null))
        {
            Binding? then = earlier.GetValueOrDefault((variable.Name, variable.Span, variable.BaseType));
            seed = Flow.With(seed, variable, then is null ? null : then with { Decides = then.Decides is null ? null : now.Decides, DecidedBy = then.DecidedBy is null ? null : now.DecidedBy });
        }

        return Joins.Join(entry, seed, cause);
    }
}
