using System.Diagnostics;
using System.Globalization;

namespace Gft.Cli.Files;

/// <summary>A temporary file's name says which process owns it, so that the next compile can tell what a killed one left.</summary>
internal static class TemporaryFiles
{
    private const string Prefix = ".gftc";
    private const string Extension = ".tmp";

    public static string NewPath(string folder) =>
        Path.Join(folder, string.Create(CultureInfo.InvariantCulture, $"{Prefix}-{Environment.ProcessId}-{Random.Shared.Next()}{Extension}"));

    public static void RemoveAbandoned(string folder)
    {
        try
        {
            foreach (string path in Directory.GetFiles(folder, $"{Prefix}-*{Extension}"))
            {
                if (Path.GetFileNameWithoutExtension(path).Split('-') is [_, var owner, var number]
                    && int.TryParse(number, CultureInfo.InvariantCulture, out _) && int.TryParse(owner, CultureInfo.InvariantCulture, out int id) && !IsAnotherProcess(id))
                {
                    File.Delete(path);
                }
            }
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            // A folder that is yet to be made, or another user's litter, is no reason to fail.
        }
    }

    // In a container, every run may have the same id.
    private static bool IsAnotherProcess(int id)
    {
        try
        {
            using Process process = Process.GetProcessById(id);
            return id != Environment.ProcessId;
        }
        catch (ArgumentException)
        {
            return false;
        }
    }
}
