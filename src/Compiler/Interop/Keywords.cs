using Gft.Compiler.Types;

namespace Gft.Compiler.Interop;

/// <summary>The types in <c>System</c> that C# has a keyword for.</summary>
internal static class Keywords
{
    private static readonly string[] Words =
        ["object", "string", "bool", "char", "byte", "sbyte", "short", "ushort", "int", "uint", "long", "ulong", "float", "double", "decimal", "nint", "nuint"];

    private static readonly string[] Names =
        ["Object", "String", "Boolean", "Char", "Byte", "SByte", "Int16", "UInt16", "Int32", "UInt32", "Int64", "UInt64", "Single", "Double", "Decimal", "IntPtr", "UIntPtr"];

    public static string? TypeName(string keyword) => Array.IndexOf(Words, keyword) is >= 0 and var index ? Names[index] : null;

    public static string? Keyword(string typeName) => Array.IndexOf(Names, typeName) is >= 0 and var index ? Words[index] : null;

    public static GftType? BuiltIn(string typeName) => typeName switch
    {
        "Object" => GftType.Dyn,
        "String" => GftType.String,
        "Boolean" => GftType.Bool,
        "Char" => GftType.Char,
        "Byte" => GftType.Byte,
        "Int32" => GftType.Int,
        "Int64" => GftType.Long,
        "Double" => GftType.Double,
        "Void" => GftType.Void,
        _ => null,
    };
}
