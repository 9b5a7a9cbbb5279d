namespace Gft.Compiler.Interop;

/// <summary>
/// Which reference assembly declares each public type of .NET, so that a look-up opens one file, or none when it fails.
/// Each line is a namespace, an assembly and its types; a <c>+</c> marks a class of extension methods.
/// </summary>
internal sealed class FrameworkIndex
{
    public const char ExtensionMark = '+';

    private readonly Dictionary<string, List<string>> _lines = [];

    private FrameworkIndex(TextReader listing)
    {
        while (listing.ReadLine() is { } line)
        {
            int end = line.IndexOf(' ');
            for (int length = end; length > 0; length = line.LastIndexOf('.', length - 1))
            {
                _lines.TryAdd(line[..length], []);
            }

            _lines.GetValueOrDefault(line[..end])?.Add(line[(end + 1)..] + " ");
        }
    }

    /// <summary>That of <see cref="TargetFramework.Default"/>, which the compiler carries as Framework.txt.</summary>
    public static FrameworkIndex Default { get; } = ReadDefault();

    public IEnumerable<string> Namespaces => _lines.Keys;

    /// <summary>That of a later release. A runtime's own files do not tell which assembly is public, so they get the default index.</summary>
    public static FrameworkIndex Of(string directory) =>
        File.Exists(Path.Combine(directory, "System.Private.CoreLib.dll")) ? Default : new(new StringReader(FrameworkListing.Of(directory)));

    public IEnumerable<string> TypesIn(string @namespace) =>
        (_lines.GetValueOrDefault(@namespace) ?? []).SelectMany(line => line.Split(' ', StringSplitOptions.RemoveEmptyEntries).Skip(1)).Select(name => name.TrimEnd(ExtensionMark));

    public bool HasNamespace(string name) => _lines.ContainsKey(name);

    public string? AssemblyOf(string @namespace, string name)
    {
        string plain = $" {name} ";
        string marked = $" {name}{ExtensionMark} ";
        foreach (string line in _lines.GetValueOrDefault(@namespace) ?? [])
        {
            if (line.Contains(plain, StringComparison.Ordinal) || line.Contains(marked, StringComparison.Ordinal))
            {
                return line[..line.IndexOf(' ')];
            }
        }

        return null;
    }

    public IEnumerable<string> ExtensionClasses(string @namespace) =>
        (_lines.GetValueOrDefault(@namespace) ?? []).SelectMany(line => line.Split(' ')).Where(name => name.EndsWith(ExtensionMark)).Select(name => name[..^1]);

    public IEnumerable<string> NamespacesWith(string name) => _lines.Keys.Where(@namespace => AssemblyOf(@namespace, name) is not null);

    private static FrameworkIndex ReadDefault()
    {
        using Stream stream = typeof(FrameworkIndex).Assembly.GetManifestResourceStream("Framework.txt")
            ?? throw new InvalidOperationException("The index of .NET's types is missing from the compiler.");
        using StreamReader reader = new(stream);
        return new FrameworkIndex(reader);
    }
}
