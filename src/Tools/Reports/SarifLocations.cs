using System.Text.Json.Nodes;
using Gft.Compiler.Text;

namespace Gft.Tools.Reports;

/// <summary>Places in the form that a service can match with the files of a repository.</summary>
/// <param name="files">The program's own files. With none, every file counts as its own.</param>
internal sealed class SarifLocations(IReadOnlyList<string> files)
{
    private readonly HashSet<string> _own = [.. files];

    /// <summary>Whether it is in a file of the program, and not in the text that a library carries or in no text at all.</summary>
    public bool IsOwn(Span span) => !span.IsBuiltIn && (_own.Count == 0 || _own.Contains(span.Source.Path));

    /// <summary>GitHub refuses a log with a result that has no location, so one about the whole program is put at its start.</summary>
    public JsonObject Of(Span span)
    {
        if (!IsOwn(span))
        {
            return Physical(files.Count > 0 ? files[0] : ".", new Position(1, 1), new Position(1, 1));
        }

        return Physical(span.Source.Path, span.Position, span.Source.PositionOf(Math.Max(span.Start, span.End)));
    }

    private static JsonObject Physical(string path, Position start, Position end) => new()
    {
        ["artifactLocation"] = Artifact(path),
        ["region"] = new JsonObject
        {
            ["startLine"] = start.Line,
            ["startColumn"] = start.Column,
            ["endLine"] = end.Line,
            ["endColumn"] = end.Column,
        },
    };

    // A relative URI has no `.` or `..` in it, so a file above the current folder is named in full.
    private static JsonObject Artifact(string path)
    {
        string full = Path.GetFullPath(path);
        string[] relative = Parts(Path.GetRelativePath(Environment.CurrentDirectory, full));
        if (!Path.IsPathRooted(path) && relative[0] != "..")
        {
            return new JsonObject { ["uri"] = Escaped(relative), ["uriBaseId"] = "%SRCROOT%" };
        }

        return new JsonObject { ["uri"] = OperatingSystem.IsWindows() ? new Uri(full).AbsoluteUri : $"file://{Escaped(Parts(full))}" };
    }

    private static string[] Parts(string path) => path.Split(Path.DirectorySeparatorChar);

    private static string Escaped(string[] parts) => string.Join('/', parts.Select(Uri.EscapeDataString));
}
