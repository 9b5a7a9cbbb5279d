using System.Reflection;
using System.Runtime.Loader;
using Gft.Compiler.Interop;

namespace Gft.Compiler.Interpreter.DotNet;

/// <summary>Loads the <c>-r</c> assemblies for one run, from memory, and lets them go with it.</summary>
internal sealed class LibraryContext : AssemblyLoadContext
{
    private readonly Lock _gate = new();
    private IReadOnlyDictionary<string, string> _paths = new Dictionary<string, string>();

    public LibraryContext()
        : base(isCollectible: true) => Resolving += (_, name) => Neighbour(name);

    /// <summary>Must come before anything that names one of the libraries is loaded.</summary>
    public void Use(ReferenceSet references) => _paths = references.LibrariesByName;

    public Type TypeOf(ClrDefinition definition)
    {
        lock (_gate)
        {
            Use(definition.References);
            return LoadFromAssemblyName(new AssemblyName { Name = definition.AssemblyName }).GetType(definition.FullName)
                ?? throw new TypeLoadException($"The assembly {definition.AssemblyName} has no type {definition.FullName}.");
        }
    }

    protected override Assembly? Load(AssemblyName assemblyName) => _paths.TryGetValue(assemblyName.Name ?? "", out string? path) ? Read(path) : null;

    // What a library itself depends on is looked for beside it.
    private Assembly? Neighbour(AssemblyName name) =>
        _paths.Values.Select(path => Path.Combine(Path.GetDirectoryName(path) ?? "", $"{name.Name}.dll")).FirstOrDefault(File.Exists) is { } found ? Read(found) : null;

    private Assembly Read(string path) => LoadFromStream(new MemoryStream(File.ReadAllBytes(path)));
}
