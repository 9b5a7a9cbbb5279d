using Gft.Compiler.Diagnostics;
using Gft.Compiler.Interop;
using Gft.Compiler.Types;

namespace Gft.Compiler.Typing.Declarations;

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
            InterfaceChecker checker = new(@class, program.Diagnostics)
            {
                ReportStrict = error => ReportStrict(program, @class, error),
            };
            checker.Check();
        }
    }

    private static void ReportStrict(ProgramTyper program, ClassSymbol @class, Diagnostic error)
    {
        if (program.Classes.InstanceOf(@class)?.Template.File is { Origin: FileOrigin.Program } file)
        {
            program.ReportStrict(file, error);
        }
    }
}
