using System.Collections.Concurrent;
using System.Reflection;
using Gft.Compiler.Gftil;
using Gft.Compiler.Interop;
using Gft.Compiler.Types;
using Gft.Runtime;

namespace Gft.Compiler.Interpreter.DotNet;

/// <summary>What a mirror stands for: a class, or the elements of an array.</summary>
internal readonly record struct MirrorKey(ClassSymbol? Class, GftType? Element);

/// <summary>
/// The .NET types of an interpreted program. Its own classes and array elements get <i>mirrors</i>, so that
/// <c>List&lt;Node&gt;</c>, <c>Open[]</c> and <c>IComparable&lt;Node&gt;</c> are as real as in a compiled program.
/// </summary>
internal sealed class MirrorTable
{
    private readonly ConcurrentDictionary<MirrorKey, Type> _mirrors = [];
    private readonly ConcurrentDictionary<Type, GftType> _elements = [];
    private readonly ConcurrentDictionary<Type, ConstructorInvoker> _constructors = [];
    private readonly ConcurrentDictionary<GftType, Type> _loaded = [];
    private readonly Lazy<LibraryContext> _libraries = new();
    private readonly Lazy<MirrorSurvey> _survey;
    private readonly Lock _gate = new();
    private readonly Machine _machine;
    private readonly GftilProgram _program;
    private int _assemblies;

    public MirrorTable(Machine machine, GftilProgram program)
    {
        (_machine, _program) = (machine, program);
        _survey = new Lazy<MirrorSurvey>(() => new MirrorSurvey(program));
        Types = new LoadedTypes(Load, Of);
    }

    public LoadedTypes Types { get; }

    /// <summary>False where .NET never looks at an object. Code that is added to a growing program always may.</summary>
    public bool IsInUse => _machine.Options.IsGrowing || _survey.Value.NeedsMirrors;

    /// <summary>The types of the arrays that the program itself can put into a <c>Dyn</c>.</summary>
    public IEnumerable<ArrayType> ExposedArrays => _survey.Value.ExposedArrays;

    public Type TypeOf(GftType type) => _loaded.GetOrAdd(type, Types.Of);

    /// <summary>The element type that a struct was made for; null for any other .NET type.</summary>
    public GftType? ElementIn(Type stored) => _elements.GetValueOrDefault(stored);

    /// <summary>Makes an object of the mirror of its class.</summary>
    public IInstance Instantiate(ClassSymbol @class, Dyn[] fields)
    {
        Type mirror = Of(new MirrorKey(@class.Kind == ClassKind.State ? @class.Root : @class, null));
        ConstructorInvoker constructor =
            _constructors.GetOrAdd(mirror, static type => ConstructorInvoker.Create(type.GetConstructors()[0]));
        return (IInstance)(@class.Origin == ClassOrigin.Function
            ? constructor.Invoke(_machine, @class.FindMethod(ClassSymbol.InvokeName), @class, fields)
            : constructor.Invoke(@class, fields));
    }

    private Type Of(MirrorKey key)
    {
        if (!_mirrors.ContainsKey(key))
        {
            lock (_gate)
            {
                AddMissing(key);
            }
        }

        return _mirrors[key];
    }

    // The first assembly has all that the program is known to need.
    private void AddMissing(MirrorKey wanted)
    {
        if (_mirrors.ContainsKey(wanted))
        {
            return;
        }

        List<ClassSymbol> classes =
        [
            .. _program.Classes.Union([_program.Object])
                .Where(@class => @class.Kind != ClassKind.State || @class.Root == @class)
                .Where(@class => !_mirrors.ContainsKey(new MirrorKey(@class, null))),
        ];
        if (classes.SelectMany(InterfaceBridges.InterfacesOf).FirstOrDefault() is { } implemented)
        {
            _libraries.Value.Use(implemented.Definition.References);
        }

        IEnumerable<GftType> elements = _survey.Value.WrappedElements.Concat(wanted.Element is { } late ? [late] : []);
        MirrorAssembly assembly = new(NextName(), key => _mirrors.GetValueOrDefault(key));
        foreach ((MirrorKey key, Type mirror) in assembly.Load(classes, elements, _libraries.Value, _machine.Entries.For))
        {
            if (key.Element is { } element)
            {
                _elements[mirror] = element;
            }

            _mirrors[key] = mirror;
        }
    }

    // The first has the name that `gftc run` gives to a compiled program.
    private string NextName()
    {
        bool isFirst = _assemblies++ == 0 && !_machine.Options.IsGrowing;
        string name = isFirst ? "program" : FormattableString.Invariant($"Gft.Mirrors{_assemblies}");
        IEnumerable<string> taken = _survey.Value.References?.LibrariesByName.Keys ?? [];
        while (taken.Contains(name, StringComparer.OrdinalIgnoreCase))
        {
            name += "_";
        }

        return name;
    }

    // .NET's own types need no context of their own.
    private Type Load(ClrDefinition definition)
    {
        if (definition.LibraryPath is not null)
        {
            return _libraries.Value.TypeOf(definition);
        }

        return Type.GetType($"{definition.FullName}, {definition.AssemblyName}")
            ?? throw new TypeLoadException($"This .NET has no type {definition.FullName}.");
    }
}
