using Gft.Compiler.Diagnostics;
using Gft.Compiler.Syntax;
using Gft.Compiler.Text;

namespace Gft.Cli.Files;

internal static class InputFiles
{
    /// <summary>The files that can be decoded; the others are reported to <paramref name="diagnostics"/>.</summary>
    public static IReadOnlyList<SourceText> ReadSources(IReadOnlyList<string> paths, DiagnosticBag diagnostics)
    {
        Dictionary<string, string> seen = new(RealPath.Comparer);
        List<SourceText> sources = [];
        foreach (string path in paths)
        {
            // One byte past the limit is enough to report it, and a device may never end.
            byte[] bytes = Read(path, Limits.FileSize + 1);
            string real = RealPath.Of(path);
            if (!seen.TryAdd(real, path))
            {
                throw new FileProblem(seen[real] == path ? $"`{path}` is given twice" : $"`{seen[real]}` and `{path}` are the same file");
            }

            if (SourceReader.Read(path, bytes, diagnostics) is { } source)
            {
                sources.Add(source);
            }
        }

        return sources;
    }

    public static void CheckReadable(string path) => Read(path, 0);

    public static byte[] Read(string path, int atMost = int.MaxValue)
    {
        try
        {
            using FileStream file = Directory.Exists(path) ? throw FileProblem.Reading(path, "it is a folder") : File.OpenRead(path);
            using MemoryStream content = new();
            byte[] buffer = new byte[64 * 1024];
            while (content.Length < atMost && file.Read(buffer) is > 0 and var count)
            {
                content.Write(buffer, 0, count);
            }

            return content.ToArray();
        }
        catch (Exception exception) when (FileProblem.Reason(exception) is { } reason)
        {
            throw FileProblem.Reading(path, reason);
        }
    }
}
