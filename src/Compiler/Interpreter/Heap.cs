using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using Gft.Compiler.Interop;
using Gft.Compiler.Interpreter.DotNet;
using Gft.Compiler.Types;
using Gft.Runtime;
using Gft.Runtime.DotNet;

namespace Gft.Compiler.Interpreter;

/// <summary>
/// The paper's store μ: makes objects and arrays, and knows their shapes. An array has the CLR type that it has in a compiled
/// program. Where that needs a mirror and .NET never looks, it is an array of cells whose type is kept beside it.
/// </summary>
internal sealed class Heap(Machine machine, bool remembers)
{
    private readonly ConcurrentDictionary<ClassSymbol, FieldSymbol[]> _fields = [];
    private readonly ConcurrentDictionary<FieldSymbol, int> _indices = [];
    private readonly ConditionalWeakTable<Array, ArrayType> _cellTypes = [];
    private readonly ConcurrentDictionary<Type, GftType> _madeArrays = [];
    private readonly List<object> _everything = [];

    /// <summary>Under an audit, every object and array of cells ever made: an unreachable one still holds its permissions.</summary>
    public IReadOnlyList<object> Everything => _everything;

    public FieldSymbol[] FieldsOf(ClassSymbol @class) => _fields.GetOrAdd(@class, static @class => [.. @class.Fields]);

    public ref Dyn Slot(IInstance owner, FieldSymbol field) =>
        ref owner.Fields[_indices.GetOrAdd(field, static field => field.Owner.Fields.TakeWhile(other => other != field).Count())];

    // (GEnew)
    public Dyn New(ClassSymbol @class, Dyn[] fields)
    {
        IInstance instance = @class switch
        {
            _ when machine.Mirrors.IsInUse => machine.Mirrors.Instantiate(@class, fields),
            { Kind: ClassKind.State } => new StateInstance(@class, fields),
            { Origin: ClassOrigin.Function } when @class.FindMethod(ClassSymbol.InvokeName) is { } invoke => new FunctionInstance(machine, invoke, @class, fields),
            _ => new FixedInstance(@class, fields),
        };
        (instance as StateInstance)?.Permissions.Add(ObjectType.Fresh(@class).Permission);
        return Remember(instance);
    }

    // (GEupdate)
    public void Update(StateInstance target, ClassSymbol @class, Dyn[] fields)
    {
        foreach ((Dyn old, FieldSymbol field) in target.Fields.Zip(FieldsOf(target.Class)))
        {
            Permissions.Remove(old, field.Type);
        }

        (target.Class, target.Fields) = (@class, fields);
    }

    public Dyn NewArray(ArrayType type, int length, Func<int, Dyn>? elementAt = null)
    {
        Array array = ClrTypeOf(type) is { } exact ? Array.CreateInstanceFromArrayType(exact, length) : new Cell[length];
        Dyn? initial = type.Element == GftType.String ? Dyn.FromReference("") : type.Element == GftType.Void ? Dyn.Void : null;
        for (int i = 0; i < length && (elementAt is not null || initial is not null); i++)
        {
            Store(array, i, elementAt?.Invoke(i) ?? initial.GetValueOrDefault());
        }

        if (array is Cell[])
        {
            _cellTypes.Add(array, type);
        }
        else if (!MirrorSurvey.IsWrapped(type.Element))
        {
            _madeArrays.TryAdd(array.GetType(), type.Element);
            machine.Options.Created?.Invoke(array);
            return Dyn.FromReference(array);
        }

        return Remember(array);
    }

    /// <summary>An element at the type that the program has for it. .NET code that shares the array can leave a null in it.</summary>
    public Dyn Read(Array array, int index, GftType type, string site)
    {
        Dyn element = Arrays.Read(array, index, site);
        if (element.IsNull && type is not (NullableType or DynType))
        {
            throw DotNetFailures.UnexpectedNull(site, DotNetFailures.SharedArray, type.ShortSpelling);
        }

        if (!NumericTypes.IsMachineNumber(type))
        {
            return element;
        }

        Type wanted = machine.Mirrors.TypeOf(type);
        bool isExact = wanted == array.GetType().GetElementType();
        return isExact ? element : Dyn.FromObject(Reinterpreted(Dyn.ToObject(element), wanted));
    }

    public static void Store(Array array, int index, Dyn value)
    {
        switch (array)
        {
            case Cell[] cells:
                cells[index] = new Cell(value);
                break;
            case Dyn[] values:
                values[index] = value;
                break;
            case object?[] references:
                // .NET may have handed over an array of a subclass, which refuses the value as it does in compiled code.
                references[index] = Dyn.ToObject(value);
                break;
            case var _ when DotNetBinder.IsOpaqueArray(array) && array.GetValue(index) is { } wrapper:
                wrapper.GetType().GetField(MirrorAssembly.ItemField)?.SetValue(wrapper, value);
                array.SetValue(wrapper, index);
                break;
            default:
                array.SetValue(Reinterpreted(Dyn.ToObject(value), array.GetType().GetElementType()), index);
                break;
        }
    }

    /// <summary>The element type of an array that .NET code cannot write; null for any other.</summary>
    public GftType? OwnElementType(Array array) => array switch
    {
        Dyn[] => GftType.Dyn,
        Cell[] when _cellTypes.TryGetValue(array, out ArrayType? type) => type.Element,
        _ => array.GetType().GetElementType() is { } stored ? machine.Mirrors.ElementIn(stored) : null,
    };

    /// <summary>The type that <c>Dyn</c> checks an element against; null for a kind of array that only .NET code has.</summary>
    public GftType? ElementTypeOf(Array array) =>
        OwnElementType(array)
        ?? _madeArrays.GetValueOrDefault(array.GetType())
        ?? machine.Mirrors.ExposedArrays.FirstOrDefault(type => HasType(array, type))?.Element;

    public bool HasType(Array array, ArrayType type) =>
        OwnElementType(array) is { } element ? element == type.Element : array.GetType() == ClrTypeOf(type);

    // .NET lets an array of `uint`, or of an enum, pass for one of `int`.
    private static object? Reinterpreted(object? value, Type? type)
    {
        if (value is null || type is not ({ IsPrimitive: true } or { IsEnum: true }))
        {
            return value;
        }

        return value.GetType() == type ? value : Numbers.Cast(value, type);
    }

    private static bool NeedsMirror(GftType element) =>
        element is ArrayType inner ? NeedsMirror(inner.Element) : element is FixedType || MirrorSurvey.IsWrapped(element);

    private Type? ClrTypeOf(ArrayType type) =>
        NeedsMirror(type.Element) && !machine.Mirrors.IsInUse ? null : machine.Mirrors.TypeOf(type);

    private Dyn Remember(object made)
    {
        machine.Options.Created?.Invoke(made);
        if (remembers)
        {
            _everything.Add(made);
        }

        return Dyn.FromReference(made);
    }

    internal readonly struct Cell(Dyn value) : IElement
    {
        public Dyn Value { get; } = value;
    }
}
