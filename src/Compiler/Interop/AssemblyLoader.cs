using Gft.Compiler.Diagnostics;
using Gft.Compiler.Text;
using Mono.Cecil;

namespace Gft.Compiler.Interop;

/// <summary>Reads assemblies into memory, so that no file stays open: those given with <c>-r</c> at once, .NET's own on first use.</summary>
internal sealed class AssemblyLoader(TargetFramework framework) : IAssemblyResolver
{
    public const string RuntimeName = "Gft.Runtime";

    private readonly Dictionary<string, ModuleDefinition?> _framework = [];
    private readonly List<(ModuleDefinition Module, string Path)> _libraries = [];

    public IReadOnlyList<(ModuleDefinition Module, string Path)> Libraries => _libraries;

    public IEnumerable<string> OpenedFrameworkAssemblies => _framework.Keys;

    public ModuleDefinition Runtime => field ??= Read(typeof(Gft.Runtime.Dyn).Assembly.Location);

    public FrameworkIndex Index => field ??= framework.Release == TargetFramework.Default.Release ? FrameworkIndex.Default : FrameworkIndex.Of(FrameworkDirectory);

    private string FrameworkDirectory =>
        field ??= framework.Directory ?? FrameworkLocator.OfProcess.Find(framework) ?? throw new DirectoryNotFoundException($"{framework.Name} is not installed.");

    public void AddLibrary(string path, DiagnosticBag diagnostics)
    {
        if (WhyNotAdded(path) is { } reason)
        {
            diagnostics.Report(new Diagnostic(Code.UnusableReference, Span.BuiltIn, $"cannot use `{path}` as a reference: {reason}"), path);
        }
    }

    public ModuleDefinition? Framework(string name)
    {
        if (!_framework.TryGetValue(name, out ModuleDefinition? module))
        {
            string path = Path.Combine(FrameworkDirectory, $"{name}.dll");
            _framework[name] = module = File.Exists(path) ? Read(path) : null;
        }

        return module;
    }

    /// <summary>Follows forwarders, of which the runtime's own facades consist.</summary>
    public TypeDefinition? FrameworkType(string assembly, string @namespace, string name) =>
        Framework(assembly) is not { } module ? null
        : module.GetType(@namespace, name)
            ?? (module.ExportedTypes.FirstOrDefault(type => type.Name == name && type.Namespace == @namespace) is { } forwarded
                ? FrameworkType(forwarded.Scope.Name, @namespace, name)
                : null);

    public AssemblyDefinition? Resolve(AssemblyNameReference name) =>
        (_libraries.Find(library => library.Module.Assembly.Name.Name == name.Name).Module ?? Framework(name.Name))?.Assembly;

    public AssemblyDefinition? Resolve(AssemblyNameReference name, ReaderParameters parameters) => Resolve(name);

    void IDisposable.Dispose()
    {
        // Only memory is held.
    }

    private string? WhyNotAdded(string path)
    {
        if (!File.Exists(path))
        {
            return "there is no such file";
        }

        try
        {
            ModuleDefinition module = Read(path);
            if (module.Assembly?.Name.Name is not { } name)
            {
                return "it is a module, not an assembly";
            }

            // A project passes .NET's own assemblies along with its libraries.
            if (name == RuntimeName || File.Exists(Path.Combine(FrameworkDirectory, $"{name}.dll")))
            {
                return null;
            }

            if (_libraries.Find(library => library.Module.Assembly.Name.Name == name) is ({ } earlier, var earlierPath))
            {
                return earlier.Mvid == module.Mvid ? null : $"`{earlierPath}` is a different assembly with the same name";
            }

            if (!SignatureCheck.Passes(path))
            {
                return "it is not a .NET assembly";
            }

            ReadDeclarations(module);
            _libraries.Add((module, Path.GetFullPath(path)));
            return null;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return error is EndOfStreamException ? "it is not a .NET assembly" : "it cannot be read";
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            // Mono.Cecil has no one exception for damaged metadata.
            return "it is not a .NET assembly";
        }
    }

    // Damage shows now, as an error about the file, and not in the middle of checking.
    private static void ReadDeclarations(ModuleDefinition module)
    {
        foreach (TypeDefinition type in module.GetTypes().Where(type => type.IsPublic || type.IsNestedPublic))
        {
            _ = (type.Methods, type.Fields, type.Properties, type.Interfaces, type.GenericParameters, type.CustomAttributes);
        }
    }

    private ModuleDefinition Read(string path) =>
        ModuleDefinition.ReadModule(new MemoryStream(File.ReadAllBytes(path), writable: false), new ReaderParameters { AssemblyResolver = this });
}
