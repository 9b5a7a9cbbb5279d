using System.Diagnostics.CodeAnalysis;
using Gft.Compiler.Types;
using Gft.Runtime;
using Gft.Runtime.DotNet;

namespace Gft.Compiler.Interpreter;

/// <summary>An object of a class that the program declares.</summary>
public interface IInstance
{
    ClassSymbol Class { get; }

    /// <summary>In the order of <see cref="ClassSymbol.Fields"/>.</summary>
    [SuppressMessage("Performance", "CA1819", Justification = "The fields are written in place.")]
    Dyn[] Fields { get; }
}

/// <summary>The paper's store object <c>C(o…) P…</c>.</summary>
public class StateInstance(ClassSymbol @class, Dyn[] fields) : GftObject, IInstance
{
    public ClassSymbol Class { get; internal set; } = @class;

    public Dyn[] Fields { get; internal set; } = fields;

    public PermissionSet Permissions { get; } = new();

    public override string StateName => Class.Name;
}

public class FixedInstance(ClassSymbol @class, Dyn[] fields) : IFixedObject, IInstance
{
    public ClassSymbol Class { get; } = @class;

    public Dyn[] Fields { get; } = fields;

    public string ClassName => Class.Name;

    public override string ToString() => ClassName;
}

/// <summary>A reusable function, which .NET can call as a delegate.</summary>
public class FunctionInstance(Machine machine, MethodSymbol invoke, ClassSymbol @class, Dyn[] fields) : FixedInstance(@class, fields), IDynFunction
{
    public int Arity => invoke.Signature.Arity;

    public Dyn Invoke(Dyn[] arguments, string site) => machine.Call(machine.Code.FromDyn(invoke), [Dyn.FromReference(this), .. arguments], site);
}
