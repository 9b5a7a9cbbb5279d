using Gft.Compiler.Diagnostics;
using Gft.Compiler.Types;
using Gft.Runtime;
using Mono.Cecil;
using ArrayType = Gft.Compiler.Types.ArrayType;

namespace Gft.Compiler.Interop;

/// <summary>The public types of .NET and of the assemblies given with <c>-r</c>. One compilation at a time uses it; it keeps no file open.</summary>
public sealed class ReferenceSet
{
    /// <summary>Translated code calls these types of the runtime, but programs cannot name them.</summary>
    internal const string RelationshipStore = "Gft.Runtime.Relationships";

    /// <summary>What the standard library needs written in C#. These types hold no permissions.</summary>
    private const string LibrarySupport = "Gft.Runtime.Library";

    private readonly Dictionary<(string Namespace, string Name), ClrDefinition?> _definitions = [];
    private readonly Dictionary<string, List<ClrDefinition>> _libraryNamespaces = [];
    private readonly Dictionary<TypeDefinition, ClrDefinition> _libraryTypes = [];

    public ReferenceSet(IReadOnlyList<string> extraAssemblyPaths, DiagnosticBag diagnostics)
        : this(extraAssemblyPaths, diagnostics, TargetFramework.OnThisMachine)
    {
    }

    internal ReferenceSet(IReadOnlyList<string> extraAssemblyPaths, DiagnosticBag diagnostics, TargetFramework framework)
    {
        Loader = new AssemblyLoader(framework);
        foreach (string path in extraAssemblyPaths)
        {
            Loader.AddLibrary(path, diagnostics);
        }

        foreach ((ModuleDefinition module, string path) in Loader.Libraries)
        {
            foreach (TypeDefinition type in module.Types.Where(type => type.IsPublic))
            {
                AddLibraryType(new ClrDefinition(this, type, module.Assembly.Name, path, null));
            }
        }
    }

    public GftType Exception => SystemType("Exception");

    /// <summary>The full paths of the usable <c>-r</c> assemblies, which a compiled program needs beside it.</summary>
    public IReadOnlyList<string> LibraryPaths => [.. Loader.Libraries.Select(library => library.Path)];

    public IReadOnlyDictionary<string, string> LibrariesByName =>
        field ??= Loader.Libraries.ToDictionary(library => library.Module.Assembly.Name.Name, library => library.Path);

    public IEnumerable<string> Namespaces => _libraryNamespaces.Keys.Union(Loader.Index.Namespaces);

    internal AssemblyLoader Loader { get; }

    /// <summary>Reports a framework that is not installed, and each reference that needs a later one.</summary>
    internal static ReferenceSet For(TargetFramework framework, bool isStrict, IReadOnlyList<string> paths, DiagnosticBag diagnostics)
    {
        if (!FrameworkCheck.Finds(framework, diagnostics))
        {
            return new ReferenceSet(paths, diagnostics, TargetFramework.Running);
        }

        ReferenceSet references = new(paths, diagnostics, framework);
        FrameworkCheck.ReportNewerReferences(references.Loader, framework, isStrict, diagnostics);
        return references;
    }

    /// <summary>The names of the types in a namespace, without their numbers of type parameters.</summary>
    public IEnumerable<string> TypeNames(string @namespace) =>
        Loader.Index.TypesIn(@namespace).Select(name => name.Split('`')[0]).Union(_libraryNamespaces.GetValueOrDefault(@namespace)?.Select(type => type.Name) ?? []);

    public bool IsNamespace(string name) => _libraryNamespaces.ContainsKey(name) || Loader.Index.HasNamespace(name) || name is "Gft" or AssemblyLoader.RuntimeName or LibrarySupport;

    public bool HasType(string @namespace, string name, int arity) =>
        (@namespace != RelationshipStore && _definitions.GetValueOrDefault((@namespace, MetadataName(name, arity))) is not null)
        || Loader.Index.AssemblyOf(@namespace, MetadataName(name, arity)) is not null
        || IsOpenToPrograms(@namespace, MetadataName(name, arity));

    /// <summary>The namespaces that a <c>using</c> could bring a type of that name from.</summary>
    public IReadOnlyList<string> NamespacesWith(string name, int arity) =>
        [.. _libraryNamespaces.Keys.Where(@namespace => HasType(@namespace, name, arity)).Union(Loader.Index.NamespacesWith(MetadataName(name, arity)))];

    /// <summary>The type under the name that GFT has for it: <c>System.Int32</c> is <c>int</c>, and <c>System.Object</c> is <c>Dyn</c>.</summary>
    public GftType? FindType(string @namespace, string name, IReadOnlyList<GftType> typeArguments) =>
        @namespace == RelationshipStore ? null : FindDefinition(@namespace, MetadataName(name, typeArguments.Count))?.Instantiate(typeArguments);

