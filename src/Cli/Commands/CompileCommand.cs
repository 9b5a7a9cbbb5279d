using System.CommandLine;
using Gft.Cli.Files;
using Gft.Compiler;
using Gft.Compiler.Gftil;

namespace Gft.Cli.Commands;

internal sealed class CompileCommand : SourceCommand
{
    private readonly Option<string> _output = new("--output", "-o")
    {
        Description = "The assembly to write; by default, the first file's name with .dll, in the current folder",
        HelpName = "dll",
    };

    private readonly Option<bool> _library = new("--library") { Description = "Compile a library for C# and GFT programs, with its XML documentation" };

    private readonly Option<bool> _assemblyOnly = new("--assembly-only") { Description = "Write no .runtimeconfig.json and copy no libraries: a build system does that" };

    private readonly AssemblyOptions _assembly;

    public CompileCommand(Terminal terminal)
        : base("compile", "Compile a program to an assembly that `dotnet` runs", terminal)
    {
        Add(_output);
        Add(_library);
        Add(_assemblyOnly);
        Add(Debug);
        Add(NoOptimize);
        Add(PathMap);
        _assembly = new AssemblyOptions(this);
    }

    protected override CompilationOptions OptionsOf(ParseResult parsed) => base.OptionsOf(parsed) with
    {
        IsLibrary = parsed.GetValue(_library),
        Output = _assembly.ValueIn(parsed, FilesOf(parsed)),
    };

    protected override int Execute(ParseResult parsed, Compilation compilation, GftilProgram program)
    {
        string path = parsed.GetValue(_output) ?? $"{Path.GetFileNameWithoutExtension(FilesOf(parsed)[0])}.dll";

        // A GFT library brings along what it needs.
        string[] references = [.. ReferencesOf(parsed).UnionBy(compilation.References.LibraryPaths, Path.GetFullPath)];
        Application application = new(path, FilesOf(parsed), references)
        {
            IsAssemblyOnly = parsed.GetValue(_assemblyOnly),
            HasSymbolFile = _assembly.WritesSymbolFile(parsed),
            Framework = compilation.Options.Framework,
            OutsideFramework = compilation.References.LibraryPaths,
        };
        application.Write(compilation.Emit(application.Name));
        return ExitStatus.Success;
    }
}
