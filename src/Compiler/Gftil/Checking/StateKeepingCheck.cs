using Gft.Compiler.Types;

namespace Gft.Compiler.Gftil.Checking;

/// <summary>
/// Verifies that a method which is not <c>stable</c> leaves a parameter in the class that it came in. While the parameter is
/// <c>full</c> nobody else can change the object, so it is enough that it stays so, and that no step changes it.
/// </summary>
internal sealed class StateKeepingCheck(Function function, TypeFlow flow, List<string> findings)
{
    public void Run()
    {
        foreach ((Variable variable, Parameter parameter) in function.Parameters.Zip(function.Symbol.Signature.Parameters))
        {
            if (parameter.KeepsClass && !function.Symbol.IsStable)
            {
                Check(variable);
            }
        }
    }

    private static bool Changes(Instruction step, Variable variable) => step switch
    {
        Update update => update.Target == variable,
        Call call => call.Arguments.Zip(call.Method.Signature.Parameters).Any(passed => passed.First == variable && !passed.Second.KeepsClass),
        _ => false,
    };

    private void Check(Variable variable)
    {
        Queue<Block> disturbed = new(function.Blocks.Where(block => Disturbs(block, variable)));
        HashSet<Block> seen = [.. disturbed];
        while (disturbed.TryDequeue(out Block? block))
        {
            if (block.Terminator is Return exit)
            {
                new Premises(function, exit, FlowContext.Empty, findings).Fail($"{variable} must keep its state, but may have changed");
            }

            foreach (Block next in ControlFlow.Exits(block).Where(seen.Add))
            {
                disturbed.Enqueue(next);
            }
        }
    }

    private bool Disturbs(Block block, Variable variable)
    {
        // Nothing runs between the unwinding that releases a permission and the step that recovers it, or a bare rethrow.
        bool onlyRethrows = block is { Instructions.Count: 0, Terminator: Throw { IsRethrow: true } };
        int first = block.Instructions.FindIndex(step => step is Recover recover && recover.Variable == variable) + 1;
        return !onlyRethrows && Enumerable.Range(first, block.Instructions.Count + 1 - first).Any(index =>
            flow.Before(block, index)[variable].ObjectPart is not { Access: Access.Full } || Changes(TypeFlow.StepAt(block, index), variable));
    }
}
