namespace Gft.Runtime.DotNet.Rules;

/// <summary>C#'s number types. None converts implicitly to one that is listed before it.</summary>
internal enum NumberKind
{
    None,
    Char,
    SByte,
    Byte,
    Int16,
    UInt16,
    Int32,
    UInt32,
    IntPtr,
    UIntPtr,
    Int64,
    UInt64,
    Single,
    Double,
    Decimal,
}
