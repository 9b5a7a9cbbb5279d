namespace Gft.Cli.Files;

/// <summary>Writes files so that a kill or a full disk leaves none half written: all under temporary names first, and then renamed in order.</summary>
internal static class AtomicWriter
{
    /// <param name="blamed">The file that a message names when the fault is the folder's or the disk's. All are in its folder.</param>
    public static void Write(IReadOnlyList<(string Path, byte[] Content)> files, string blamed)
    {
        if (files.Select(file => file.Path).FirstOrDefault(Directory.Exists) is { } taken)
        {
            throw FileProblem.Writing(taken, "it is a folder");
        }

        TemporaryFiles.RemoveAbandoned(Path.GetDirectoryName(Path.GetFullPath(blamed)) ?? ".");
        List<(string Temporary, string Path)> written = [];
        try
        {
            foreach ((string path, byte[] content) in files)
            {
                Attempt(blamed, () => Stage(path, content, written));
            }

            foreach ((string temporary, string path) in written)
            {
                Attempt(path, () => File.Move(temporary, path, overwrite: true));
            }
        }
        finally
        {
            foreach ((string temporary, string path) in written.Where(file => File.Exists(file.Temporary)))
            {
                Attempt(path, () => File.Delete(temporary));
            }
        }
    }

    private static void Stage(string path, byte[] content, List<(string Temporary, string Path)> written)
    {
        string folder = Path.GetDirectoryName(Path.GetFullPath(path)) ?? ".";
        for (string? above = folder; above is not null && !Directory.Exists(above); above = Path.GetDirectoryName(above))
        {
            if (File.Exists(above))
            {
                throw new IOException($"`{Path.GetFileName(above)}` is a file, not a folder");
            }
        }

        Directory.CreateDirectory(folder);
        string temporary = TemporaryFiles.NewPath(folder);
        written.Add((temporary, path));
        using FileStream file = new(temporary, FileMode.CreateNew, FileAccess.Write, FileShare.None, bufferSize: 0);
        file.Write(content);
    }

    private static void Attempt(string path, Action operation)
    {
        try
        {
            operation();
        }
        catch (Exception exception) when (FileProblem.Reason(exception) is { } reason)
        {
            throw FileProblem.Writing(path, exception is FileNotFoundException or DirectoryNotFoundException ? "no file can be made there" : reason);
        }
    }
}
