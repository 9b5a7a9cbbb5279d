using Gft.Compiler.Diagnostics;
using Gft.Compiler.Emit;
using Gft.Compiler.Gftil;
using Gft.Compiler.Interop;
using Gft.Compiler.Libraries;
using Gft.Compiler.Semantics;
using Gft.Compiler.Syntax;
using Gft.Compiler.Text;
using Gft.Compiler.Typing;
using Gft.Compiler.Typing.Declarations;
using Gft.Compiler.Typing.Libraries;

namespace Gft.Compiler;

/// <summary>What is read before anything is typed.</summary>
internal sealed record LoadedProgram(IReadOnlyList<SourceText> Sources, TypingInput Input, LibrarySet Libraries, DiagnosticBag Diagnostics);

/// <param name="Translation">Null if there are errors.</param>
internal sealed record CheckedProgram(IReadOnlyList<Diagnostic> Diagnostics, Lazy<GftilProgram?> Translation, Lazy<DeclaredSymbols> Declared)
{
    public SemanticModel? Semantics { get; init; }
}

/// <summary>The passes from source text to an assembly, in their order. Each gives its result and changes no earlier one.</summary>
internal static class CompilerPasses
{
    /// <summary>Parses the files, and opens the libraries and assemblies that they use.</summary>
    public static LoadedProgram Load(IReadOnlyList<SourceText> sources, CompilationOptions options)
    {
        DiagnosticBag found = new();
        FileScope Parse(SourceText source) => new(GftSyntax.Parse(source, found), FileOrigin.Program)
        {
            IsStrict = options.Strict,
            Symbols = options.Symbols,
        };

        List<FileScope> files = [.. sources.Select(Parse)];
        LibrarySet libraries = new(options.References, options.Rules, found);
        ReferenceSet references = options.LoadedReferences ?? ReferenceSet.For(options.Framework, options.Strict, libraries.Paths, found);
        TypingInput input = new(files, libraries.Imported, references, options.Rules, options.IsLibrary)
        {
            Unverified = options.Unverified,
            Mistake = options.Mistake,
        };
        return new LoadedProgram(sources, input, libraries, found);
    }

    /// <summary>Types and translates the program, and verifies that its libraries hold what it expects of them.</summary>
    public static CheckedProgram Check(LoadedProgram loaded)
    {
        // What the typer would make of a broken tree or a missing library only follows from that error.
        if (loaded.Diagnostics.HasErrors)
        {
            return new CheckedProgram([.. loaded.Libraries.Blame(loaded.Diagnostics.Items)], new(() => null), new(() => new DeclaredSymbols([], [])));
        }

        TypedProgram typed = TypingPasses.Check(loaded.Input);
        if (typed.Fault is not null)
        {
            throw new InternalErrorException(typed.Declarations.Place, typed.Fault);
        }

        GftilProgram? translation = typed.Diagnostics.HasErrors ? null : TypingPasses.Finish(typed);
        List<Diagnostic> diagnostics = [.. loaded.Libraries.Blame(loaded.Diagnostics.Items.Concat(typed.Diagnostics.Items))];
        if (translation?.Linkage is { } linkage)
        {
            diagnostics.AddRange(loaded.Libraries.Verify(linkage));
        }

        return new CheckedProgram(diagnostics, new(() => translation), new(() => DeclaredSymbols.Of(typed.Declarations)));
    }

    /// <summary>Types the program, broken or not, and keeps what an editor asks about.</summary>
    public static CheckedProgram Observe(LoadedProgram loaded, CancellationToken cancellation)
    {
        SemanticModel semantics = new(loaded.Input, loaded.Diagnostics.Items, cancellation);

        // Finishing a translation takes unused methods out of their classes, so one that is asked for is typed apart.
        Lazy<GftilProgram?> translation = new(() => LargeStack.Run(() => Check(loaded).Translation.Value));
        Lazy<DeclaredSymbols> declared = new(() => DeclaredSymbols.Of(semantics.Typed.Declarations));
        return new CheckedProgram([.. loaded.Libraries.Blame(semantics.Diagnostics)], translation, declared) { Semantics = semantics };
    }

    /// <summary>Puts the diagnostics in the order of the files and their text, and applies <c>--warnings-as-errors</c>.</summary>
    public static List<Diagnostic> Arrange(IEnumerable<Diagnostic> diagnostics, IReadOnlyList<SourceText> sources, CompilationOptions options)
    {
        Diagnostic Promoted(Diagnostic item) =>
            options.WarningsAsErrors && Strictness.CanPromote(item, options.Strict) ? item with { Severity = Severity.Error } : item;

        Dictionary<SourceText, int> order = sources.Distinct().Index().ToDictionary(entry => entry.Item, entry => entry.Index);
        return [.. diagnostics.OrderBy(item => order.GetValueOrDefault(item.Span.Source, -1)).ThenBy(item => item.Span.Start).Select(Promoted)];
    }

    /// <summary>Adds the notes by which <c>--debug</c> names the holders of a permission.</summary>
    public static GftilProgram Annotate(GftilProgram program, CompilationOptions options) =>
        options.Debug ? HolderNotes.Insert(program) : program;

    /// <summary>Says what the emitter is to write. It first runs the <see cref="Optimization.OptimizationPasses"/>.</summary>
    public static EmitOptions DescribeOutput(LoadedProgram loaded, CompilationOptions options, string assemblyName) => new(assemblyName)
    {
        Optimize = options.Optimize,
        Framework = options.Framework,
        Output = options.Output,
        Sources = loaded.Sources,
        Libraries = [.. loaded.Input.References.Loader.Libraries.Select(library => library.Module.Assembly.Name)],
        Metadata = options.IsLibrary ? MetadataOf(loaded, options) : null,
    };

    private static LibraryMetadata MetadataOf(LoadedProgram loaded, CompilationOptions options)
    {
        List<string> libraries = [.. loaded.Libraries.Imported.Select(library => library.Name)];
        List<string> assemblies = [.. loaded.Input.References.LibrariesByName.Keys.Except(libraries)];
        return new LibraryMetadata(
            LibraryMetadata.ThisCompiler, Runtime.Linking.LinkTable.ThisRuntime, options.Rules, libraries, assemblies, loaded.Sources, Links: "")
        {
            IsStrict = options.Strict,
            Symbols = options.Symbols,
        };
    }
}
