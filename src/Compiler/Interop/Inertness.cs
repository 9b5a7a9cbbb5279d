using Gft.Compiler.Types;

namespace Gft.Compiler.Interop;

/// <summary>The members of .NET itself that are known never to call back into GFT, so that using one demotes nothing.</summary>
public static class Inertness
{
    private static readonly HashSet<string> PlainValues =
    [
        "System.Decimal", "System.Half", "System.Int128", "System.UInt128", "System.TimeSpan", "System.DateTime", "System.DateTimeOffset",
        "System.DateOnly", "System.TimeOnly", "System.Guid", "System.Numerics.BigInteger", "System.Numerics.Complex", "System.Text.Rune",
        "System.Text.StringBuilder",
    ];

    private static readonly HashSet<string> Utilities =
        ["System.Math", "System.MathF", "System.Convert", "System.BitConverter", "System.Numerics.BitOperations", "System.Enum", "System.IO.Path"];

    // These members only move elements about, whatever the elements are, and none of them is virtual to a subclass.
    private static readonly Dictionary<string, string[]> Containers = new()
    {
        ["System.Array"] = ["get_Length"],
        ["System.Collections.Generic.List`1"] = ["get_Count", "get_Item", "set_Item", "Add", "Insert", "RemoveAt", "Clear", "ToArray", "GetEnumerator"],
        ["System.Collections.Generic.List`1+Enumerator"] = ["MoveNext", "get_Current", "Dispose"],
        ["System.Collections.Generic.Stack`1"] = ["get_Count", "Push", "Pop", "Peek", "TryPop", "TryPeek", "Clear", "ToArray"],
        ["System.Collections.Generic.Queue`1"] = ["get_Count", "Enqueue", "Dequeue", "Peek", "TryDequeue", "TryPeek", "Clear", "ToArray"],
        ["System.Collections.Generic.HashSet`1"] = ["get_Count"],
        ["System.Collections.Generic.Dictionary`2"] = ["get_Count", "GetEnumerator"],
        ["System.Collections.Generic.Dictionary`2+Enumerator"] = ["MoveNext", "get_Current", "Dispose"],
        ["System.Collections.Generic.KeyValuePair`2"] = ["get_Key", "get_Value"],
    };

    /// <param name="operands">The types of the receiver, if any, and of the arguments, before they are converted.</param>
    public static bool IsInert(ClrMember member, IEnumerable<GftType> operands)
    {
        ClrDefinition owner = member.Owner.Definition;
        if (member.Kind is ClrMemberKind.ReadField or ClrMemberKind.WriteField)
        {
            // A library's static field may run its class's initialiser.
            return !member.IsStatic || owner.LibraryPath is null;
        }

        if (owner.LibraryPath is not null)
        {
            return false;
        }

        if (Containers.TryGetValue(owner.FullName, out string[]? names))
        {
            return names.Contains(member.Name) || (member.Kind == ClrMemberKind.Constructor && operands.All(IsPlain));
        }

        return member.Kind == ClrMemberKind.Constructor && owner.References.Exception.Accepts(member.Owner)
            ? operands.All(operand => IsPlain(operand) || owner.References.Exception.Accepts(operand.NonNull))
            : (IsPlain(owner.Instantiate(member.Owner.Arguments)) || Utilities.Contains(owner.FullName)) && operands.All(IsPlain);
    }

    private static bool IsPlain(GftType type) => type.NonNull switch
    {
        PrimitiveType or NullType => true,
        ArrayType array => IsPlain(array.Element),
        ClrArrayType array => IsPlain(array.Element),
        ImportedType imported => NumericTypes.IsMachineNumber(imported) || (imported.Definition.LibraryPath is null && PlainValues.Contains(imported.Definition.FullName)),
        _ => false,
    };
}
