using Gft.Compiler.Gftil;
using Gft.Compiler.Types;

namespace Gft.Compiler.Optimization;

/// <summary>Delays each count until something could observe it, so that opposite counts on one object meet and cancel.</summary>
internal sealed class CountCoalescer(LoweredFunction function, ProgramPlan plan)
{
    private const int MostDelayed = 16;

    // What each finished block has left for its successors to count.
    private readonly List<Count>?[] _leftBy = new List<Count>?[function.Blocks.Count];
    private readonly List<(Variable Copy, Variable Source)> _copies = [];
    private List<Count> _delayed = [];

    public void Run()
    {
        ILookup<int, int> predecessors = function.Blocks
            .SelectMany(block => block.Source.Terminator.Successors.Select(next => (To: next.Index, From: block.Source.Index)))
            .ToLookup(edge => edge.To, edge => edge.From);
        HashSet<int> handlers = [.. function.Blocks.Select(block => block.Source.Handler?.Entry.Index).OfType<int>()];
        bool StartsSettled(Block block) => block.Index == 0 || handlers.Contains(block.Index) || predecessors[block.Index].Any(from => from >= block.Index);
        bool[] startsSettled = [.. function.Blocks.Select(block => StartsSettled(block.Source))];
        foreach (LoweredBlock block in function.Blocks)
        {
            _delayed = startsSettled[block.Source.Index] ? [] : Meet([.. predecessors[block.Source.Index]]);
            bool handsOn = block.Source.Terminator switch
            {
                Jump jump => !startsSettled[jump.Target.Index],
                Test test => test.Successors.All(next => !startsSettled[next.Index] && predecessors[next.Index].Count() == 1),
                Return => false,
                _ => true,
            };
            Rewrite(block.Steps, handsOn);
            _leftBy[block.Source.Index] = _delayed;
        }
    }

    private static bool IsPureGain(Count count) => count is { Counter.Access: Access.Pure, Change: > 0 };

    private static bool IsPureLoss(Count count) => count is { Counter.Access: Access.Pure, Change: < 0 };

    private static bool IsAmong(Count count, ulong layouts) => ((count.Layout?.Bit ?? ulong.MaxValue) & layouts) != 0;

    // Where paths meet, only what all of them have delayed stays delayed.
    private List<Count> Meet(int[] predecessors)
    {
        if (Array.TrueForAll(predecessors, index => _leftBy[index] is not { Count: > 0 }))
        {
            return [];
        }

        List<Count>[] left = [.. predecessors.Select(index => _leftBy[index] ?? [])];
        List<Count> common = left[0].FindAll(count => left.All(other => other.Exists(count.IsLike)));
        foreach ((int index, List<Count> counts) in predecessors.Zip(left))
        {
            List<Instruction> steps = function.Blocks[index].Steps;
            steps.InsertRange(steps.Count - 1, counts.Where(count => !common.Exists(count.IsLike)).OrderBy(IsPureLoss));
        }

        return common;
    }

    private void Rewrite(List<Instruction> steps, bool handsOn)
    {
        Instruction[] original = [.. steps];
        steps.Clear();
        _copies.Clear();
        for (int i = 0; i < original.Length; i++)
        {
            if (original[i] is Count count)
            {
                Delay(_delayed, count);
                if (_delayed.Count > MostDelayed)
                {
                    Settle(steps, _ => true);
                }

                continue;
            }

            Instruction step = original[i] is Guarded guarded ? guarded.Step : original[i];
            if (_delayed.Count > 0)
            {
                Effect effect = i == original.Length - 1 && !handsOn ? Effect.Unknown : EffectOf(step);
                Variable? overwritten = step.Defined is { } defined ? function.Storage.HomeOf(defined) : null;

                // A pure count that goes below zero is exact but slow, so gains are counted before anything that may lose one.
                Settle(steps, each => each.Variable == overwritten || IsAmong(each, effect.Checks) || (IsPureGain(each) && IsAmong(each, effect.Releases)));
            }

            steps.Add(original[i] is Guarded guard ? WithDelayed(guard) : step);
            NoteDefinition(step);
        }
    }

    private Effect EffectOf(Instruction step) => step switch
    {
        CheckPermission check => new Effect { Checks = check.Layout?.Bit ?? ulong.MaxValue },
        Assign or Share or CheckClass or Lend => default,
        _ => plan.Effects.Of(step),
    };

    private Instruction WithDelayed(Guarded guarded)
    {
        List<Count> counts = [.. _delayed];
        foreach (Count count in guarded.Counts)
        {
            if (_delayed.Exists(each => each.Variable == ValueOf(count.Variable)))
            {
                Delay(counts, count);
            }
            else
            {
                counts.Add(count);
            }
        }

        return counts.Count + guarded.Loans.Count == 0 ? guarded.Step : guarded with { Counts = [.. counts.OrderBy(IsPureLoss)] };
    }

    private void Delay(List<Count> delayed, Count count)
    {
        Variable value = ValueOf(count.Variable);
        int index = delayed.FindIndex(each => each.Variable == value && each.Counter == count.Counter);
        if (index < 0)
        {
            delayed.Add(count with { Variable = value });
        }
        else if (delayed[index] is var earlier && earlier.Change + count.Change != 0)
        {
            delayed[index] = earlier with
            {
                Change = earlier.Change + count.Change,
                Layout = earlier.Layout ?? count.Layout,
                MayBeNull = earlier.MayBeNull && count.MayBeNull,
            };
        }
        else
        {
            delayed.RemoveAt(index);
        }
    }

    private void Settle(List<Instruction> steps, Predicate<Count> isDue)
    {
        List<Count> due = _delayed.FindAll(isDue);
        if (due.Count == 0)
        {
            return;
        }

        if (due.Exists(IsPureLoss))
        {
            due = _delayed.FindAll(count => IsPureGain(count) || due.Contains(count));
        }

        steps.AddRange(due.OrderBy(IsPureLoss));
        _delayed.RemoveAll(due.Contains);
    }

    private Variable ValueOf(Variable variable)
    {
        Variable home = function.Storage.HomeOf(variable);
        return _copies.FindIndex(pair => pair.Copy == home) is var index and >= 0 ? _copies[index].Source : home;
    }

    private void NoteDefinition(Instruction step)
    {
        if (step.Defined is not { IsUnrestricted: false } defined)
        {
            return;
        }

        Variable home = function.Storage.HomeOf(defined);
        Variable? source = step is Assign assign ? ValueOf(assign.Source) : null;
        _copies.RemoveAll(pair => pair.Copy == home || pair.Source == home);
        if (source is not null && source != home)
        {
            _copies.Add((home, source));
            _copies.RemoveRange(0, Math.Max(0, _copies.Count - MostDelayed));
        }
    }
}
