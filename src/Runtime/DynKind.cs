namespace Gft.Runtime;

/// <summary>What a <see cref="Dyn"/> holds. The kinds below <see cref="Long"/> are also the tags in the high half of its bits.</summary>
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
