using Gft.Campaigns.RandomPrograms;
using Gft.Compiler;
using Gft.Compiler.Gftil;
using Gft.Compiler.Types;
using Gft.Compiler.Typing.Declarations;
using Gft.Runtime.Tracking;
using Mono.Cecil;
using OpCodes = Mono.Cecil.Cil.OpCodes;

namespace Gft.Tests.RandomPrograms;

/// <summary>A variable keeps its permission when its function returns.</summary>
internal sealed class DroppedRelease : PlantedFault
{
    public override void InTranslation(GftilProgram program)
    {
        foreach (Block block in program.Functions.Where(function => function != program.Main).SelectMany(function => function.Blocks))
        {
            if (block is { Terminator: Return, Instructions: [.., Release] })
            {
                block.Instructions.RemoveAt(block.Instructions.Count - 1);
            }
        }
    }
}

/// <summary>After a call or a state change, the other variables are still taken to have the classes that they had.</summary>
internal sealed class SkippedDemotion : PlantedFault
{
    public override void InTranslation(GftilProgram program)
    {
        foreach (Function function in program.Functions)
        {
            TypeFlow flow = TypeFlow.Of(function, program.Rules);
            foreach (Block block in function.Blocks)
            {
                foreach ((int i, Instruction step) in block.Instructions.Index().Where(entry => entry.Item is Call or Update).Reverse().ToList())
                {
                    block.Instructions.InsertRange(i + 1,
                        from before in flow.Before(block, i).Types.Entries()
                        let after = flow.After(block, i)[before.Variable]
                        where !step.Operands.Contains(before.Variable) && before.Value.IsDemotable() && after == before.Value.Demote()
                        let undemote = new Refine(step.Span, before.Variable, after, before.Value)
                        from undo in new Instruction[] { undemote, new StaticAssert(step.Span, before.Variable, before.Value, after) }
                        select undo);
                }
            }
        }
    }
}

/// <summary>A merge gives <c>full</c> where <c>shared</c> is due.</summary>
internal sealed class WrongMerge : PlantedFault
{
    public override void InTranslation(GftilProgram program)
    {
        foreach (List<Instruction> steps in program.Functions.SelectMany(function => function.Blocks).Select(block => block.Instructions))
        {
            for (int i = steps.Count - 1; i >= 0; i--)
            {
                if (steps[i] is Merge { To: ObjectType { Access: Access.Shared } due } merge)
                {
                    GftType tooMuch = due.WithPermission(due.Permission with { Access = Access.Full });
                    steps[i] = merge with { To = tooMuch };
                    steps.Insert(i + 1, new StaticAssert(merge.Span, merge.Variable, tooMuch, due));
                }
            }
        }
    }
}

/// <summary>The emitter believes that no code runs after an exception, and so releases nothing as it unwinds a frame.</summary>
internal sealed class LostUnwindingRelease : PlantedFault
{
    public override GftilProgram BeforeEmitting(GftilProgram program) => program with { ObservesUnwinding = false };
}

/// <summary>The optimiser erases the counts of <c>pure</c> references, although a check can see them.</summary>
internal sealed class WrongErasure : PlantedFault
{
    public override byte[] InOptimisedIl(byte[] image)
    {
        using ModuleDefinition module = ModuleDefinition.ReadModule(new MemoryStream(image));
        foreach (MethodDefinition method in module.GetTypes().SelectMany(type => type.Methods).Where(method => method.HasBody))
        {
            Mono.Cecil.Rocks.MethodBodyRocks.SimplifyMacros(method.Body);
            foreach (var call in method.Body.Instructions.Where(step => step.Operand is MethodReference { Name: nameof(TrackedObject.CountPure) }).ToList())
            {
                // The change, the depth and the object are popped instead.
                (call.OpCode, call.Operand) = (OpCodes.Pop, null);
                method.Body.GetILProcessor().InsertAfter(call, Mono.Cecil.Cil.Instruction.Create(OpCodes.Pop));
                method.Body.GetILProcessor().InsertAfter(call, Mono.Cecil.Cil.Instruction.Create(OpCodes.Pop));
            }
        }

        using MemoryStream changed = new();
        module.Write(changed);
        return changed.ToArray();
    }
}

/// <summary>A method is believed to keep the state if it looks so, although its <c>print</c> may be a variable.</summary>
internal sealed class UnverifiedKeptState : PlantedFault
{
    public override CompilationOptions InOptions(CompilationOptions options) =>
        options with { Unverified = ReceiverClaim.KeepsState };
}

/// <summary>A method is believed not to pass <c>this</c> on, although it may call a method of a sibling state that does.</summary>
internal sealed class UnverifiedConfinement : PlantedFault
{
    public override CompilationOptions InOptions(CompilationOptions options) =>
        options with { Unverified = ReceiverClaim.IsConfined };
}

/// <summary>The typer makes a mistake in following states.</summary>
internal sealed class MistakenProof(PlantedMistake mistake) : PlantedFault
{
    public override CompilationOptions InOptions(CompilationOptions options) => options with { Mistake = mistake };
}
