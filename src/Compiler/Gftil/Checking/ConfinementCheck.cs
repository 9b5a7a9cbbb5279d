using Gft.Compiler.Types;

namespace Gft.Compiler.Gftil.Checking;

/// <summary>Verifies that a function leaves nowhere a permission that it took from a confined parameter.</summary>
internal sealed class ConfinementCheck(Function function, TypeFlow flow, List<string> findings)
{
    private readonly HashSet<Variable> _confined = [];

    public void Run()
    {
        foreach ((Variable variable, Parameter parameter) in function.Parameters.Zip(function.Symbol.Signature.Parameters))
        {
            if (parameter.IsConfined)
            {
                _confined.Add(variable);
            }
        }

        if (_confined.Count == 0)
        {
            return;
        }

        FollowMoves();
        foreach (Block block in function.Blocks)
        {
            for (int i = 0; i <= block.Instructions.Count; i++)
            {
                Check(TypeFlow.StepAt(block, i), flow.Before(block, i));
            }
        }
    }

    // Where a permission goes from one variable to another. Through Dyn none goes: what is won back there is checked.
    private static (Variable From, Variable To)? Handover(Instruction step) => step switch
    {
        Split { Taken.ObjectPart: not null } split => (split.Source, split.Result),
        Move { Type.ObjectPart: not null } move => (move.Source, move.Result),
        Merge merge => (merge.Held, merge.Variable),
        _ => null,
    };

    private void FollowMoves()
    {
        ILookup<Variable, Variable> receivers = function.Instructions
            .Select(Handover)
            .OfType<(Variable From, Variable To)>()
            .ToLookup(move => move.From, move => move.To);
        Queue<Variable> pending = new(_confined);
        while (pending.TryDequeue(out Variable? source))
        {
            foreach (Variable receiver in receivers[source].Where(_confined.Add))
            {
                pending.Enqueue(receiver);
            }
        }
    }

    private void Check(Instruction step, FlowContext before)
    {
        foreach (Variable variable in step.Operands.Where(_confined.Contains))
        {
            if (before[variable].ObjectPart is not null && MayKeep(step, variable))
            {
                new Premises(function, step, before, findings).Fail($"{variable} is confined, but its permission is passed on");
            }
        }
    }

    private bool MayKeep(Instruction step, Variable variable)
    {
        switch (step)
        {
            case Call call:
                return call.Arguments.Zip(call.Method.Signature.Parameters)
                    .Any(passed => passed.First == variable && passed.Second is { IsConfined: false, Incoming.ObjectPart: not null });
            case Return:
                return function.Symbol.Signature.Result.ObjectPart is not null;
            case New @new:
                return FillsField(@new.Class, @new.Arguments, variable);
            case Update update:
                return FillsField(update.Class, update.Arguments, variable);
            case DynamicUpdate update:
                return FillsField(update.Class, update.Arguments, variable);
            case ArrayOf array:
                return array.Type.Element.ObjectPart is not null;
            case Swap swap:
                return swap.Value == variable && swap.Location.Type.ObjectPart is not null;
            case Restore restore:
                return restore.Value == variable;

            // A loan takes nothing from the owner. A step through Dyn checks what it stores, as an `assert` does.
            case Lend or Duplicate or DynamicOperation:
                return false;
            default:
                step.RequireFreeOf(StepEffects.StoresPermissions);
                return false;
        }
    }

    private static bool FillsField(ClassSymbol @class, IReadOnlyList<Variable> arguments, Variable variable) =>
        arguments.Zip(@class.Fields).Any(filled => filled.First == variable && filled.Second.Type.ObjectPart is not null);
}
