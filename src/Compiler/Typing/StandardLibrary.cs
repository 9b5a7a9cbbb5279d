namespace Gft.Compiler.Typing;

internal static class StandardLibrary
{
    public static string? NamespaceOf(string name) => null;
}
