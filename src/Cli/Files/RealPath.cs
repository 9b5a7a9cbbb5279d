namespace Gft.Cli.Files;

/// <summary>Tells whether two names lead to one file.</summary>
internal static class RealPath
{
    private const int MostLinks = 64;

    public static StringComparer Comparer => OperatingSystem.IsLinux() ? StringComparer.Ordinal : StringComparer.OrdinalIgnoreCase;

    /// <summary>The full path with every symbolic link along it followed. The file need not exist.</summary>
    public static string Of(string path)
    {
        int links = 0;
        return Follow("", Path.GetFullPath(path), ref links);
    }

    private static string Follow(string folder, string path, ref int links)
    {
        string root = Path.GetPathRoot(path) ?? "";
        string real = root.Length > 0 ? root : folder;
        foreach (string part in path[root.Length..].Split([Path.DirectorySeparatorChar, Path.AltDirectorySeparatorChar], StringSplitOptions.RemoveEmptyEntries))
        {
            string next = Path.GetFullPath(Path.Join(real, part));
            real = new FileInfo(next).LinkTarget is { } target && ++links <= MostLinks ? Follow(real, target, ref links) : next;
        }

        return real;
    }
}
