using Gft.Compiler.Diagnostics;
using Gft.Compiler.Gftil;
using Gft.Compiler.Libraries;
using Gft.Compiler.Text;
using Gft.Compiler.Types;
using Gft.Compiler.Typing.Declarations;

namespace Gft.Compiler.Typing.Libraries;

/// <summary>
/// Decides which assembly each class and body lives in; null stands for the one being compiled. A library is typed again from its
/// source, and must come out as it did when it was compiled. So its code sees only the instantiations that it had then.
/// </summary>
internal sealed class AssemblyPlacement(ProgramTyper program)
{
    private readonly List<Exports> _exports = [];
    private readonly HashSet<MethodSymbol> _foreignBodies = [];
    private readonly Dictionary<FileScope, string> _fileNames = [];
    private NameScope? _scope;
    private bool _isLibrary;
    private bool _isStrict;

    /// <summary>Each after those that it uses.</summary>
    public IReadOnlyList<ImportedLibrary> Libraries { get; set; } = [];

    /// <summary>Whether the program is a library or uses one, so that this compilation does not see all the code that will run.</summary>
    public bool IsLinked => _isLibrary || Libraries.Count > 0;

    public LinkedOutcomes Outcomes { get; } = new(program);

    /// <summary>The home of the code being typed.</summary>
    public string? Current => _scope?.Home;

    /// <summary>Null unless the program is linked. An initialiser that does not suit its class's type arguments has no code to export.</summary>
    public Linkage? Finish()
    {
        foreach (Exports exports in _exports)
        {
            exports.Initializers.Where(each => program.Bodies.HasFailed(each.Value)).ToList().ForEach(each => exports.Initializers.Remove(each.Key));
            exports.Factories.Where(each => program.Bodies.HasFailed(each.Value)).ToList().ForEach(each => exports.Factories.Remove(each.Key));
        }

        ExportsOf(null)?.BeyondFirstFormat.UnionWith(program.Bodies.BeyondFirstRelease());
        Outcomes.Require();
        return IsLinked ? new Linkage(ExportsOf(null), _exports.FindAll(each => each.Library is not null), _foreignBodies) : null;
    }

    /// <summary>Declares the libraries and then the program's own files.</summary>
    public void Declare(IReadOnlyList<FileScope> files, bool isLibrary)
    {
        _isLibrary = isLibrary;
        _isStrict = files.Any(file => file.IsStrict);
        foreach (ImportedLibrary library in Libraries)
        {
            NameScope? outer = _scope;
            _scope = library.Files is [var first, ..] ? new NameScope(first) : null;
            Declare(library.Files, library, exports: true);
            _scope = outer;
        }

        Declare(files, null, isLibrary);
        CheckRelationshipNames();
    }

    public void Within(NameScope scope, Action work) => Within(scope, () =>
    {
        work();
        return 0;
    });

    public T Within<T>(NameScope scope, Func<T> work)
    {
        (NameScope? outer, _scope) = (_scope, scope);
        T result = work();
        _scope = outer;
        return result;
    }

    /// <summary>The type arguments, with the home of the copy that they mean here.</summary>
    public TypeList Place(ClassTemplate template, TypeList arguments) =>
        template.IsCopied ? arguments with { Home = Choose(home => template.Instances.GetValueOrDefault(arguments with { Home = home })) } : arguments;

    /// <summary>The body, with the home that its code has. A library exports no additions, so the program compiles those that it can reach.</summary>
    public BodySource Place(BodySource source) => source.Symbol is { IsAddition: true, Owner: { } owner } && IsExported(owner)
        ? source with { Scope = source.Scope with { Home = null } }
        : source;

    /// <summary>
    /// Picks among the copies of an instantiation: one that the library around this code exports, then one in the public signatures of
    /// a library that it uses, and otherwise its own.
    /// </summary>
    public string? Choose(Func<string?, ClassSymbol?> copyIn)
    {
        if (Libraries.Count == 0)
        {
            return null;
        }

        List<string?> near = [];
        near.AddRange(_scope?.Class is { } @class ? [@class.Provenance?.Home] : []);
        near.AddRange(_scope?.File is { Origin: not FileOrigin.Standard } file ? [file.Library?.Name] : []);
        near.Add(Current);
        return near.Where(home => copyIn(home) is { } copy && IsExported(copy))
            .Concat(near.SelectMany(UsedBy).Where(home => copyIn(home) is { } copy && ExportsOf(home)?.PublicClasses.Contains(copy) == true))
            .DefaultIfEmpty(Current).First();
    }

    /// <summary>Whether that assembly is compiled with <c>--strict</c>.</summary>
    public bool IsStrict(string? home) =>
        home is null ? _isStrict : Libraries.Any(library => library.Name == home && library.Files.Exists(file => file.IsStrict));

    /// <summary>Whether that assembly is a library that the first release built.</summary>
    public bool IsFirstFormat(string? home) => home is not null && ExportsOf(home)?.Format == MetadataFormat.FirstVersion;

