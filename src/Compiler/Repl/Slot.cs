using Gft.Compiler.Interpreter;
using Gft.Compiler.Types;
using Gft.Runtime;

namespace Gft.Compiler.Repl;

/// <summary>A field of an object, or with no <paramref name="Field"/> an element of an array.</summary>
internal readonly record struct Slot(int Index, FieldSymbol? Field, GftType Type, Dyn Value)
{
    public Permission? Permission => Value.Reference is StateInstance ? Type.ObjectPart?.Permission : null;

    /// <summary>An array of numbers or strings leads nowhere, so it is given no slots.</summary>
    public static IEnumerable<Slot> AllOf(object owner, Heap heap) => owner switch
    {
        IInstance instance => heap.FieldsOf(instance.Class).Select((field, i) => new Slot(i, field, field.Type, instance.Fields[i])),
        Array array when heap.OwnElementType(array) is { } type => Enumerable.Range(0, array.Length).Select(i => new Slot(i, null, type, Arrays.Peek(array, i))),
        object?[] references and not string[] => references.Select((element, i) => new Slot(i, null, GftType.Dyn, Dyn.FromObject(element))),
        _ => [],
    };
}
