using System.Collections.Concurrent;
using System.Reflection;
using System.Runtime.CompilerServices;
using Gft.Compiler.Gftil;
using Gft.Compiler.Interop;
using Gft.Compiler.Types;
using Gft.Runtime;
using Gft.Runtime.DotNet;

namespace Gft.Compiler.Interpreter.DotNet;

/// <summary>Runs the steps that use .NET, by reflection.</summary>
internal sealed class DotNetBridge : IDotNetBridge
{
    // What the last call on this thread wrote: its receiver, then its parameters.
    [ThreadStatic]
    private static (object? Receiver, object?[] Arguments) _outputs;

    private readonly ConcurrentDictionary<ClrType, Type> _loaded = [];
    private readonly Lazy<LibraryContext> _libraries = new();
    private readonly Lazy<Dictionary<ClassSymbol, Type>> _mirrors;
    private readonly Machine _machine;
    private readonly IReadOnlyList<ClassSymbol> _classes;
    private readonly LoadedTypes _types;
    private readonly LoadedMembers _members;

    public DotNetBridge(Machine machine, GftilProgram program)
    {
        (_machine, _classes) = (machine, program.Classes);
        _types = new LoadedTypes(Load, @class => MirrorOf(@class) ?? typeof(FixedInstance));
        _members = new LoadedMembers(_types);
        _mirrors = new(() => Mirrors.AreNeededBy(program) ? new Mirrors(program.Classes, Load, new Dictionary<ClassSymbol, Type>()).Load(_libraries.Value, HandlerOf) : []);
    }

    public Type TypeOf(ClrType type) => _loaded.GetOrAdd(type, _types.Of);

    public Type? MirrorOf(ClassSymbol @class) => _machine.Options.IsGrowing ? MirrorLate(@class) : _mirrors.Value.GetValueOrDefault(@class);

    public IInstance Instantiate(ClassSymbol @class, Dyn[] fields) => (IInstance)_mirrors.Value[@class].GetConstructors()[0].Invoke(
        @class.Origin == ClassOrigin.Function ? [_machine, @class.FindMethod(ClassSymbol.InvokeName), @class, fields] : [@class, fields]);

    public Dyn Execute(ClrInstruction instruction, Frame frame)
    {
        GftType type = instruction.Result.BaseType;
        return instruction switch
        {
            ClrCall { Member: { Name: "get_Chars", Owner.Definition.SystemName: "String" } } step =>
                Dyn.From(Strings.At(frame.As<string>(step.Arguments[0]), frame[step.Arguments[1]].AsInt, frame.Site)),
            ClrCall step => Arrive(
                step.Effect == ClrEffect.Guarded ? Callbacks.Guarded(step, step => Call(step, frame)) : Call(step, frame), type, frame.Site, step.Member),
            ClrOutput step => Arrive(step.Index == ClrOutput.Receiver ? _outputs.Receiver : _outputs.Arguments[step.Index], type, frame.Site, step.Member),
            ClrConstant step => Dyn.FromObject(Constant(step.Value, type)),
            ClrConvert step when NumericTypes.IsMachineNumber(type) && Dyn.ToObject(frame[step.Source]) is { } number => Dyn.FromObject(Numbers.Cast(number, _types.Of(type))),
            ClrConvert step => frame[step.Source],
            ClrPack step => Pack(frame.ValuesOf(step.Elements), type),
            ClrDelegate step => Dyn.FromReference(Delegate(step, frame[step.Function], frame.Site)),
            _ => throw new AuditException($"{frame.Site}: no rule runs {instruction.GetType().Name}"),
        };
    }

    private static Dyn Arrive(object? value, GftType type, string site, ClrMember? source) =>
        type == GftType.Void ? Dyn.Void
        : value is null && type is not (NullableType or DynType)
            ? throw DotNetFailures.UnexpectedNull(site, source is null ? DotNetFailures.Caller : $"`{source.QualifiedName}`", type.ShortSpelling)
        : DotNetBinder.IsOpaqueArray(value) && ClrSubtyping.HoldsAnyArray(type) ? throw Failures.WrongType(site, Dyn.FromReference(value), type.NonNull.ShortSpelling)
        : Dyn.FromObject(value);