    public Exports? ExportsOf(string? library) => _exports.Find(each => each.Library == library);

    public bool IsExported(ClassSymbol @class) => ExportsOf(@class.Provenance?.Home)?.Classes.Contains(@class) == true;

    /// <summary>Whether the code being typed could know of a class. A library does not know its clients' subclasses.</summary>
    public bool Knows(ClassSymbol @class) => @class.Provenance?.Home is var home && (home == Current || (UsedBy(Current).Contains(home) && IsExported(@class)));

    public Provenance? ProvenanceOf(ClassTemplate template, string? home) => !IsLinked ? null
        : new Provenance(home, template.File.Origin == FileOrigin.Standard ? Provenance.StandardLibrary : template.File.Library?.Name, NameOf(template), _isLibrary || home is not null);

    /// <summary>For a class that the compiler makes.</summary>
    public Provenance? ProvenanceIn(string? home) => IsLinked ? new Provenance(home, home, "", _isLibrary || home is not null) : null;

    /// <summary>Private declarations of one name can be in several files.</summary>
    public string NameOf(Global global) =>
        global.IsPrivate ? $"{global.FullName} in {_fileNames.GetValueOrDefault(global.File) ?? global.File.Namespace}" : global.FullName;

    /// <summary>Notes where the functions and closures of a translated body live.</summary>
    public void Settle(Translation translation, string? home)
    {
        translation.Closures.ForEach(closure => closure.Provenance = ProvenanceIn(home));
        _foreignBodies.UnionWith(home is null ? [] : translation.Functions.Select(function => function.Symbol));
    }

    /// <summary>GFT1018 for a <c>&lt;-</c> that could move an object into or out of a hierarchy whose layout a library has fixed.</summary>
    public void CheckUpdate(GftType target, ClassSymbol next, Span span)
    {
        ClassSymbol? from = (target as ObjectType)?.Class;
        ClassSymbol? closed = from is null || from.Root == next.Root ? null : next.Provenance is { IsClosed: true } ? next : from.Provenance is { IsClosed: true } ? from : null;
        if (IsLinked && from is { IsObject: true })
        {
            program.Diagnostics.Report(
                Code.ImportedHierarchy,
                span,
                "this object could be of any class, and no object enters or leaves a library's hierarchy",
                "test its state with `is` first, or change it through `Dyn`, which checks when it runs");
        }
        else if (closed is not null || (next.IsObject && (_isLibrary || Current is not null)))
        {
            program.Diagnostics.Report(
                Code.ImportedHierarchy,
                span,
                $"{from?.Name ?? "an object"} cannot become {next}: no object enters or leaves {(closed is null ? "a library's hierarchy" : $"`{closed.Root}`, which is in a library")}",
                "make a new object instead");
        }
    }

    /// <summary>The GFT1018 for a state or relationship whose parent is laid out, or has its links removed, by code that cannot know of it.</summary>
    public Diagnostic? WhyNotExtend(ClassTemplate child, ClassTemplate parent, Span span) =>
        IsLinked && (child.Kind == ClassKind.State || child.Origin == ClassOrigin.Relationship) && (parent.File.Library, parent.File.Origin) != (child.File.Library, child.File.Origin)
            ? new Diagnostic(Code.ImportedHierarchy, span, $"`{child.Name.Text}` cannot extend `{parent.Name.Text}`: only its own library can add to it")
                .WithLabel(parent.Name.Span, "declared here")
                .WithHelp($"hold the `{parent.Name.Text}` in a field instead")
            : null;

    // The run time keeps links under the full name of their relationship.
    private void CheckRelationshipNames()
    {
        foreach (var namesakes in program.Relationships.All.GroupBy(program.Relationships.KeyOf, each => each.Class))
        {
            if (namesakes.DistinctBy(@class => @class.Provenance?.Home).ToList() is [var first, var second, ..])
            {
                program.Diagnostics.Report(
                    Code.ImportedHierarchy, second.Span, $"the library `{first.Provenance?.Home}` has a relationship named `{second}` too", "rename one, or move it to another namespace");
            }
        }
    }

    private void Declare(IReadOnlyList<FileScope> files, ImportedLibrary? library, bool exports)
    {
        foreach (IGrouping<string, FileScope> namesakes in files.GroupBy(file => file.Syntax.Span.Source.Path.Split('/', '\\')[^1]))
        {
            foreach ((int index, FileScope file) in namesakes.Index())
            {
                _fileNames[file] = $"{namesakes.Key}/{index}";
            }
        }

        program.Declare(files);
        if (exports)
        {
            _exports.Add(new ExportFinder(program, library).Find([.. program.Globals.All.Where(global => files.Contains(global.File))]));
        }
    }

    private IEnumerable<string?> UsedBy(string? home) => Libraries.FirstOrDefault(library => library.Name == home)?.Uses ?? Libraries.Select(library => library.Name);
}
