using Gft.Compiler.Text;
using Gft.Compiler.Types;
using Gft.Runtime.Linking;

namespace Gft.Compiler.Libraries;

/// <summary>What a library carries for the GFT programs that reference it.</summary>
/// <param name="Libraries">The GFT libraries that it was compiled against, in the order of import.</param>
/// <param name="Assemblies">The other assemblies that it was compiled against.</param>
/// <param name="Links">The text of its <see cref="Runtime.Linking.LinkTable"/>.</param>
public sealed record LibraryMetadata(
    string Compiler, string Runtime, Rules Rules, IReadOnlyList<string> Libraries, IReadOnlyList<string> Assemblies, IReadOnlyList<SourceText> Files, string Links)
{
    public const string ResourceName = "Gft.Library";

    public static string ThisCompiler { get; } = typeof(LibraryMetadata).Assembly.GetName().Version?.ToString(3) ?? "";

    /// <summary>The version of the format, which also says how the link table is to be read.</summary>
    public int Format { get; init; } = MetadataFormat.Version;

    /// <summary>Whether it was compiled with <c>--strict</c>.</summary>
    public bool IsStrict { get; init; }

    /// <summary>The conditional-compilation symbols that it was compiled with.</summary>
    public IReadOnlyList<string> Symbols { get; init; } = [];

    /// <summary>The checksum that it was read with, in hexadecimal.</summary>
    internal string? Checksum { get; init; }

    internal LinkTable ReadLinks() => LinkTable.Parse(Links) with { Checksum = Checksum };
}

/// <summary>A library cannot be used. The message is a clause that can follow a colon.</summary>
public sealed class UnusableLibraryException(string reason) : Exception(reason)
{
    public static UnusableLibraryException Damaged() => new("its GFT metadata is damaged; compile the library again");
}
