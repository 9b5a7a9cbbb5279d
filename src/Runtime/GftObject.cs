using System.ComponentModel;
using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;

namespace Gft.Runtime;

/// <summary>An object that can change state. Each hierarchy is one subclass of this.</summary>
public abstract class GftObject
{
    /// <summary>The number of the current state.</summary>
    [SuppressMessage("Design", "CA1051", Justification = "Emitted code reads and writes it directly.")]
    [EditorBrowsable(EditorBrowsableState.Never)]
    [ReservedForCompiledCode]
    public int Tag;

    [ReservedForCompiledCode]
    protected GftObject()
    {
    }

    public abstract string StateName { get; }

    public override string ToString() => StateName;
}
