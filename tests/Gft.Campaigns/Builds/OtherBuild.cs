using System.Collections;
using System.Reflection;
using System.Runtime.Loader;
using Gft.Campaigns.RandomPrograms;
using Gft.Compiler;
using Gft.Compiler.Text;

namespace Gft.Campaigns.Builds;

/// <summary>What two builds must agree on in a diagnostic.</summary>
public sealed record Report(string Id, string File, int Line)
{
    public bool IsWarning => Id.StartsWith("GFT3", StringComparison.Ordinal);

    public static List<Report> Of(Compilation compilation) =>
        [.. compilation.Diagnostics.Select(item => new Report(item.Id, item.Span.Source.Path, item.Span.Position.Line))];

    public string Quote(Listing listing) => $"{Id} in {listing.Quote(File, Line)}";
}

/// <param name="Run">Emits and runs the program. It must have no errors.</param>
public sealed record OtherCompilation(IReadOnlyList<Report> Reports, bool HasErrors, Func<int> Run);

/// <summary>Another build's compiler and runtime, loaded beside this one's and used through their public API.</summary>
public sealed class OtherBuild(string folder)
{
    private const string CompilerFile = "Gft.Compiler.dll";

    private readonly FolderContext _context = new(folder);
    private object? _references;

    /// <summary>The folder with the compiler, given that or a file in it; null if there is no compiler.</summary>
    public static string? FolderOf(string path)
    {
        string? found = Directory.Exists(path) ? Path.GetFullPath(path) : null;
        if (File.Exists(path))
        {
            found = Path.GetDirectoryName(Path.GetFullPath(path));
        }

        return found is not null && File.Exists(Path.Join(found, CompilerFile)) ? found : null;
    }

    public OtherCompilation Compile(Listing listing, CompilationOptions options)
    {
        // The types are the other build's, so they have this one's names but are not the same.
        ListedFile[] files = [.. listing.Files];
        Array sources = Array.CreateInstance(Twin<SourceText>(), files.Length);
        foreach ((int i, ListedFile file) in files.Index())
        {
            sources.SetValue(Activator.CreateInstance(Twin<SourceText>(), file.Name, file.Text), i);
        }

        dynamic theirs = Activator.CreateInstance(Twin<CompilationOptions>())!;
        PropertyInfo rules = Twin<CompilationOptions>().GetProperty(nameof(options.Rules))!;
        rules.SetValue(theirs, Enum.Parse(rules.PropertyType, options.Rules.ToString()));
        Twin<CompilationOptions>().GetProperty(nameof(options.Debug))!.SetValue(theirs, options.Debug);
        Twin<CompilationOptions>().GetProperty(nameof(options.LoadedReferences))!.SetValue(theirs, _references);

        object[] arguments = [sources, theirs];
        dynamic compilation = Twin<Compilation>().GetMethod(nameof(Compilation.Create))!.Invoke(null, arguments)!;
        _references = compilation.References;
        List<Report> reports = [];
        foreach (dynamic diagnostic in (IEnumerable)compilation.Diagnostics)
        {
            reports.Add(new Report(diagnostic.Id, diagnostic.Span.Source.Path, diagnostic.Span.Position.Line));
        }

        byte[] Emit() => compilation.Emit("program").Assembly;
        return new OtherCompilation(reports, (bool)compilation.HasErrors, () => Run(Emit()));
    }

    private Type Twin<T>() => _context.LoadFromAssemblyName(new AssemblyName(Path.GetFileNameWithoutExtension(CompilerFile)))
        .GetType(typeof(T).FullName!, throwOnError: true)!;

    private int Run(byte[] image)
    {
        Assembly program = new ProgramContext(_context).LoadFromStream(new MemoryStream(image));
        return program.EntryPoint!.CreateDelegate<Func<string[], int>>()([]);
    }

    private sealed class FolderContext(string folder) : AssemblyLoadContext
    {
        protected override Assembly? Load(AssemblyName assemblyName)
        {
            string path = Path.Join(folder, $"{assemblyName.Name}.dll");
            return File.Exists(path) ? LoadFromAssemblyPath(path) : null;
        }
    }

    /// <summary>Links one program against the other build's runtime.</summary>
    private sealed class ProgramContext(AssemblyLoadContext build) : AssemblyLoadContext
    {
        protected override Assembly Load(AssemblyName assemblyName) => build.LoadFromAssemblyName(assemblyName);
    }
}
