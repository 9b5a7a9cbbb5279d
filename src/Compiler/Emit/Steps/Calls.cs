using Gft.Compiler.Emit.Bodies;
using Gft.Compiler.Emit.HelperMethods;
using Gft.Compiler.Emit.Metadata;
using Gft.Compiler.Gftil;
using Gft.Compiler.Optimization;
using Gft.Compiler.Types;
using Mono.Cecil;
using OpCodes = Mono.Cecil.Cil.OpCodes;

namespace Gft.Compiler.Emit.Steps;

/// <summary>Emits typed calls: direct where one method can run, and otherwise by the tag of a state or the virtual table of a fixed class.</summary>
internal static class Calls
{
    public static void Emit(Frame frame, Call call)
    {
        MethodWriter il = frame.Il;
        Assembler assembler = il.Assembler;
        IReadOnlyList<CallTarget> targets = assembler.Plan.Targets.Of(call);
        bool isDirect = targets.Count == 1 && call.Method.Owner?.Kind != ClassKind.Interface;
        MethodSymbol called = isDirect ? targets[0].Entry : call.Method;
        for (int i = 0; i < call.Arguments.Count; i++)
        {
            frame.Load(call.Arguments[i], assembler.Plan.ParameterTypeOf(called, i));
        }

        if (assembler.Plan.Targets.HasAdapter(targets))
        {
            frame.Site(call.Span).Push();
        }

        frame.At(call.Span);
        if (isDirect || MemberTable.HasThis(called))
        {
            il.Emit(isDirect ? OpCodes.Call : OpCodes.Callvirt, assembler.Members.MethodOf(called));
        }
        else
        {
            il.Emit(OpCodes.Call, assembler.Helpers.Once(targets, () => Dispatcher(assembler, call, targets)));
        }

        frame.StoreResult(call.Result, called.Signature.Result);
    }

    private static MethodDefinition Dispatcher(Assembler assembler, Call call, IReadOnlyList<CallTarget> targets)
    {
        List<(string Name, Shape Shape)> parameters = [.. call.Method.Signature.Parameters.Select(each => (each.Name, assembler.Layouts.ShapeOf(each.Incoming)))];
        parameters.AddRange(assembler.Plan.Targets.HasAdapter(targets) ? [("<site>", Helpers.Text)] : []);
        string name = $"<dispatch>{call.DispatchClass?.Name}.{call.Method.Name}";
        return assembler.Helpers.Define(name, assembler.Layouts.ShapeOf(call.Method.Signature.Result), parameters, il =>
        {
            if (targets.Count == 0 || parameters[0].Shape.Layout is not { } layout)
            {
                il.Unreachable();
                return;
            }

            // A receiver that no other target takes must be the first one's, even if that has an abstract parent.
            (ClassSymbol State, Label Label)[] cases = [.. targets.Select(target => (target.Class ?? layout.States[0], new Label()))];
            il.SwitchOnState(il.Argument(0, parameters[0].Shape), layout, cases[1..]);
            foreach ((CallTarget target, (_, Label label)) in targets.Zip(cases))
            {
                MethodDefinition entry = assembler.Members.MethodOf(target.Entry);
                il.Mark(label);
                for (int i = 0; i < entry.Parameters.Count; i++)
                {
                    il.LoadArgument(i);
                }

                il.Emit(OpCodes.Call, entry);
                il.Emit(OpCodes.Ret);
            }
        });
    }
}
