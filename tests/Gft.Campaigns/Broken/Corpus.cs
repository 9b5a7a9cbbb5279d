using System.Text.RegularExpressions;
using Gft.Compiler.Text;
using Gft.Compiler.Types;

namespace Gft.Campaigns.Broken;

/// <summary>A program to break, with the files and rules that its comments ask for.</summary>
public sealed record Original(string Path, IReadOnlyList<string> Tokens, IReadOnlyList<SourceText> Companions, Rules Rules);

public static class Corpus
{
    private static readonly string[] Folders = ["samples", "tests/Programs", "tests/Gft.Tests"];

    /// <summary>Every sample and test program of the checkout, in a fixed order.</summary>
    public static IReadOnlyList<Original> Load(string root) =>
    [
        .. Folders.SelectMany(folder => Directory.EnumerateFiles(Path.Join(root, folder), "*.gft", SearchOption.AllDirectories))
            .Select(path => Path.GetRelativePath(root, path).Replace('\\', '/'))
            .Where(path => !path.Split('/').Any(part => part is "bin" or "obj"))
            .Order(StringComparer.Ordinal)
            .Select(path => Read(root, path))
            .Where(original => original.Tokens.Count > 0),
    ];

    private static Original Read(string root, string path)
    {
        string text = File.ReadAllText(Path.Join(root, path));
        IEnumerable<string> Marks(string word) => Regex.Matches(text, $"// {word}: (.*)").SelectMany(mark => mark.Groups[1].Value.Trim().Split(' '));
        return new Original(
            path,
            Tokens.Split(text),
            [.. Marks("with").Select(name => new SourceText(name, File.ReadAllText(Path.Join(root, Path.GetDirectoryName(path), name))))],
            Marks("rules").Select(word => Enum.Parse<Rules>(word, ignoreCase: true)).FirstOrDefault());
    }
}
