using Gft.Compiler.Types;
using Mono.Cecil;

namespace Gft.Compiler.Interop;

/// <summary>A public .NET type as declared, before it is given type arguments.</summary>
public sealed class ClrDefinition
{
    private readonly Dictionary<string, ClrDefinition?> _nested = [];

    internal ClrDefinition(ReferenceSet references, TypeDefinition metadata, AssemblyNameReference assembly, string? libraryPath, ClrDefinition? outer)
    {
        References = references;
        Metadata = metadata;
        Assembly = assembly;
        LibraryPath = libraryPath;
        Outer = outer;
        FullName = outer is null ? metadata.FullName : $"{outer.FullName}+{metadata.Name}";
    }

    public ReferenceSet References { get; }

    /// <summary>The name that reflection knows: <c>System.Collections.Generic.List`1+Enumerator</c>.</summary>
    public string FullName { get; }

    public string Name => Metadata.Name.Split('`')[0];

    public string AssemblyName => Assembly.Name;

    /// <summary>The file given with <c>-r</c>; null for a type of .NET itself.</summary>
    public string? LibraryPath { get; }

    public ClrDefinition? Outer { get; }

    /// <summary>The number of type parameters, with those of the enclosing types.</summary>
    public int Arity => Metadata.GenericParameters.Count;

    public bool IsValueType => Metadata.IsValueType;

    public bool IsInterface => Metadata.IsInterface;

    public bool IsAbstract => Metadata.IsAbstract;

    public bool IsSealed => Metadata.IsSealed;

    public bool IsStatic => IsAbstract && IsSealed;

    public bool IsEnum => Metadata.IsEnum;

    public bool IsDelegate => Metadata.BaseType is { Name: "MulticastDelegate", Namespace: "System" };

    public bool IsRefStruct => IsValueType && Metadata.Has("IsByRefLikeAttribute");

    /// <summary>The name of a type that .NET declares directly in <c>System</c>.</summary>
    public string? SystemName => LibraryPath is null && Metadata.Namespace == "System" ? Metadata.Name : null;

    internal TypeDefinition Metadata { get; }

    /// <summary>The overloads of each name that has been looked up, if the type is not generic.</summary>
    internal Dictionary<(string Name, bool IsOperator), ClrMember[]> KnownMethods { get; } = [];

    /// <summary>The assembly that programs must name: the public facade, wherever the metadata was read from.</summary>
    internal AssemblyNameReference Assembly { get; }

    public GftType Instantiate(IReadOnlyList<GftType> arguments) => SystemName switch
    {
        "Nullable`1" => arguments[0].OrNull(),
        { } name when Keywords.BuiltIn(name) is { } builtIn => builtIn,
        _ => new ImportedType(this, arguments),
    };

    public override string ToString() => FullName;

    internal ClrDefinition? FindNested(string name)
    {
        if (!_nested.TryGetValue(name, out ClrDefinition? nested))
        {
            TypeDefinition? type = Metadata.NestedTypes.FirstOrDefault(type => type.IsNestedPublic && type.Name == name);
            _nested[name] = nested = type is null ? null : new ClrDefinition(References, type, Assembly, LibraryPath, this);
        }

        return nested;
    }
}
