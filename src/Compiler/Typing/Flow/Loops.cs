using Gft.Compiler.Gftil;
using Gft.Compiler.Text;
using Gft.Compiler.Types;

namespace Gft.Compiler.Typing;

/// <summary>Loops: the head is joined with the back edges, and the loop typed again, until the head stops changing.</summary>
internal sealed class Loops(FlowTyper body)
{
    // Each pass over an outer loop types its inner loops afresh, which is exponential in the nesting.
    // After this many visits a loop starts from where its head ended last time instead.
    private const int FreshVisits = 16;

    // A set can gain as little as one state in each pass. After this many, one that still grows becomes all that its type allows.
    private const int PassesOverSets = 12;

    private Flow Flow => body.Flow;

    /// <summary>Each of the three parts may be run several times; only the last run is kept.</summary>
    public void Run(Span span, Func<Fork> test, Action round, Action step)
    {
        body.MovedFields.Settle(span);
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
            Flow.Resume(new Path(start, head, entry.Reach, entry.Scope with { LoopDepth = entry.Scope.LoopDepth + 1 }, entry.Moved));
            List<Path> exits = Pass(entry.Scope, header, test, round, step);
            Path back = Flow.Path;
            bool isTaken = back.Reach == entry.Reach && back.Reach != Reach.Unreachable;
            VariableMap<Binding> joined = head;
            if (isTaken)
            {
                int moved = entry.Moved.Count;
                (entry, back) = body.MovedFields.ReconcileLoop(entry, back, header);
                joined = entry.Moved.Count == moved ? head : entry.Context;
                joined = Joins.Join(joined, back.Context, cause);
                joined = passes < PassesOverSets ? joined : Widened(joined, head);
            }

            // Each pass makes its own variables, so one that an error has poisoned would change the head for ever.
            joined = joined.Differences(head)
                .Where(variable => variable.Id >= firstInside && !entry.Moved.Exists(field => field.Holder == variable))
                .Aggregate(joined, (context, variable) => context.Remove(variable));
            bool isSettled = joined.Differences(head).Count == 0;
            if (!isSettled && passes == Limits.LoopPasses)
            {
                Flow.GiveUp(header, $"the types of this loop's variables still change after {Limits.LoopPasses} rounds", "`assert` the types that they end up with before the loop");
            }

            if (isSettled || body.Work.IsPastLimit)
            {
                body.Work.LoopHeads[(span, body.Work.IsTrial)] = (History(span).Visits + 1, head);
                foreach (Path edge in isTaken ? [entry, back] : new[] { entry })
                {
                    Flow.Along(edge, () => body.Joins.Enter(edge, start, head, header));
                }

                body.Joins.Meet(entry.Scope, header, exits);
                return;
            }

            head = joined;
            body.Output.Withdraw(mark);
            Flow.Resume(entry);
        }
    }

    public void Break(LoopTarget loop, Span span) => JumpTo(loop.Outside, loop.Breaks, span);

    public void Continue(LoopTarget loop, Span span) => JumpTo(loop.Inside, loop.Continues, span);

    private static VariableMap<Binding> Widened(VariableMap<Binding> joined, VariableMap<Binding> head)
    {
        foreach (Variable variable in joined.Differences(head))
        {
            if (joined[variable] is { } binding)
            {
                joined = Flow.With(joined, variable, binding with { Known = Knowledge.None });
            }
        }

        return joined;
    }

    private void JumpTo(Scope target, List<Path> arrivals, Span span) => Flow.JumpOut(() =>
    {
        Flow.Leave(target, span);
        arrivals.Add(Flow.Path);
    });

    // Ends on the back edge, and gives the ways out.
    private List<Path> Pass(Scope outside, Span header, Func<Fork> test, Action round, Action step)
    {
        Fork fork = test();
        LoopTarget loop = new(outside, fork.True.Scope);
        Flow.Resume(fork.True);
        Flow.EnterLoop(loop);
        round();
        body.Joins.Meet(loop.Inside, header, [Flow.Path, .. loop.Continues]);
        step();
        Flow.Leave(outside, header);
        return [fork.False, .. loop.Breaks];
    }

    private (int Visits, VariableMap<Binding> Head) History(Span loop) => body.Work.LoopHeads.GetValueOrDefault((loop, body.Work.IsTrial));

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
            seed = Flow.With(seed, variable, then is null ? null : then with { Known = Seeded(then.Known, now.Known) });
        }

        return Joins.Join(entry, seed, cause);
    }

    private static Knowledge Seeded(Knowledge then, Knowledge now) =>
        (then.MentionsBools ? now : now.Implying((_, _) => null)) with { States = then.States };
}
