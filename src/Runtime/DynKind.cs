using System.Diagnostics.CodeAnalysis;

namespace Gft.Runtime;

/// <summary>What a <see cref="Dyn"/> holds. The kinds below <see cref="Long"/> are also the tags in the high half of its bits.</summary>
[SuppressMessage("Naming", "CA1720", Justification = "The kinds are the types of the language.")]
public enum DynKind
{
    Null,
    Int,
    Char,
    Byte,
    Bool,
    Void,
    Lent,
    Long,
    Double,
    Reference,
}
