using Gft.Compiler.Types;
using Mono.Cecil;
using Mono.Cecil.Cil;

namespace Gft.Compiler.Interop;

/// <summary>What can change a .NET struct.</summary>
internal static class Structs
{
    private static readonly string[] Observers = ["ToString", "Equals", "GetHashCode", "CompareTo", "GetEnumerator"];

    /// <summary>Whether the type is a struct that its own members may change.</summary>
    public static bool IsMutableStruct(this GftType type) =>
        type is ImportedType { Definition: { IsValueType: true, IsEnum: false } definition }
        && !definition.Metadata.Has("IsReadOnlyAttribute");

    /// <summary>Whether a value of this type can be nowhere but on the stack.</summary>
    public static bool LivesOnStack(this GftType type) =>
        type is ClrReferenceType or ImportedType { Definition.IsRefStruct: true };

    /// <summary>
    /// Whether a member that is not marked <c>readonly</c> seems to change nothing all the same. This spares a
    /// diagnostic, and never decides what runs.
    /// </summary>
    public static bool SeemsToOnlyRead(this ClrMember member)
    {
        if (member.Metadata is not MethodDefinition { HasBody: true } method)
        {
            return false;
        }

        // The methods of a reference assembly only throw.
        bool hasCode = member.Owner.Definition.LibraryPath is not null
            && method.Body.Instructions.Any(step => step.OpCode == OpCodes.Ret);
        return hasCode
            ? method.Body.Instructions.Where(step => step.OpCode == OpCodes.Ldarg_0).All(load => OnlyReads(load.Next))
            : Observers.Contains(member.Name);
    }

    private static bool OnlyReads(Instruction? use) => use switch
    {
        { OpCode.Code: Code.Ldfld or Code.Ldobj } => true,
        { OpCode.Code: Code.Ldflda } => OnlyReads(use.Next),
        { OpCode.Code: Code.Call, Operand: MethodReference { HasThis: true, HasParameters: false } called } =>
            called.DeclaringType.Namespace == nameof(System) && Observers.Contains(called.Name),
        _ => false,
    };
}
