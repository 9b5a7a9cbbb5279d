using Gft.Runtime.Linking;

namespace Gft.Compiler.Typing.Libraries;

/// <summary>A GFT library that the program references.</summary>
/// <param name="uses">Every library that it was compiled against, directly or not, in the order that they were imported in.</param>
internal sealed class ImportedLibrary(string name, IReadOnlyList<string> uses)
{
    public string Name => name;

    public IReadOnlyList<string> Uses => uses;

    /// <summary>The version of its metadata's format.</summary>
    public required int Format { get; init; }

    public required LinkTable Links { get; init; }

    /// <summary>The hashes that its link table provides.</summary>
    public required IReadOnlySet<string> Provided { get; init; }

    public List<Declarations.FileScope> Files { get; } = [];
}
