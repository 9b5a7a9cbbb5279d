using Gft.Compiler.Diagnostics;
using Gft.Compiler.Emit;
using Gft.Compiler.Emit.Linking;
using Gft.Compiler.Emit.Steps;
using Gft.Compiler.Gftil;
using Gft.Compiler.Interop;
using Gft.Compiler.Libraries;
using Gft.Compiler.Semantics;
using Gft.Compiler.Syntax;
using Gft.Compiler.Text;
using Gft.Compiler.Typing;
using Gft.Compiler.Typing.Declarations;

namespace Gft.Compiler;

/// <summary>A checked program: the one entry point behind the command line, the language server and the tests.</summary>
public sealed class Compilation
{
    private readonly Lazy<GftilProgram?> _program;
    private readonly Lazy<DeclaredSymbols> _declared;
    private readonly IReadOnlyList<SourceText> _sources;
    private readonly LibrarySet _libraries;

    private Compilation(IReadOnlyList<SourceText> sources, CompilationOptions options)
    {
        (Options, _sources) = (options, sources);
        DiagnosticBag found = new();
        List<FileScope> files = [.. sources.Select(source => new FileScope(GftSyntax.Parse(source, found), FileOrigin.Program) { IsStrict = options.Strict })];
        _libraries = new LibrarySet(options.References, options.Rules, found);
        References = options.LoadedReferences ?? new ReferenceSet(_libraries.Paths, found);
        ProgramTyper typer = new(options.Rules, References, found);
        typer.Placement.Libraries = _libraries.Imported;

        if (options.KeepsSemantics)
        {
            Semantics = new SemanticModel(typer, files, found, () => typer.Check(files, options.IsLibrary), options.Cancellation);
        }
        else if (!found.HasErrors)
        {
            // What the typer would make of a broken tree or a missing library only follows from that error.
            try
            {
                typer.Check(files, options.IsLibrary);
            }
            catch (Exception exception)
            {
                throw new InternalErrorException(typer.Place, exception);
            }
        }

        Lazy<GftilProgram> translation = new(typer.Finish);
        IEnumerable<Diagnostic> all = _libraries.Blame(Semantics?.Diagnostics ?? found.Items);
        if (_libraries.Imported.Count > 0 && Semantics is null && !found.HasErrors && translation.Value.Linkage is { } linkage)
        {
            all = all.Concat(_libraries.Verify(linkage));
        }

        Dictionary<SourceText, int> order = sources.Distinct().Index().ToDictionary(entry => entry.Item, entry => entry.Index);
        Diagnostics =
        [
            .. all.OrderBy(item => order.GetValueOrDefault(item.Span.Source, -1)).ThenBy(item => item.Span.Start)
                .Select(item => options.WarningsAsErrors && Strictness.CanPromote(item, options.Strict) ? item with { Severity = Severity.Error } : item),
        ];
        HasErrors = Diagnostics.Any(item => item.Severity == Severity.Error);
        _program = new Lazy<GftilProgram?>(() => HasErrors ? null : translation.Value);
        _declared = new Lazy<DeclaredSymbols>(() => DeclaredSymbols.Of(typer));
    }

    public CompilationOptions Options { get; }

    public ReferenceSet References { get; }

    /// <summary>In the order of the files and their text.</summary>
    public IReadOnlyList<Diagnostic> Diagnostics { get; }

    public bool HasErrors { get; }

    /// <summary>Null unless <see cref="CompilationOptions.KeepsSemantics"/>. Reading <see cref="Program"/> drops unused generic methods from it.</summary>
    public SemanticModel? Semantics { get; }

    /// <summary>The translation; null if there are errors.</summary>
    public GftilProgram? Program => _program.Value;

    public DeclaredSymbols Declared => _declared.Value;

    /// <exception cref="InternalErrorException">The compiler is at fault.</exception>
    public static Compilation Create(IReadOnlyList<SourceText> sources, CompilationOptions options) => LargeStack.Run(() => new Compilation(sources, options));

    /// <exception cref="EmitLimitException">The program does not fit in an assembly.</exception>
    public EmittedAssembly Emit(string assemblyName) => LargeStack.Run(() => Emitter.Emit(ProgramToEmit(), EmitOptionsFor(assemblyName)));

    /// <exception cref="EmitLimitException">The program does not fit in an assembly.</exception>
    public string PrintIl() => LargeStack.Run(() => Emitter.PrintIl(ProgramToEmit(), EmitOptionsFor("program")));

    private EmitOptions EmitOptionsFor(string assemblyName) => new(assemblyName) { Optimize = Options.Optimize, Metadata = Options.IsLibrary ? Metadata() : null };

    private LibraryMetadata Metadata()
    {
        List<string> libraries = [.. _libraries.Imported.Select(library => library.Name)];
        return new LibraryMetadata(
            LibraryMetadata.ThisCompiler, Runtime.Linking.LinkTable.ThisRuntime, Options.Rules, libraries, [.. References.LibrariesByName.Keys.Except(libraries)], _sources, Links: "")
        {
            IsStrict = Options.Strict,
            Symbols = Options.Symbols,
        };
    }

    private GftilProgram ProgramToEmit()
    {
        GftilProgram program = Program ?? throw new InvalidOperationException("A program with errors cannot be emitted.");
        return Options.Debug ? HolderNotes.Insert(program) : program;
    }
}
