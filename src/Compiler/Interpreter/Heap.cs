using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using Gft.Compiler.Types;
using Gft.Runtime;

namespace Gft.Compiler.Interpreter;

/// <summary>
/// The paper's store μ: makes objects and arrays, and knows their shapes. An array is a real CLR array where its element type
/// has an exact CLR type, so that .NET code can share it, and otherwise an array of cells whose type is kept beside it.
/// </summary>
internal sealed class Heap(Machine machine, bool remembers)
{
    private readonly ConcurrentDictionary<ClassSymbol, FieldSymbol[]> _fields = [];
    private readonly ConcurrentDictionary<FieldSymbol, int> _indices = [];
    private readonly ConditionalWeakTable<Array, ArrayType> _cellTypes = [];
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
            { Kind: ClassKind.State } => new StateInstance(@class, fields),
            _ when machine.DotNet.MirrorOf(@class) is not null => machine.DotNet.Instantiate(@class, fields),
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
        Array array = ExactClrType(type.Element) is { } element ? Array.CreateInstance(element, length) : new Cell[length];
        Dyn? initial = type.Element == GftType.String ? Dyn.FromReference("") : type.Element == GftType.Void ? Dyn.Void : null;
        for (int i = 0; i < length && (elementAt is not null || initial is not null); i++)
        {
            Store(array, i, elementAt?.Invoke(i) ?? initial.GetValueOrDefault());
        }

        if (array is not Cell[])
        {
            machine.Options.Created?.Invoke(array);
            return Dyn.FromReference(array);
        }

        _cellTypes.Add(array, type);
        return Remember(array);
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
            default:
                array.SetValue(Dyn.ToObject(value), index);
                break;
        }
    }

    /// <summary>The element type of an array that .NET code cannot write; null for any other.</summary>
    public GftType? OwnElementType(Array array) => array is Dyn[]? GftType.Dyn : _cellTypes.TryGetValue(array, out ArrayType? type) ? type.Element : null;

    public bool HasType(Array array, ArrayType type) =>
        OwnElementType(array) is { } element ? element == type.Element : array.GetType() == ExactClrType(type);

    private Type? ExactClrType(GftType type) => type switch
    {
        DynType => typeof(Dyn),
        ClrType imported => machine.DotNet.TypeOf(imported),
        FixedType @fixed => machine.DotNet.MirrorOf(@fixed.Class),
        ArrayType array => ExactClrType(array.Element)?.MakeArrayType(),
        PrimitiveType { Kind: Primitive.Byte } => typeof(byte),
        PrimitiveType { Kind: Primitive.Char } => typeof(char),
        PrimitiveType { Kind: Primitive.Int } => typeof(int),
        PrimitiveType { Kind: Primitive.Long } => typeof(long),
        PrimitiveType { Kind: Primitive.Double } => typeof(double),
        PrimitiveType { Kind: Primitive.Bool } => typeof(bool),
        PrimitiveType { Kind: Primitive.String } => typeof(string),
        _ => null,
    };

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
