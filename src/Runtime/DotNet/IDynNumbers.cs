using System.Runtime.CompilerServices;

namespace Gft.Runtime.DotNet;

/// <summary>
/// A GFT object with a field or parameter that a constant may have to be narrowed to. An operation through <c>Dyn</c>
/// asks it if the operation is in another assembly.
/// </summary>
public interface IDynNumbers
{
    /// <summary>Holds the <see cref="Type"/> of that field, or of that method's parameter; anything else if nothing narrows to it.</summary>
    [ReservedForCompiledCode]
    Dyn TypeOf(string name, int position);
}
