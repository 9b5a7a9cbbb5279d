using Mono.Cecil;
using Mono.Cecil.Cil;

namespace Gft.Compiler.Emit.Bodies;

/// <summary>Ties the branches and handlers of one method to their labels. Cecil's own shortening of branches takes quadratic time.</summary>
internal sealed class Jumps(MethodBody body)
{
    private static readonly Instruction Unresolved = Instruction.Create(OpCodes.Nop);

    private readonly List<(Instruction Branch, Label Target)> _branches = [];
    private readonly List<(Instruction[] Targets, Label[] Labels)> _switches = [];
    private readonly List<(Label Start, Label Handler, Label End, TypeReference? Caught)> _handlers = [];

    public Instruction Branch(OpCode code, Label target)
    {
        _branches.Add((Instruction.Create(code, Unresolved), target));
        return _branches[^1].Branch;
    }

    public Instruction Switch(Label[] labels)
    {
        _switches.Add((new Instruction[labels.Length], labels));
        return Instruction.Create(OpCodes.Switch, _switches[^1].Targets);
    }

    public void Protect(Label start, Label handler, Label end, TypeReference? caught) => _handlers.Add((start, handler, end, caught));

    public void Resolve()
    {
        foreach ((Instruction[] targets, Label[] labels) in _switches)
        {
            Array.ConvertAll(labels, At).CopyTo(targets, 0);
        }

        foreach ((Label start, Label handler, Label end, TypeReference? caught) in _handlers)
        {
            body.ExceptionHandlers.Add(new ExceptionHandler(caught is null ? ExceptionHandlerType.Fault : ExceptionHandlerType.Catch)
            {
                TryStart = At(start),
                TryEnd = At(handler),
                HandlerStart = At(handler),
                HandlerEnd = end.Position < body.Instructions.Count ? At(end) : null,
                CatchType = caught,
            });
        }

        // Shortening one branch only brings the ends of the others closer.
        Measure();
        foreach ((Instruction branch, Label target) in _branches)
        {
            branch.Operand = At(target);
            if (At(target).Offset - (branch.Offset + 2) is >= sbyte.MinValue and <= sbyte.MaxValue)
            {
                branch.OpCode = Short(branch.OpCode);
            }
        }

        Measure();
    }

    private static OpCode Short(OpCode code) => code.Code switch
    {
        Code.Br => OpCodes.Br_S,
        Code.Brtrue => OpCodes.Brtrue_S,
        Code.Brfalse => OpCodes.Brfalse_S,
        Code.Beq => OpCodes.Beq_S,
        Code.Bne_Un => OpCodes.Bne_Un_S,
        Code.Blt => OpCodes.Blt_S,
        Code.Ble => OpCodes.Ble_S,
        Code.Bgt => OpCodes.Bgt_S,
        Code.Bge => OpCodes.Bge_S,
        Code.Blt_Un => OpCodes.Blt_Un_S,
        Code.Ble_Un => OpCodes.Ble_Un_S,
        Code.Bgt_Un => OpCodes.Bgt_Un_S,
        Code.Bge_Un => OpCodes.Bge_Un_S,
        Code.Leave => OpCodes.Leave_S,
        _ => code,
    };

    private Instruction At(Label label) => body.Instructions[label.Position];

    private void Measure()
    {
        int offset = 0;
        foreach (Instruction instruction in body.Instructions)
        {
            instruction.Offset = offset;
            offset += instruction.GetSize();
        }
    }
}
