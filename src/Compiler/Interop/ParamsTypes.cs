using Gft.Compiler.Types;

namespace Gft.Compiler.Interop;

/// <summary>The types that a <c>params</c> parameter can have.</summary>
internal static class ParamsTypes
{
    /// <summary>The type that <c>foreach</c> gives, which each gathered argument is converted to.</summary>
    public static GftType? ElementOf(GftType collection)
    {
        if (collection is not ImportedType imported)
        {
            return ClrSubtyping.ElementOf(collection);
        }

        if (IsGeneric(imported, "List") || (imported.Definition.IsRefStruct && imported.Arguments.Count == 1))
        {
            return imported.Arguments[0];
        }

        ClrMember? start = imported.Methods("GetEnumerator")
            .FirstOrDefault(method => method.Parameters.Count == 0);
        return (start?.Result.NonNull as ImportedType)?.Property("Current")?.Getter?.Result
            ?? imported.Interfaces.FirstOrDefault(each => IsGeneric(each, "IEnumerable"))?.Arguments[0]
            ?? GftType.Dyn;
    }

    /// <summary>Whether an array of the elements will do.</summary>
    public static bool IsReadOnlyView(GftType collection) =>
        IsGeneric(collection, "IEnumerable")
            || IsGeneric(collection, "IReadOnlyCollection")
            || IsGeneric(collection, "IReadOnlyList");

    /// <summary>Whether C# passes a <c>List</c>.</summary>
    public static bool IsList(GftType collection) =>
        IsGeneric(collection, "List") || IsGeneric(collection, "IList") || IsGeneric(collection, "ICollection");

    private static bool IsGeneric(GftType type, string name) =>
        type is ImportedType { Definition: { LibraryPath: null } definition }
            && definition.FullName == $"System.Collections.Generic.{name}`1";
}
