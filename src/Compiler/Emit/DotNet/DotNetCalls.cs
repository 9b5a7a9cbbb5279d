using Gft.Compiler.Emit.Bodies;
using Gft.Compiler.Emit.Metadata;
using Gft.Compiler.Gftil;
using Gft.Compiler.Interop;
using Gft.Compiler.Optimization;
using Gft.Compiler.Types;
using Gft.Runtime;
using Gft.Runtime.DotNet;
using Mono.Cecil;
using Mono.Cecil.Cil;

namespace Gft.Compiler.Emit.DotNet;

/// <summary>Emits calls of .NET members. A value that is wanted by address, but has none, goes through a spare local.</summary>
internal sealed class DotNetCalls(DotNetImports imports)
{
    private const int Result = -2;

    private readonly Dictionary<(MethodWriter, int Role, GftType), VariableDefinition> _spares = [];
    private GftType _lastReceiver = GftType.Void;

    public void Emit(ClrCall call, Frame frame)
    {
        MethodWriter il = frame.Il;
        GftType result = call.Result.BaseType;
        foreach (LocationAddress root in call.Addresses.Values.Select(address => address.Root).OfType<LocationAddress>())
        {
            frame.PlaceOf(root.Location).CheckIndex(frame.Site(call.Span));
        }

        if (call.Effect == ClrEffect.Guarded)
        {
            il.Call(typeof(Callbacks), nameof(Callbacks.Forbid));
            InvokeAndThen(call, frame, () => il.Call(typeof(Callbacks), nameof(Callbacks.Allow)));
        }
        else if (call.LentFields.Any())
        {
            InvokeWithLoans(call, frame, [.. call.LentFields]);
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

    private void InvokeWithLoans(ClrCall call, Frame frame, List<FieldLocation> lent)
    {
        MethodWriter il = frame.Il;
        foreach (FieldLocation location in lent)
        {
            frame.Load(location.Owner, Shape.AnyObject);
            il.LoadString(location.Field.Name);
            il.Call(typeof(FieldLoans), nameof(FieldLoans.BeginStruct));
        }

        InvokeAndThen(call, frame, () => lent.ForEach(_ => il.Call(typeof(FieldLoans), nameof(FieldLoans.EndStruct))));
    }

    /// <param name="finish">Writes code that runs whether or not the call throws.</param>
    private void InvokeAndThen(ClrCall call, Frame frame, Action finish)
    {
        MethodWriter il = frame.Il;
        GftType type = call.Result.BaseType;
        VariableDefinition? result = type == GftType.Void ? null : Spare(il, Result, type);
        (Label start, Label after) = (il.Here(), new());
        Invoke(call, frame);
        if (result is not null)
        {
            il.StoreLocal(result);
        }

        il.Emit(OpCodes.Leave, after);
        Label fault = il.Here();
        finish();
        il.Emit(OpCodes.Endfinally);
        il.Protect(start, fault, null);
        il.Mark(after);
        finish();
        if (result is not null)
        {
            il.LoadLocal(result);
        }
    }

    private void Invoke(ClrCall call, Frame frame)
    {
        (MethodWriter il, ClrMember member) = (frame.Il, call.Member);
        foreach (ClrInput input in call.Inputs)
        {
            Load(input, frame);
        }

        frame.At(call.Span);
        switch (member.Kind)
        {
            case ClrMemberKind.ReadField:
                UseField(il, member.IsStatic ? OpCodes.Ldsfld : OpCodes.Ldfld, member);
                return;
            case ClrMemberKind.WriteField:
                UseField(il, member.IsStatic ? OpCodes.Stsfld : OpCodes.Stfld, member);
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
        if (!isDirect && ClrSubtyping.IsValueType(_lastReceiver))
        {
            il.Emit(OpCodes.Constrained, imports.Type(_lastReceiver));
        }

        il.Emit(isDirect ? OpCodes.Call : OpCodes.Callvirt, imports.Method(member));
        if (member.ResultPassing != ClrPassing.Value && call.Result.BaseType is not ClrReferenceType)
        {
            il.Emit(OpCodes.Ldobj, imports.Type(member.Result));
        }
    }

    private void UseField(MethodWriter il, OpCode code, ClrMember field)
    {
        if (field.IsVolatile)
        {
            il.Emit(OpCodes.Volatile);
        }

        il.Emit(code, imports.Field(field));
    }

    private void Load(ClrInput input, Frame frame)
    {
        MethodWriter il = frame.Il;
        if (input.Position == ClrOutput.Receiver)
        {
            _lastReceiver = input.Type;
        }

        if (input.Address is { } address)
        {
            Load(address, frame);
            return;
        }

        if (input.Value is { } value)
        {
            frame.Load(value, input.Type);
            il.Depart(input.Type);
            if (input.Passing == ClrPassing.Value)
            {
                return;
            }

            il.StoreLocal(Spare(il, input.Position, input.Type));
        }

        il.LoadAddress(Spare(il, input.Position, input.Type));
    }

    private void Load(Address address, Frame frame)
    {
        MethodWriter il = frame.Il;
        switch (address)
        {
            case VariableAddress { Variable: var variable }:
                frame.LoadAddress(variable);
                if (variable.BaseType is NullableType)
                {
                    Imports system = il.Assembler.Imports;
                    MethodReference inside = system.Method(typeof(Nullable), nameof(Nullable.GetValueRefOrDefaultRef));
                    il.Emit(OpCodes.Call, system.Instantiate(inside, imports.Type(address.Type)));
                }

                break;
            case LocationAddress stored:
                frame.PlaceOf(stored.Location).LoadAddress();
                break;
            case ClrFieldAddress { Owner: { } owner } field:
                frame[owner].Push();
                il.Emit(OpCodes.Ldflda, imports.Field(field.Field));
                break;
            case ClrFieldAddress field:
                il.Emit(OpCodes.Ldsflda, imports.Field(field.Field));
                break;
            case NestedAddress nested:
                Load(nested.Struct, frame);
                il.Emit(OpCodes.Ldflda, imports.Field(nested.Field));
                break;
            case ReferenceAddress referred:
                frame[referred.Reference].Push();
                break;
            default:
                throw new NotSupportedException($"No code for {address}.");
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
