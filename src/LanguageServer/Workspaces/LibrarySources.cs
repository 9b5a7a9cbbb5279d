using Gft.Compiler.Text;
using Gft.LanguageServer.Protocol;

namespace Gft.LanguageServer.Workspaces;

/// <summary>An editor can only go to a file, so source text from inside a library is copied to a folder that lasts as long as the server.</summary>
internal sealed class LibrarySources : IDisposable
{
    private readonly Dictionary<(string Path, string Text), string> _copies = [];
    private DirectoryInfo? _folder;

    public bool IsCopy(string path) => _copies.ContainsValue(path);

    /// <summary>Null for what no text declares.</summary>
    public Location? Locate(Span span, Check check) =>
        span.IsBuiltIn ? null : new Location(check.UriOf(check.Inputs.Sources.Contains(span.Source) ? span.Source.Path : CopyOf(span.Source)), span.ToRange());

    public void Dispose()
    {
        try
        {
            _folder?.Delete(recursive: true);
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            // What cannot be removed is left to the system, in its folder for temporary files.
        }
    }

    private string CopyOf(SourceText source)
    {
        if (!_copies.TryGetValue((source.Path, source.Text), out string? copy))
        {
            // The library chose this name, so only its letters and digits are trusted.
            string name = string.Concat(Path.GetFileNameWithoutExtension(source.Path).Where(char.IsLetterOrDigit).Take(64));
            _folder ??= Directory.CreateTempSubdirectory("gftc-");
            copy = Path.Join(_folder.CreateSubdirectory($"{_copies.Count}").FullName, $"{name}.gft");
            File.WriteAllText(copy, source.Text);
            _copies[(source.Path, source.Text)] = copy;
        }

        return copy;
    }
}
