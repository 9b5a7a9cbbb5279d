using System.Runtime.InteropServices;
using System.Text;
using Gft.Compiler.Emit;
using Gft.Compiler.Interop;

namespace Gft.Cli.Files;

/// <summary>The files that <c>dotnet app.dll</c> needs: the assembly, its symbols and configuration, and the libraries that it uses.</summary>
internal sealed class Application
{
    private const string RuntimeName = "Gft.Runtime";

    private readonly string _path;
    private readonly IReadOnlyList<string> _references;
    private readonly Dictionary<string, string> _inputs = new(StringComparer.OrdinalIgnoreCase);

    public Application(string path, IReadOnlyList<string> sources, IReadOnlyList<string> references)
    {
        _path = path;
        _references = references;
        foreach (string input in sources.Concat(references))
        {
            _inputs[RealPath.Of(input)] = input;
        }

        if (Objection() is { } reason)
        {
            throw FileProblem.Writing(path, reason);
        }
    }

    /// <summary>The name of the assembly.</summary>
    public string Name => Path.GetFileNameWithoutExtension(_path);

    /// <summary>Leaves out the configuration and the libraries.</summary>
    public bool IsAssemblyOnly { get; init; }

    /// <summary>The full paths of the references that the target framework lacks. The one that gftc runs on may be later, and have them.</summary>
    public IReadOnlyList<string> OutsideFramework { get; init; } = [];

    public bool HasSymbolFile { get; init; } = true;

    public TargetFramework Framework { get; init; } = TargetFramework.Default;

    /// <summary>Whether every program is given an assembly of that name, by the framework or by gftc. .NET ignores the case of such names.</summary>
    public static bool IsSharedAssembly(string name) =>
        Directory.EnumerateFiles(RuntimeEnvironment.GetRuntimeDirectory(), "*.dll").Select(Path.GetFileNameWithoutExtension)
            .Append(RuntimeName).Contains(name, StringComparer.OrdinalIgnoreCase);

    public void Write(EmittedAssembly emitted)
    {
        // The assembly is last, so that it is never newer than what it needs.
        List<(string Path, byte[] Content)> files =
        [
            .. HasSymbolFile ? [(Path.ChangeExtension(_path, ".pdb"), emitted.Symbols)] : Array.Empty<(string, byte[])>(),
            .. emitted.Documentation is { } xml ? [(Path.ChangeExtension(_path, ".xml"), Encoding.UTF8.GetBytes(xml))] : Array.Empty<(string, byte[])>(),
            .. IsAssemblyOnly ? [] : Dependencies(isLibrary: emitted.Documentation is not null),
            (_path, emitted.Assembly),
        ];
        foreach ((string path, _) in files)
        {
            if (Overwrites(path) is { } reason)
            {
                throw FileProblem.Writing(path, reason);
            }
        }

        AtomicWriter.Write(files, blamed: _path);
    }

    private IEnumerable<(string Path, byte[] Content)> Dependencies(bool isLibrary)
    {
        if (!isLibrary)
        {
            yield return (Path.ChangeExtension(_path, ".runtimeconfig.json"), Encoding.UTF8.GetBytes(EmittedAssembly.RuntimeConfigFor(Framework)));
        }

        bool IsNeeded(string reference) =>
            OutsideFramework.Contains(Path.GetFullPath(reference)) || !IsSharedAssembly(Path.GetFileNameWithoutExtension(reference));
        foreach (string library in _references.Where(IsNeeded).Append(EmittedAssembly.RuntimePath))
        {
            byte[] content = InputFiles.Read(library);
            if (!IsAlreadyThere(Beside(library), content))
            {
                yield return (Beside(library), content);
            }
        }
    }

    private static bool IsAlreadyThere(string path, byte[] content) =>
        new FileInfo(path) is { Exists: true } file && file.Length == content.Length && InputFiles.Read(path).AsSpan().SequenceEqual(content);

    private string? Objection() =>
        _path.Length == 0 || _path.Contains('\0', StringComparison.Ordinal) ? "that is not a file name"
        : Directory.Exists(_path) || Path.EndsInDirectorySeparator(_path) ? $"it is a folder; name a file, such as `{Path.Join(_path, "app.dll")}`"
        : Overwrites(_path) ?? (
            !_path.EndsWith(".dll", StringComparison.OrdinalIgnoreCase) || Name.Trim().Length == 0 ? "`dotnet` runs only a file with a name like `app.dll`"
            : IsSharedAssembly(Name) || _references.Any(reference => Path.GetFileName(reference).Equals(Path.GetFileName(_path), StringComparison.OrdinalIgnoreCase))
                ? "an assembly that the program uses has that name; choose another with -o"
                : null);

    // Case is ignored on every system, since any of them can mount a disk that ignores it.
    private string? Overwrites(string path) => _inputs.TryGetValue(RealPath.Of(path), out string? input) ? $"that would overwrite the input `{input}`" : null;

    private string Beside(string library) => Path.Join(Path.GetDirectoryName(_path), Path.GetFileName(library));
}
