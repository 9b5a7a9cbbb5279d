using Mono.Cecil;

namespace Gft.Compiler.Interop;

/// <summary>Lists the types in a folder of reference assemblies, in the form that <see cref="FrameworkIndex"/> reads.</summary>
internal static class FrameworkListing
{
    public static string Of(string directory) =>
        string.Concat(Directory.GetFiles(directory, "*.dll").SelectMany(Lines).Order(StringComparer.Ordinal));

    private static List<string> Lines(string path)
    {
        using ModuleDefinition module = ModuleDefinition.ReadModule(path);
        return
        [
            .. module.Types.Where(type => type.IsPublic).GroupBy(type => type.Namespace).Select(types =>
                $"{types.Key} {module.Assembly.Name.Name} {string.Join(' ', types.Select(Entry).Order(StringComparer.Ordinal))}\n"),
        ];
    }

    private static string Entry(TypeDefinition type)
    {
        bool hasExtensions = type is { IsAbstract: true, IsSealed: true } && type.Has("ExtensionAttribute");
        return hasExtensions ? type.Name + FrameworkIndex.ExtensionMark : type.Name;
    }
}
