using Gft.Compiler.Gftil;
using Gft.Compiler.Types;
using Mono.Cecil;

namespace Gft.Compiler.Emit.DotNet;

/// <summary>Everything that the emitter asks about .NET types and members.</summary>
internal sealed class DotNetEmitter(Assembler assembler)
{
    public TypeReference TypeOf(ClrType type) => throw Unsupported(type);

    /// <summary>Emits a step, and stores its result through <paramref name="frame"/>. The stack is empty before and after.</summary>
    public void Emit(ClrInstruction step, Frame frame) => throw Unsupported(step.Operation);

    /// <summary>Adds the .NET interfaces of a fixed class or interface, whose own members are declared by now, and their bridges.</summary>
    public void ImplementInterfaces(ClassSymbol @class, TypeDefinition type)
    {
        if (@class.Interfaces.OfType<ClrType>().FirstOrDefault() is { } imported)
        {
            throw Unsupported(imported);
        }
    }

    private NotSupportedException Unsupported(object what) => new($"{assembler.Module.Name}: no code yet for {what}.");
}
