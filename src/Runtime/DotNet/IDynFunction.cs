using System.Runtime.CompilerServices;

namespace Gft.Runtime.DotNet;

/// <summary>A GFT function that a call through <c>Dyn</c> can turn into a delegate.</summary>
public interface IDynFunction
{
    int Arity { get; }

    [ReservedForCompiledCode]
    Dyn Invoke(Dyn[] arguments, string site);
}