    // Code that comes later may show any object to .NET, so every fixed class of a growing program has a mirror.
    private Type? MirrorLate(ClassSymbol @class)
    {
        lock (_mirrors)
        {
            Dictionary<ClassSymbol, Type> known = _mirrors.Value;
            if (@class.Kind != ClassKind.State && !known.ContainsKey(@class))
            {
                foreach ((ClassSymbol added, Type mirror) in new Mirrors(_classes, Load, known).Load(_libraries.Value, HandlerOf))
                {
                    known[added] = mirror;
                }
            }

            return known.GetValueOrDefault(@class);
        }
    }

    // .NET's own types need no context of their own.
    private Type Load(ClrDefinition definition) => definition.LibraryPath is null
        ? Type.GetType($"{definition.FullName}, {definition.AssemblyName}") ?? throw new TypeLoadException($"This .NET has no type {definition.FullName}.")
        : _libraries.Value.TypeOf(definition);

    private object? Call(ClrCall step, Frame frame)
    {
        ClrMember member = step.Member;
        Queue<object?> operands = new(step.Arguments.Select(argument => Dyn.ToObject(frame[argument])));
        object? receiver = member.HasReceiver ? operands.Dequeue() : null;
        receiver = member.HasReceiver && ClrSubtyping.IsValueType(step.Arguments[0].BaseType) ? RuntimeHelpers.GetObjectValue(receiver) : receiver;
        object?[] arguments = [.. member.Parameters.Select(parameter => parameter.Passing == ClrPassing.Out ? null : operands.Dequeue())];
        object? result = null;
        switch (_members.Of(member))
        {
            case ConstructorInfo constructor:
                result = constructor.Invoke(BindingFlags.DoNotWrapExceptions, null, arguments, null);
                break;
            case MethodInfo method:
                result = method.Invoke(receiver, BindingFlags.DoNotWrapExceptions, null, arguments, null);
                break;
            case FieldInfo field:
                result = UseField(field, receiver, arguments);
                break;
        }

        _outputs = (receiver, arguments);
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

    private object? Constant(object? value, GftType type) =>
        value is not null ? (NumericTypes.IsMachineNumber(type) ? Numbers.Cast(value, _types.Of(type)) : value)
        : type is not NullableType && ClrSubtyping.IsValueType(type) ? RuntimeHelpers.GetUninitializedObject(_types.Of(type))
        : null;

    private Dyn Pack(Dyn[] elements, GftType type)
    {
        Array array = Array.CreateInstanceFromArrayType(_types.Of(type), elements.Length);
        for (int i = 0; i < elements.Length; i++)
        {
            array.SetValue(Dyn.ToObject(elements[i]), i);
        }

        return Dyn.FromReference(array);
    }

    private Delegate Delegate(ClrDelegate step, Dyn function, string site) =>
        Delegates.Create(_types.Of(step.Result.BaseType), arguments => Enter(step.Invoke, function, arguments, site));

    private Func<object?[], object?> HandlerOf(Bridge bridge)
    {
        string site = bridge.Method.Span.ToString();
        return arguments => Enter(bridge.Method, Dyn.FromReference(arguments[0]), arguments[1..], site);
    }

    private object? Enter(MethodSymbol method, Dyn receiver, object?[] arguments, string site)
    {
        Callbacks.Enter(site);
        Dyn[] passed = [receiver, .. arguments.Zip(method.Signature.Explicit, (value, parameter) => Arrive(value, parameter.Incoming, site, null))];
        return Dyn.ToObject(ValueConversions.Unshared(_machine.Call(method, passed, site), method.Signature.Result));
    }
}
