using System.Diagnostics;
using System.Reflection;
using System.Runtime.CompilerServices;
using System.Runtime.Loader;

namespace Gft.Runtime.Linking;

/// <summary>Checks, before any of its code runs, that an assembly has the runtime and the libraries that it was compiled against.</summary>
[StackTraceHidden]
public static class LinkCheck
{
    private const string MetadataResource = "Gft.Library";

    private static readonly ConditionalWeakTable<Assembly, object> Checked = [];

    /// <summary>GFT2011 unless the assembly of a type, and each library under it, finds all that it requires.</summary>
    public static void CheckAssemblyOf(RuntimeTypeHandle type) => Check((Type.GetTypeFromHandle(type) ?? throw new ArgumentNullException(nameof(type))).Assembly, []);

    private static void Check(Assembly assembly, HashSet<Assembly> entered)
    {
        if (Checked.TryGetValue(assembly, out _) || !entered.Add(assembly))
        {
            return;
        }

        (string name, LinkTable table) = (assembly.GetName().Name ?? "", TableOf(assembly));
        if (!LinkTable.StandsIn(LinkTable.ThisRuntime, table.Runtime))
        {
            throw LinkFailures.Mismatch(
                $"{name}.dll", $"`{name}` was compiled for version {table.Runtime} of Gft.Runtime, but this is {LinkTable.ThisRuntime}", "use the Gft.Runtime.dll of the newest gftc that compiled any part of the program");
        }

        foreach (string library in table.Requires.Select(entry => entry.Library).Distinct())
        {
            Assembly loaded = Load(assembly, name, library);
            if (table.FirstMissingFrom(library, TableOf(loaded)) is { } changed)
            {
                throw LinkFailures.Mismatch($"{name}.dll", $"`{changed}` in the library `{library}` has changed since `{name}` was compiled", $"compile `{name}` again");
            }

            Check(loaded, entered);
        }

        Checked.AddOrUpdate(assembly, table);
    }

    private static Assembly Load(Assembly client, string name, string library)
    {
        try
        {
            return (AssemblyLoadContext.GetLoadContext(client) ?? AssemblyLoadContext.Default).LoadFromAssemblyName(new AssemblyName { Name = library });
        }
        catch (Exception error) when (error is IOException or BadImageFormatException)
        {
            throw LinkFailures.Mismatch($"{name}.dll", $"the library `{library}` is missing or damaged", $"put {library}.dll beside {name}.dll");
        }
    }

    private static LinkTable TableOf(Assembly assembly)
    {
        using StreamReader reader = new(assembly.GetManifestResourceStream(LinkTable.ResourceName) ?? Stream.Null);
        return LinkTable.Parse(reader.ReadToEnd()) with { Checksum = ChecksumOf(assembly) };
    }

    // A library's metadata begins with eight bytes that name its format, and then a SHA-256.
    private static string? ChecksumOf(Assembly assembly)
    {
        using Stream metadata = assembly.GetManifestResourceStream(MetadataResource) ?? Stream.Null;
        byte[] header = new byte[40];
        bool isWhole = metadata.ReadAtLeast(header, header.Length, throwOnEndOfStream: false) == header.Length;
        return isWhole ? Convert.ToHexStringLower(header.AsSpan(8)) : null;
    }
}
