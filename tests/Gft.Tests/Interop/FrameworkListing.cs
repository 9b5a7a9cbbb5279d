using Mono.Cecil;

namespace Gft.Tests.Interop;

/// <summary>Writes the text of Framework.txt from a folder of reference assemblies.</summary>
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

    private static string Entry(TypeDefinition type) =>
        type.CustomAttributes.Any(attribute => attribute.AttributeType.Name == "ExtensionAttribute") ? $"{type.Name}+" : type.Name;
}
