using System.IO.Enumeration;

namespace Gft.LanguageServer.Workspaces;

/// <summary>Lists files in a fixed order. A folder that is gone or closed to us has none.</summary>
internal static class Folders
{
    /// <param name="entering">Whether to look inside a folder, given its path; with none, no folder is entered. Links to folders never are.</param>
    public static List<string> Files(string folder, string pattern, Func<string, bool>? entering = null)
    {
        try
        {
            EnumerationOptions options = new() { RecurseSubdirectories = entering is not null, AttributesToSkip = FileAttributes.None };
            FileSystemEnumerable<string> files = new(folder, (ref entry) => entry.ToFullPath(), options)
            {
                ShouldIncludePredicate = (ref entry) => !entry.IsDirectory && FileSystemName.MatchesSimpleExpression(pattern, entry.FileName),
                ShouldRecursePredicate = (ref entry) => !entry.Attributes.HasFlag(FileAttributes.ReparsePoint) && entering?.Invoke(entry.ToFullPath()) == true,
            };
            return [.. files.Order(StringComparer.Ordinal)];
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            return [];
        }
    }
}
