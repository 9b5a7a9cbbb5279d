using System.Reflection;
using System.Reflection.Emit;
using Gft.Compiler.Gftil;
using Gft.Compiler.Interop;

namespace Gft.Compiler.Interpreter.DotNet;

/// <summary>A small generated method that makes one <see cref="ClrCall"/> on real addresses, as compiled code does.</summary>
internal sealed class CallStub
{
    private readonly ClrCall _step;
    private readonly LoadedMembers _members;
    private readonly LoadedTypes _types;
    private readonly ILGenerator _il;
    private readonly List<(int Slot, LocalBuilder Local)> _outputs = [];

    public CallStub(ClrCall step, LoadedMembers members, LoadedTypes types)
    {
        (_step, _members, _types) = (step, members, types);
        Type[] parameters = [typeof(object[]), typeof(int[]), typeof(Action<nint>)];
        DynamicMethod method = new(step.Member.Name, typeof(object), parameters, restrictedSkipVisibility: true);
        _il = method.GetILGenerator();
        foreach (ClrInput input in step.Inputs)
        {
            Load(input, CallOperands.SlotOf(step, input));
        }

        Return(Use(members.Of(step.Member)));
        Invoke = method.CreateDelegate<Func<object?[], int[], Action<nint>, object?>>();
    }

    /// <summary>
    /// Takes the slots and indices of <see cref="CallOperands"/>, and gives the result. For a result that lives on the
    /// stack it calls the action instead, with an address that is good until the action returns.
    /// </summary>
    public Func<object?[], int[], Action<nint>, object?> Invoke { get; }

    private void Load(ClrInput input, int slot)
    {
        if (input.Address is { } address)
        {
            Load(address, slot);
            return;
        }

        Type type = _types.Of(input.Type);
        if (input.Passing == ClrPassing.Value)
        {
            LoadSlot(slot, OpCodes.Unbox_Any, type);
            return;
        }

        LocalBuilder local = _il.DeclareLocal(type);
        if (input.Value is null)
        {
            _outputs.Add((slot, local));
        }
        else
        {
            LoadSlot(slot, OpCodes.Unbox_Any, type);
            _il.Emit(OpCodes.Stloc, local);
        }

        _il.Emit(OpCodes.Ldloca, local);
    }

    private void Load(Address address, int slot)
    {
        Type type = _types.Of(address.Type);
        switch (address)
        {
            case ReferenceAddress:
            case VariableAddress when type.IsByRefLike:
                // Through a local, so that the JIT treats what is written there as being on the heap.
                LocalBuilder reference = _il.DeclareLocal(type.MakeByRefType());
                LoadSlot(slot, OpCodes.Unbox_Any, typeof(nint));
                _il.Emit(OpCodes.Stloc, reference);
                _il.Emit(OpCodes.Ldloc, reference);
                break;
            case VariableAddress or LocationAddress { Location: FieldLocation }:
                LoadSlot(slot, OpCodes.Unbox, type);
                break;
            case LocationAddress:
                LoadSlot(slot, OpCodes.Castclass, type.MakeArrayType());
                _il.Emit(OpCodes.Ldarg_1);
                _il.Emit(OpCodes.Ldc_I4, slot);
                _il.Emit(OpCodes.Ldelem_I4);
                _il.Emit(OpCodes.Ldelema, type);
                break;
            case ClrFieldAddress { Owner: null } field:
                _il.Emit(OpCodes.Ldsflda, (FieldInfo)_members.Of(field.Field));
                break;
            case ClrFieldAddress field:
                LoadSlot(slot, OpCodes.Castclass, _types.Of(field.Field.Owner));
                _il.Emit(OpCodes.Ldflda, (FieldInfo)_members.Of(field.Field));
                break;
            case NestedAddress nested:
                Load(nested.Struct, slot);
                _il.Emit(OpCodes.Ldflda, (FieldInfo)_members.Of(nested.Field));
                break;
            default:
                throw new AuditException($"{_step.Span}: no rule loads {address.GetType().Name}");
        }
    }

    private void LoadSlot(int slot, OpCode conversion, Type type)
    {
        _il.Emit(OpCodes.Ldarg_0);
        _il.Emit(OpCodes.Ldc_I4, slot);
        _il.Emit(OpCodes.Ldelem_Ref);
        _il.Emit(conversion, type);
    }

    // Gives the type of what is left on the stack.
    private Type Use(MemberInfo member)
    {
        switch (member)
        {
            case FieldInfo field when _step.Member.Kind == ClrMemberKind.WriteField:
                _il.Emit(OpCodes.Stfld, field);
                return typeof(void);
            case ConstructorInfo constructor:
                _il.Emit(OpCodes.Newobj, constructor);
                return _types.Of(_step.Member.Owner);
            case MethodInfo method when method.IsStatic || method.DeclaringType is { IsValueType: true }:
                _il.Emit(OpCodes.Call, method);
                return method.ReturnType;
            case MethodInfo method:
                if (_types.Of(_step.Inputs.First().Type) is { IsValueType: true } receiver)
                {
                    _il.Emit(OpCodes.Constrained, receiver);
                }

                _il.Emit(OpCodes.Callvirt, method);
                return method.ReturnType;
            default:
                throw new AuditException($"{_step.Span}: no rule uses {_step.Member} on an address");
        }
    }

    private void Return(Type result)
    {
        SaveOutputs();
        if (_step.Result.BaseType.LivesOnStack())
        {
            // Pinning keeps the collector from moving the object that a reference points into.
            LocalBuilder kept = _il.DeclareLocal(result, pinned: result.IsByRef);
            _il.Emit(OpCodes.Stloc, kept);
            _il.Emit(OpCodes.Ldarg_2);
            _il.Emit(result.IsByRef ? OpCodes.Ldloc : OpCodes.Ldloca, kept);
            _il.Emit(OpCodes.Conv_U);
            _il.Emit(OpCodes.Callvirt, typeof(Action<nint>).GetMethods().First(method => method.Name == nameof(Action.Invoke)));
            _il.Emit(OpCodes.Ldnull);
        }
        else if (result == typeof(void))
        {
            _il.Emit(OpCodes.Ldnull);
        }
        else if (result.IsByRef && result.GetElementType() is { } referent)
        {
            _il.Emit(OpCodes.Ldobj, referent);
            _il.Emit(OpCodes.Box, referent);
        }
        else
        {
            _il.Emit(OpCodes.Box, result);
        }

        _il.Emit(OpCodes.Ret);
    }

    private void SaveOutputs()
    {
        foreach ((int slot, LocalBuilder local) in _outputs)
        {
            _il.Emit(OpCodes.Ldarg_0);
            _il.Emit(OpCodes.Ldc_I4, slot);
            _il.Emit(OpCodes.Ldloc, local);
            _il.Emit(OpCodes.Box, local.LocalType);
            _il.Emit(OpCodes.Stelem_Ref);
        }
    }
}
