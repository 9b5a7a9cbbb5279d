using System.Text;

namespace Gft.Runtime.Linking;

/// <summary>One declaration of a library, with a hash of all that a client's code can depend on.</summary>
public readonly record struct LinkEntry(string Library, string Name, string Hash);

/// <summary>What an assembly provides to its clients, and what it requires of its libraries. It is kept as lines of text.</summary>
/// <param name="Runtime">The version of the runtime library that the assembly was compiled for.</param>
public sealed record LinkTable(string Runtime, IReadOnlyList<LinkEntry> Provides, IReadOnlyList<LinkEntry> Requires)
{
    public const string ResourceName = "Gft.Links";

    /// <summary>The first two numbers of this runtime's version.</summary>
    public static string ThisRuntime { get; } = typeof(LinkTable).Assembly.GetName().Version?.ToString(2) ?? "";

    /// <summary>For a library, the checksum of its metadata in hexadecimal. It is no part of the table's text.</summary>
    public string? Checksum { get; init; }

    /// <summary>Whether one runtime can run code that was compiled for another. It can unless the other is later.</summary>
    public static bool StandsIn(string runtime, string compiledFor) =>
        Version.TryParse(runtime, out Version? present) && Version.TryParse(compiledFor, out Version? needed) && needed <= present;

    /// <summary>Lines of any other form are skipped, which can only make a check against the table fail.</summary>
    public static LinkTable Parse(string text)
    {
        string[][] lines = Array.ConvertAll(text.Split('\n'), line => line.Split('\t'));
        LinkEntry[] Entries(string kind) => Array.ConvertAll(Array.FindAll(lines, line => line.Length == 4 && line[0] == kind), line => new LinkEntry(line[1], line[2], line[3]));
        return new LinkTable(lines[0] is ["runtime", var version] ? version : "", Entries("provides"), Entries("requires"));
    }

    /// <summary>The name of the first thing that this assembly requires of a library, and that the library does not provide.</summary>
    public string? FirstMissingFrom(string name, LinkTable library)
    {
        Provisions provided = new(library);
        return Requires.Where(entry => entry.Library == name && !provided.Meets(entry.Hash)).Select(entry => entry.Name).FirstOrDefault();
    }

    public override string ToString()
    {
        StringBuilder text = new($"runtime\t{Runtime}\n");
        foreach ((string kind, LinkEntry entry) in Provides.Select(entry => ("provides", entry)).Concat(Requires.Select(entry => ("requires", entry))))
        {
            text.AppendJoin('\t', kind, entry.Library, entry.Name, entry.Hash).Append('\n');
        }

        return text.ToString();
    }
}
