using Gft.Compiler.Interop;
using Gft.Compiler.Types;

namespace Gft.Compiler.Typing.DotNet;

/// <summary>Fixed classes that implement .NET interfaces.</summary>
internal static class DotNetInterfaces
{
    public static bool IsInterface(GftType type) => type is ImportedType { Definition.IsInterface: true };

    /// <summary>Checks a class whose members are all declared.</summary>
    public static void Check(ProgramTyper program, ClassSymbol @class)
    {
        if (@class.Kind != ClassKind.State && InterfaceBridges.InterfacesOf(@class).Any())
        {
            program.ObservesUnwinding = true;
            InterfaceBridges.Check(@class, program.Diagnostics);
        }
    }
}
