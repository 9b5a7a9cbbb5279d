using Gft.Compiler.Types;

namespace Gft.Compiler.Gftil.Checking;

/// <summary>Verifies that a method whose result decides a state returns each result in the state that goes with it.</summary>
internal sealed class OutcomeCheck(Function function, TypeFlow flow, List<string> findings)
{
    public void Run()
    {
        if (function.Symbol.Signature.Outcomes is not { } outcomes)
        {
            return;
        }

        ILookup<Variable?, Instruction> definitions = function.Instructions.ToLookup(step => step.Defined);
        foreach (Block block in function.Blocks)
        {
            if (block.Terminator is not Return exit)
            {
                continue;
            }

            Premises premises = new(function, exit, FlowContext.Empty, findings);
            if (definitions[exit.Value].ToList() is [Constant { Value: bool result }])
            {
                premises.Require(EndsIn(block, outcomes.TypeWhen(result, default)), "the state is not the one that this result decides");
            }
            else
            {
                premises.Fail("the result decides a state, but is no constant");
            }
        }
    }

    // The last steps only weaken the parameters to their outgoing types, so what was known before them still holds.
    private bool EndsIn(Block block, ObjectType state)
    {
        for (int index = block.Instructions.Count; ; index--)
        {
            if (flow.Before(block, index)[function.Parameters[0]].ObjectPart?.IsInStatesOf(state) == true)
            {
                return true;
            }

            if (index == 0 || block.Instructions[index - 1] is not Retyping)
            {
                return false;
            }
        }
    }
}
