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

    /// <summary>The .NET class that stands for a fixed class; null in a program where .NET never sees one.</summary>
    Type? MirrorOf(ClassSymbol @class);

    /// <summary>Makes an object of a class that has a mirror.</summary>
    IInstance Instantiate(ClassSymbol @class, Dyn[] fields);
}
