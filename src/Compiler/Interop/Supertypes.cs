using Gft.Compiler.Types;

namespace Gft.Compiler.Interop;

/// <summary>The .NET classes and interfaces that a type is an instance of.</summary>
public static class Supertypes
{
    // Only damaged metadata has a cycle or a hierarchy that grows for ever.
    private const int Limit = 256;

    private static readonly string[] ArrayInterfaces = ["IList", "ICollection", "IEnumerable", "IReadOnlyList", "IReadOnlyCollection"];

    /// <summary>Nearest first, starting with the type itself if it is a .NET type.</summary>
    public static IEnumerable<ImportedType> Of(GftType type, ReferenceSet references)
    {
        if (type is FixedType { Class: var @class })
        {
            return @class.AllInterfaces.OfType<ImportedType>().SelectMany(named => named.Interfaces.Prepend(named)).Distinct();
        }

        if (references.ViewOf(type) is not { } view)
        {
            return [];
        }

        IEnumerable<ImportedType> own = view.Ancestors.Concat(view.Interfaces);
        return ClrSubtyping.ElementOf(type) is { } element
            ? ArrayInterfaces.Select(name => references.Required("System.Collections.Generic", name, element)).Concat(own)
            : own;
    }

    internal static List<ImportedType> Ancestors(ImportedType type)
    {
        List<ImportedType> found = [type];
        while (found.Count < Limit && found[^1].Definition.Metadata is { BaseType: not null } child
            && new SignatureReader(found[^1], []).Parent(child) is ImportedType next)
        {
            found.Add(next);
        }

        ImportedType root = type.Definition.References.SystemType("Object");
        return type == root ? found : [.. found, root];
    }

    internal static List<ImportedType> Interfaces(ImportedType type)
    {
        List<ImportedType> found = [.. type.Ancestors];
        for (int i = 0; i < Math.Min(found.Count, Limit); i++)
        {
            SignatureReader reader = new(found[i], []);
            found.AddRange([.. found[i].Definition.Metadata.Interfaces.Select(reader.Interface).OfType<ImportedType>().Except(found)]);
        }

        return found[type.Ancestors.Count..];
    }
}
