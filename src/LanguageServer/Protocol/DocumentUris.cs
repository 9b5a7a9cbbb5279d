namespace Gft.LanguageServer.Protocol;

/// <summary>Between URIs and paths. Editors escape different characters, so documents are told apart by their paths.</summary>
internal static class DocumentUris
{
    private const string Scheme = "file:";

    public static StringComparer PathComparer { get; } = OperatingSystem.IsWindows() ? StringComparer.OrdinalIgnoreCase : StringComparer.Ordinal;

    /// <summary>A URI that is no file's, such as <c>untitled:1</c>, stands for itself; it is then not a full path.</summary>
    public static string ToPath(string uri)
    {
        if (!uri.StartsWith(Scheme, StringComparison.OrdinalIgnoreCase))
        {
            return uri;
        }

        string path = Uri.UnescapeDataString(uri[Scheme.Length..]);
        path = path.StartsWith("///", StringComparison.Ordinal) ? path[2..] : path;
        path = OperatingSystem.IsWindows() && path is ['/', _, ':', ..] ? path[1..] : path;
        return Path.IsPathFullyQualified(path) && !path.Contains('\0') ? Path.GetFullPath(path) : uri;
    }

    public static string FromPath(string path)
    {
        string escaped = string.Join('/', path.Split(Path.DirectorySeparatorChar).Select(Uri.EscapeDataString));
        return Scheme + (escaped.StartsWith("//", StringComparison.Ordinal) ? "" : escaped.StartsWith('/') ? "//" : "///") + escaped;
    }
}
