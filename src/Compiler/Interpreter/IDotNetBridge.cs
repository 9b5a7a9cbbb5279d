using Gft.Compiler.Gftil;
using Gft.Compiler.Types;
using Gft.Runtime;

namespace Gft.Compiler.Interpreter;

/// <summary>All that the interpreter needs from .NET interop.</summary>
internal interface IDotNetBridge
{
    /// <summary>The loaded type.</summary>
    Type TypeOf(ClrType type);

    /// <summary>Runs a step, and gives its result.</summary>
    Dyn Execute(ClrInstruction step, Frame frame);

    /// <summary>Makes an object of a fixed class that implements a .NET interface.</summary>
    IInstance Instantiate(ClassSymbol @class, Dyn[] fields);
}
