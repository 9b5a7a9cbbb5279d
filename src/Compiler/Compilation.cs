using Gft.Compiler.Diagnostics;
using Gft.Compiler.Emit;
using Gft.Compiler.Gftil;
using Gft.Compiler.Interop;
using Gft.Compiler.Semantics;
using Gft.Compiler.Text;
using Gft.Compiler.Typing.Declarations;

namespace Gft.Compiler;

/// <summary>A checked program: the one entry point behind the command line, the language server and the tests.</summary>
public sealed class Compilation
{
    private readonly LoadedProgram _loaded;
    private readonly CheckedProgram _checked;

    private Compilation(CompilationOptions options, LoadedProgram loaded, CheckedProgram @checked, IReadOnlyList<Diagnostic> diagnostics)
    {
        (Options, _loaded, _checked, Diagnostics) = (options, loaded, @checked, diagnostics);
        HasErrors = diagnostics.Any(item => item.Severity == Severity.Error);
    }

    public CompilationOptions Options { get; }

    public ReferenceSet References => _loaded.Input.References;

    /// <summary>In the order of the files and their text.</summary>
    public IReadOnlyList<Diagnostic> Diagnostics { get; }

    public bool HasErrors { get; }

    /// <summary>Null unless <see cref="CompilationOptions.KeepsSemantics"/>.</summary>
    public SemanticModel? Semantics => _checked.Semantics;

    /// <summary>The translation; null if there are errors.</summary>
    public GftilProgram? Program => HasErrors ? null : _checked.Translation.Value;

    public DeclaredSymbols Declared => _checked.Declared.Value;

    /// <exception cref="InternalErrorException">The compiler is at fault.</exception>
    public static Compilation Create(IReadOnlyList<SourceText> sources, CompilationOptions options) => LargeStack.Run(() =>
    {
        LoadedProgram loaded = CompilerPasses.Load(sources, options);
        CheckedProgram @checked = options.KeepsSemantics ? CompilerPasses.Observe(loaded, options.Cancellation) : CompilerPasses.Check(loaded);
        return new Compilation(options, loaded, @checked, CompilerPasses.Arrange(@checked.Diagnostics, sources, options));
    });

    /// <exception cref="EmitLimitException">The program does not fit in an assembly.</exception>
    public EmittedAssembly Emit(string assemblyName) => LargeStack.Run(() => Emitter.Emit(ProgramToEmit(), OutputNamed(assemblyName)));

    /// <exception cref="EmitLimitException">The program does not fit in an assembly.</exception>
    public string PrintIl() => LargeStack.Run(() => Emitter.PrintIl(ProgramToEmit(), OutputNamed("program")));

    private EmitOptions OutputNamed(string assemblyName) => CompilerPasses.DescribeOutput(_loaded, Options, assemblyName);

    private GftilProgram ProgramToEmit() =>
        CompilerPasses.Annotate(Program ?? throw new InvalidOperationException("A program with errors cannot be emitted."), Options);
}
