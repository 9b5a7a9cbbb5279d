using System.Reflection;
using System.Runtime.CompilerServices;
using Gft.Compiler.Gftil;
using Gft.Compiler.Interop;
using Gft.Compiler.Types;
using Gft.Runtime;
using Gft.Runtime.DotNet;

namespace Gft.Compiler.Interpreter.DotNet;

/// <summary>Runs the steps that use .NET, by reflection.</summary>
internal sealed class DotNetSteps(Machine machine)
{
    [ThreadStatic]
    private static object?[]? _outputs;

    [ThreadStatic]
    private static object? _receiver;

    private readonly LoadedTypes _types = machine.Mirrors.Types;

    /// <summary>What the last call on this thread left in its parameters.</summary>
    public static object?[]? Outputs
    {
        get => _outputs;
        set => _outputs = value;
    }

    public LoadedMembers Members { get; } = new(machine.Mirrors.Types);

    public Dyn Execute(ClrInstruction instruction, Frame frame)
    {
        GftType type = instruction.Result.BaseType;
        return instruction switch
        {
            ClrCall { Member: { Name: "get_Chars", Owner.Definition.SystemName: "String" } } step =>
                Dyn.From(Strings.At(frame.As<string>(step.Arguments[0]), frame[step.Arguments[1]].AsInt, frame.Site)),
            ClrCall step => CallbackEntries.Arrive(Call(step, frame), type, frame.Site, step.Member),
            ClrOutput step => CallbackEntries.Arrive(Output(step), type, frame.Site, step.Member),
            ClrConstant step => Dyn.FromObject(Constant(step.Value, type)),
            ClrConvert step => Convert(frame[step.Source], type),
            ClrPack step => Pack(frame.ValuesOf(step.Elements), type),
            ClrDelegate step => Dyn.FromReference(machine.Entries.For(step, frame)),
            _ => throw new AuditException($"{frame.Site}: no rule runs {instruction.GetType().Name}"),
        };
    }

    private static object? Output(ClrOutput step) => step.Index < 0 ? _receiver : Outputs?[step.Index];

    private Dyn Convert(Dyn value, GftType type) =>
        NumericTypes.IsMachineNumber(type) && Dyn.ToObject(value) is { } number
            ? Dyn.FromObject(Numbers.Cast(number, _types.Of(type)))
            : value;

    private object? Call(ClrCall step, Frame frame) =>
        step.Effect == ClrEffect.Guarded ? Callbacks.Guarded(step, step => Invoke(step, frame)) : Invoke(step, frame);

    private object? Invoke(ClrCall step, Frame frame)
    {
        ClrMember member = step.Member;
        Queue<object?> operands = new(step.Arguments.Select(argument => Dyn.ToObject(frame[argument])));
        object? receiver = member.HasReceiver ? operands.Dequeue() : null;
        if (member.HasReceiver && ClrSubtyping.IsValueType(step.Arguments[0].BaseType))
        {
            receiver = RuntimeHelpers.GetObjectValue(receiver);
        }

        object?[] arguments =
            [.. member.Parameters.Select(parameter => parameter.Passing == ClrPassing.Out ? null : operands.Dequeue())];
        object? result = Members.Of(member) is FieldInfo field
            ? UseField(field, receiver, arguments)
            : Members.Invoke(member, receiver, arguments);
        (_receiver, Outputs) = (receiver, arguments);
        return result;
    }

    private static object? UseField(FieldInfo field, object? receiver, object?[] written)
    {
        if (field is { IsStatic: true, DeclaringType: { } owner })
        {
            // Otherwise reflection would wrap a failure of the class's initialiser.
            RuntimeHelpers.RunClassConstructor(owner.TypeHandle);
        }

        if (written is [var value])
        {
            field.SetValue(receiver, value);
            return null;
        }

        return field.GetValue(receiver);
    }

    private object? Constant(object? value, GftType type) => value switch
    {
        null when type is NullableType || !ClrSubtyping.IsValueType(type) => null,
        null => RuntimeHelpers.GetUninitializedObject(_types.Of(type)),
        string text => string.Intern(text),
        _ => NumericTypes.IsMachineNumber(type) ? Numbers.Cast(value, _types.Of(type)) : value,
    };

    private Dyn Pack(Dyn[] elements, GftType type)
    {
        Array array = Array.CreateInstanceFromArrayType(_types.Of(type), elements.Length);
        for (int i = 0; i < elements.Length; i++)
        {
            array.SetValue(Dyn.ToObject(elements[i]), i);
        }

        return Dyn.FromReference(array);
    }
}
