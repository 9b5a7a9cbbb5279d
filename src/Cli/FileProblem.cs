namespace Gft.Cli;

/// <summary>GFT0004: a file cannot be read or written. It ends the command.</summary>
internal sealed class FileProblem(string message) : Exception(message)
{
    public static FileProblem Reading(string path, string reason) => new($"cannot read `{path}`: {reason}");

    public static FileProblem Writing(string path, string reason) => new($"cannot write `{path}`: {reason}");

    /// <summary>Why a file operation failed, in plain words; null if the exception is not about the file.</summary>
    public static string? Reason(Exception exception) => exception switch
    {
        FileNotFoundException or DirectoryNotFoundException => "there is no such file",
        UnauthorizedAccessException => "permission is denied",
        PathTooLongException => "the name is too long",
        ArgumentOutOfRangeException => "the system allows no file of that size",
        ArgumentException => "that is not a file name",

        // The system's words come first, and then a path, which may be that of a temporary file.
        IOException => exception.Message.Split(" : '")[0],
        _ => null,
    };
}
