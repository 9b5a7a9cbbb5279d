using Gft.Compiler.Emit.Bodies;
using Gft.Compiler.Emit.Steps;
using Gft.Compiler.Gftil;
using Gft.Compiler.Interop;
using Gft.Compiler.Types;
using Gft.Runtime.DotNet;
using Mono.Cecil;
using Mono.Cecil.Cil;

namespace Gft.Compiler.Emit.DotNet;

/// <summary>Emits calls of .NET members. What is passed by address, a struct's receiver included, goes through a spare local.</summary>
internal sealed class DotNetCalls(DotNetImports imports)
{
    private const int Result = -2;

    private readonly Dictionary<(MethodWriter, int Role, GftType), VariableDefinition> _spares = [];
    private GftType _lastReceiver = GftType.Void;

    public void Emit(ClrCall call, Frame frame)
    {
        MethodWriter il = frame.Il;
        GftType result = call.Result.BaseType;
        if (call.Effect == ClrEffect.Guarded)
        {
            InvokeGuarded(call, frame);
        }
        else
        {
            Invoke(call, frame);
        }

        if (call.Member.Kind != ClrMemberKind.Constructor || result is DynType)
        {
            il.Arrive(result, frame.Site(call.Span), $"`{call.Member.QualifiedName}`");
        }

        frame.StoreResult(call.Result, result);
    }

    public void Emit(ClrOutput output, Frame frame)
    {
        GftType written = output.Index == ClrOutput.Receiver ? _lastReceiver : output.Member.Parameters[output.Index].Type;
        frame.Il.LoadLocal(Spare(frame.Il, output.Index, written));
        frame.Il.Arrive(output.Result.BaseType, frame.Site(output.Span), $"`{output.Member.QualifiedName}`");
        frame.Store(output.Result, output.Result.BaseType);
    }

    private void InvokeGuarded(ClrCall call, Frame frame)
    {
        MethodWriter il = frame.Il;
        VariableDefinition result = Spare(il, Result, call.Member.Result);
        il.Call(typeof(Callbacks), nameof(Callbacks.Forbid));
        (Label start, Label after) = (il.Here(), new());
        Invoke(call, frame);
        il.StoreLocal(result);
        il.Emit(OpCodes.Leave, after);
        Label fault = il.Here();
        il.Call(typeof(Callbacks), nameof(Callbacks.Allow));
        il.Emit(OpCodes.Endfinally);
        il.Protect(start, fault, null);
        il.Mark(after);
        il.Call(typeof(Callbacks), nameof(Callbacks.Allow));
        il.LoadLocal(result);
    }

    private void Invoke(ClrCall call, Frame frame)
    {
        (MethodWriter il, ClrMember member) = (frame.Il, call.Member);
        LoadOperands(call, frame);
        frame.At(call.Span);
        switch (member.Kind)
        {
            case ClrMemberKind.ReadField:
                il.Emit(member.IsStatic ? OpCodes.Ldsfld : OpCodes.Ldfld, imports.Field(member));
                return;
            case ClrMemberKind.WriteField:
                il.Emit(member.IsStatic ? OpCodes.Stsfld : OpCodes.Stfld, imports.Field(member));
                return;
            case ClrMemberKind.Constructor:
                il.Emit(OpCodes.Newobj, imports.Method(member));
                return;
            case ClrMemberKind.Method when member is { Name: "get_Chars", Owner.Definition.SystemName: nameof(String) }:
                frame.Site(call.Span).Push();
                il.Call(typeof(Strings), nameof(Strings.At));
                return;
        }

        bool isDirect = member.IsStatic || member.Owner.IsValueType;
        if (!isDirect && ClrSubtyping.IsValueType(call.Arguments[0].BaseType))
        {
            il.Emit(OpCodes.Constrained, imports.Type(call.Arguments[0].BaseType));
        }

        MethodReference method = imports.Method(member);
        il.Emit(isDirect ? OpCodes.Call : OpCodes.Callvirt, method);
        if (((method.ReturnType as IModifierType)?.ElementType ?? method.ReturnType).IsByReference)
        {
            il.Emit(OpCodes.Ldobj, imports.Type(member.Result));
        }
    }

    private void LoadOperands(ClrCall call, Frame frame)
    {
        Queue<Variable> operands = new(call.Arguments);
        if (call.Member.HasReceiver)
        {
            _lastReceiver = call.Arguments[0].BaseType;
            Load(frame, operands.Dequeue(), _lastReceiver, ClrSubtyping.IsValueType(_lastReceiver) ? ClrOutput.Receiver : null);
        }

        foreach ((int index, ClrParameter parameter) in call.Member.Parameters.Index())
        {
            if (parameter.Passing == ClrPassing.Out)
            {
                frame.Il.LoadAddress(Spare(frame.Il, index, parameter.Type));
            }
            else
            {
                Load(frame, operands.Dequeue(), parameter.Type, parameter.Passing == ClrPassing.In ? index : null);
            }
        }
    }

    private void Load(Frame frame, Variable operand, GftType type, int? byAddressAs)
    {
        frame.Load(operand, type);
        frame.Il.Depart(type);
        if (byAddressAs is { } role)
        {
            frame.Il.StoreLocal(Spare(frame.Il, role, type));
            frame.Il.LoadAddress(Spare(frame.Il, role, type));
        }
    }

    private VariableDefinition Spare(MethodWriter il, int role, GftType type)
    {
        if (!_spares.TryGetValue((il, role, type), out VariableDefinition? local))
        {
            _spares[(il, role, type)] = local = il.NewLocal(imports.Type(type));
        }

        return local;
    }
}
