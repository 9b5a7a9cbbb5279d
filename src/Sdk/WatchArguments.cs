using System.Text.RegularExpressions;
using Microsoft.Build.Framework;

namespace Gft.Sdk;

/// <summary>Writes the arguments of a <c>dotnet watch</c> that restarts this project, built with the same properties, on every edit.</summary>
public sealed class WatchArguments : Microsoft.Build.Utilities.Task
{
    [Required]
    public string Project { get; set; } = "";

    [Output]
    public string Arguments { get; private set; } = "";

    public override bool Execute()
    {
        List<string> arguments = ["watch", "run", "--no-hot-reload", "--project", Project, "--property:_GftIsWatched=true"];
        foreach (KeyValuePair<string, string> property in BuildEngine6.GetGlobalProperties())
        {
            // As a property, the framework would also be forced on the projects that this one references.
            string[] option = property.Key == "TargetFramework"
                ? ["--framework", property.Value]
                : [$"--property:{property.Key}={property.Value.Replace(";", "%3B").Replace(",", "%2C")}"];
            arguments.AddRange(option);
        }

        Arguments = string.Join(" ", arguments.Select(Quoted)) + " --";
        return true;
    }

    // .NET splits a command line by Windows' rules everywhere: backslashes count double only before a quote.
    private static string Quoted(string argument) => $"\"{Regex.Replace(argument, @"(\\*)(""|$)", "$1$1$2").Replace("\"", "\\\"")}\"";
}