    public static GftType? FindNested(GftType outer, string name, IReadOnlyList<GftType> typeArguments) =>
        (outer as ImportedType)?.Ancestors
            .Select(type => type.Definition.FindNested(MetadataName(name, typeArguments.Count))?.Instantiate([.. type.Arguments, .. typeArguments]))
            .FirstOrDefault(nested => nested is not null);

    /// <summary>The type that a C# keyword such as <c>float</c> names.</summary>
    public GftType? FindAlias(string keyword) =>
        Keywords.TypeName(keyword) is { } name ? Keywords.BuiltIn(name) ?? SystemType(name) : null;

    /// <summary>Why no variable can have this type, as a clause that can follow a colon; null if one can.</summary>
    public string? WhyUnusable(GftType type) => new Usability(this).WhyNot(type);

    /// <summary>The .NET type whose members a value of <paramref name="type"/> has; null for GFT's own classes.</summary>
    public ImportedType? ViewOf(GftType type) => type switch
    {
        ImportedType imported => imported,
        PrimitiveType { Kind: not Primitive.Void } or DynType when Keywords.TypeName(type is DynType ? "object" : type.Spelling) is { } name => SystemType(name),
        ClrArrayType => SystemType("Array"),
        ArrayType array when ClrSubtyping.IsPlain(array) => SystemType("Array"),
        _ => null,
    };

    /// <summary>The static classes of a namespace that declare extension methods.</summary>
    public IEnumerable<ImportedType> ExtensionClasses(string @namespace) =>
        Loader.Index.ExtensionClasses(@namespace).Select(name => FindDefinition(@namespace, name)).OfType<ClrDefinition>()
            .Concat(_libraryNamespaces.GetValueOrDefault(@namespace)?.Where(type => type.Metadata.Has("ExtensionAttribute")) ?? [])
            .Select(definition => new ImportedType(definition, []));

    public ImportedType SystemType(string name) => Required("System", name);

    /// <summary>A type that every .NET has.</summary>
    public ImportedType Required(string @namespace, string name, params GftType[] typeArguments) => new(
        FindDefinition(@namespace, MetadataName(name, typeArguments.Length)) ?? throw new FileNotFoundException($"This .NET has no {@namespace}.{name}."),
        typeArguments);

    /// <summary>Null for a type that is not public, or whose assembly is not referenced.</summary>
    internal ClrDefinition? Resolve(TypeReference reference)
    {
        if (reference.DeclaringType is { } outer)
        {
            return Resolve(outer)?.FindNested(reference.Name);
        }

        // Two libraries may use one name, so a library's type is found through its assembly.
        string? assembly = reference.Scope is ModuleDefinition module ? module.Assembly.Name.Name : reference.Scope?.Name;
        foreach ((ModuleDefinition library, _) in Loader.Libraries)
        {
            if (library.Assembly.Name.Name == assembly && library.GetType(reference.Namespace, reference.Name) is { } type)
            {
                return _libraryTypes.GetValueOrDefault(type);
            }
        }

        return FindDefinition(reference.Namespace, reference.Name);
    }

    private static string MetadataName(string name, int arity) => arity == 0 ? name : $"{name}`{arity}";

    // The rest of the runtime could forge permissions, so programs see only these types of it.
    private bool IsOpenToPrograms(string @namespace, string name) => @namespace switch
    {
        AssemblyLoader.RuntimeName => name == nameof(TypestateException),
        LibrarySupport => Loader.Runtime.GetType(@namespace, name) is { IsPublic: true },
        _ => false,
    };

    private ClrDefinition? FindDefinition(string @namespace, string name)
    {
        if (!_definitions.TryGetValue((@namespace, name), out ClrDefinition? definition))
        {
            if (Loader.Index.AssemblyOf(@namespace, name) is { } assembly && Loader.Framework(assembly) is { } facade
                && Loader.FrameworkType(assembly, @namespace, name) is { } type)
            {
                definition = new ClrDefinition(this, type, facade.Assembly.Name, null, null);
            }
            else if (IsOpenToPrograms(@namespace, name) || @namespace == RelationshipStore)
            {
                definition = new ClrDefinition(this, Loader.Runtime.GetType(@namespace, name), Loader.Runtime.Assembly.Name, null, null);
            }

            _definitions[(@namespace, name)] = definition;
        }

        return definition;
    }

    private void AddLibraryType(ClrDefinition definition)
    {
        (string @namespace, string name) = (definition.Metadata.Namespace, definition.Metadata.Name);
        _libraryTypes[definition.Metadata] = definition;
        _libraryNamespaces.TryAdd(@namespace, []);
        _libraryNamespaces[@namespace].Add(definition);
        for (int length = @namespace.LastIndexOf('.'); length > 0; length = @namespace.LastIndexOf('.', length - 1))
        {
            _libraryNamespaces.TryAdd(@namespace[..length], []);
        }

        if (Loader.Index.AssemblyOf(@namespace, name) is null)
        {
            _definitions.TryAdd((@namespace, name), definition);
        }
    }
}
