using System.Text;

namespace Gft.Cli.Files;

/// <summary><c>@file</c> stands for the lines of a UTF-8 file. Each is one argument as it is: there are no quotes, comments or further <c>@file</c>s.</summary>
internal static class ResponseFiles
{
    private const int LargestSize = 16 * 1024 * 1024;

    public static string[] Expand(string[] args) => Array.Exists(args, IsMention) ? [.. args.SelectMany(arg => IsMention(arg) ? Read(arg[1..]) : [arg])] : args;

    // A source file's name may start with @ too.
    private static bool IsMention(string arg) => arg is ['@', _, ..] && !File.Exists(arg);

    private static string[] Read(string path)
    {
        byte[] bytes = InputFiles.Read(path, LargestSize + 1);
        return bytes.Length > LargestSize
            ? throw FileProblem.Reading(path, "it is too large for a list of arguments")
            : Encoding.UTF8.GetString(bytes).TrimStart('\uFEFF').Split(['\r', '\n'], StringSplitOptions.RemoveEmptyEntries);
    }
}
