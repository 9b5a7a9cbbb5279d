using Gft.Compiler.Gftil;
using Gft.Compiler.Types;

namespace Gft.Compiler.Optimization;

/// <summary>
/// Finds the loans whose put-back needs counts. An exception releases the variables that it unwinds, so a put-back is refused
/// its permission only if the borrower, or a function that it was passed to, has given that away before the exception came.
/// A dynamic check can win it too, but brings counts of its own.
/// </summary>
internal sealed class PutBackAnalysis(IReadOnlyList<Function> functions, Layouts layouts, CallTargets targets, EffectAnalysis effects)
{
    private readonly Dictionary<MethodSymbol, ILookup<Variable, Instruction>> _uses = [];

    private Dictionary<MethodSymbol, Function> Bodies => field ??= functions.ToDictionary(function => function.Symbol);

    /// <summary>A type for each layout whose objects some other reference may hold when they are to be put back.</summary>
    public List<GftType> ContestedTypes(LoanAnalysis loans)
    {
        List<GftType> contested = [];
        foreach (var alike in loans.Unwound.GroupBy(each => KindOf(each.Loan.Location.Type)))
        {
            if (MayBeKept(alike.Select(each => (each.Function.Symbol, each.Loan.Result)), alike.Key.Depth))
            {
                contested.Add(alike.First().Loan.Location.Type);
            }
        }

        return contested;
    }

    private (Layout? Layout, int Depth) KindOf(GftType type) => (layouts.Of(type), type.ObjectPart?.Guarantee.Depth ?? 0);

    // Follows the permission from the borrowers into each parameter that it is passed to.
    private bool MayBeKept(IEnumerable<(MethodSymbol, Variable)> borrowers, int depth)
    {
        HashSet<(MethodSymbol, Variable)> seen = [.. borrowers];
        Queue<(MethodSymbol Symbol, Variable Holder)> pending = new(seen);
        while (pending.TryDequeue(out (MethodSymbol Symbol, Variable Holder) next))
        {
            Function function = Bodies[next.Symbol];
            PermissionTrail trail = new(next.Holder, UsesIn(function), depth);
            if (IsKeptAtThrow(function, trail))
            {
                return true;
            }

            foreach ((Call call, int index) in trail.Arguments)
            {
                foreach (CallTarget target in targets.Of(call))
                {
                    if (!Bodies.TryGetValue(target.Entry, out Function? callee))
                    {
                        return true;
                    }

                    if (seen.Add((callee.Symbol, callee.Parameters[index])))
                    {
                        pending.Enqueue((callee.Symbol, callee.Parameters[index]));
                    }
                }
            }
        }

        return false;
    }

    private ILookup<Variable, Instruction> UsesIn(Function function)
    {
        if (!_uses.TryGetValue(function.Symbol, out ILookup<Variable, Instruction>? uses))
        {
            _uses[function.Symbol] = uses = function.Steps()
                .SelectMany(step => step.Operands, (step, operand) => (Step: step, Operand: operand))
                .ToLookup(use => use.Operand, use => use.Step);
        }

        return uses;
    }

    // Walks from where the holder gets its permission to each exception that ends its loan, or for a parameter its function.
    private bool IsKeptAtThrow(Function function, PermissionTrail trail)
    {
        if (trail.StaysWithHolder)
        {
            return false;
        }

        List<Position> starts = StartsOf(function, trail.Holder);
        Lend? loan = starts[0].Index == 0 ? null : starts[0].Block.Instructions[starts[0].Index - 1] as Lend;
        HashSet<Position> seen = [.. starts];
        Stack<Position> pending = new(starts);
        void GoTo(Position position)
        {
            if (seen.Add(position))
            {
                pending.Push(position);
            }
        }

        while (pending.TryPop(out Position at))
        {
            Instruction step = TypeFlow.StepAt(at.Block, at.Index);
            if (effects.Of(step).Throws)
            {
                Handler? handler = at.Block.Handler;
                if (handler is not null && (loan is null || handler.OpenLoans.Contains(trail.Holder)))
                {
                    GoTo(at with { Block = handler.Entry, Index = 0 });
                }
                else if (at.IsGiven || (handler is not null && trail.Reaches(handler)))
                {
                    return true;
                }
            }

            if (step is Terminator terminator)
            {
                terminator.Successors.ToList().ForEach(next => GoTo(at with { Block = next, Index = 0 }));
            }
            else if (loan is null || !step.Closes(loan))
            {
                GoTo(new Position(at.Block, at.Index + 1, at.IsGiven || trail.IsGivenBy(step)));
            }
        }

        return false;
    }

    // Just after each lend to the variable. One that is never lent to is a parameter.
    private static List<Position> StartsOf(Function function, Variable holder)
    {
        List<Position> starts =
        [
            .. from block in function.Blocks
               from step in block.Instructions.Index()
               where step.Item is Lend lend && lend.Result == holder
               select new Position(block, step.Index + 1, IsGiven: false),
        ];
        return starts.Count > 0 ? starts : [new Position(function.Blocks[0], 0, IsGiven: false)];
    }

    private readonly record struct Position(Block Block, int Index, bool IsGiven);
}
