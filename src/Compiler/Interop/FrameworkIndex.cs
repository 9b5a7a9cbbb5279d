namespace Gft.Compiler.Interop;

/// <summary>
/// Which reference assembly declares each public type of .NET, so that a look-up opens one file, or none when it fails.
/// Each line of Framework.txt is a namespace, an assembly and its types; a <c>+</c> marks a class of extension methods.
/// </summary>
internal static class FrameworkIndex
{
    public const char ExtensionMark = '+';

    private static readonly Dictionary<string, List<string>> Lines = ReadLines();

    public static IEnumerable<string> Namespaces => Lines.Keys;

    public static IEnumerable<string> TypesIn(string @namespace) =>
        (Lines.GetValueOrDefault(@namespace) ?? []).SelectMany(line => line.Split(' ', StringSplitOptions.RemoveEmptyEntries).Skip(1)).Select(name => name.TrimEnd(ExtensionMark));

    public static bool HasNamespace(string name) => Lines.ContainsKey(name);

    public static string? AssemblyOf(string @namespace, string name)
    {
        string plain = $" {name} ";
        string marked = $" {name}{ExtensionMark} ";
        foreach (string line in Lines.GetValueOrDefault(@namespace) ?? [])
        {
            if (line.Contains(plain, StringComparison.Ordinal) || line.Contains(marked, StringComparison.Ordinal))
            {
                return line[..line.IndexOf(' ')];
            }
        }

        return null;
    }

    public static IEnumerable<string> ExtensionClasses(string @namespace) =>
        (Lines.GetValueOrDefault(@namespace) ?? []).SelectMany(line => line.Split(' ')).Where(name => name.EndsWith(ExtensionMark)).Select(name => name[..^1]);

    public static IEnumerable<string> NamespacesWith(string name) => Lines.Keys.Where(@namespace => AssemblyOf(@namespace, name) is not null);

    private static Dictionary<string, List<string>> ReadLines()
    {
        Dictionary<string, List<string>> lines = [];
        using Stream stream = typeof(FrameworkIndex).Assembly.GetManifestResourceStream("Framework.txt")
            ?? throw new InvalidOperationException("The index of .NET's types is missing from the compiler.");
        using StreamReader reader = new(stream);
        while (reader.ReadLine() is { } line)
        {
            int end = line.IndexOf(' ');
            for (int length = end; length > 0; length = line.LastIndexOf('.', length - 1))
            {
                lines.TryAdd(line[..length], []);
            }

            lines[line[..end]].Add(line[(end + 1)..] + " ");
        }

        return lines;
    }
}
