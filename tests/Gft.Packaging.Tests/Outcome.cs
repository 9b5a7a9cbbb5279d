using System.Diagnostics;
using System.Text;

namespace Gft.Packaging.Tests;

/// <summary>What a finished process gave. <paramref name="Output"/> is its standard output and then its standard error.</summary>
public sealed record Outcome(int Status, string Output)
{
    public static Process Start(string program, string[] args, string folder, IReadOnlyDictionary<string, string?> environment)
    {
        ProcessStartInfo start = new(program, args)
        {
            WorkingDirectory = folder,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            StandardOutputEncoding = Encoding.UTF8,
            StandardErrorEncoding = Encoding.UTF8,
        };

        // What the test runner's own MSBuild has set is no part of a user's shell.
        foreach (string name in start.Environment.Keys.Where(name => name.StartsWith("MSBuild", StringComparison.OrdinalIgnoreCase)).ToList())
        {
            start.Environment.Remove(name);
        }

        start.Environment["MSBUILDDISABLENODEREUSE"] = "1";
        start.Environment["DOTNET_CLI_UI_LANGUAGE"] = "en";
        start.Environment["DOTNET_CLI_TELEMETRY_OPTOUT"] = "1";
        start.Environment["DOTNET_CLI_WORKLOAD_UPDATE_NOTIFY_DISABLE"] = "true";
        start.Environment["DOTNET_NOLOGO"] = "1";
        foreach ((string name, string? value) in environment)
        {
            start.Environment[name] = value;
        }

        return Process.Start(start)!;
    }

    public static Outcome Of(string program, string[] args, string folder, IReadOnlyDictionary<string, string?> environment)
    {
        using Process process = Start(program, args, folder, environment);
        using CancellationTokenSource patience = new(TimeSpan.FromMinutes(15));
        using CancellationTokenRegistration kill = patience.Token.Register(() => process.Kill(entireProcessTree: true));
        Task<string> error = process.StandardError.ReadToEndAsync();
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return new Outcome(process.ExitCode, (output + error.Result).ReplaceLineEndings("\n"));
    }

    public string Succeeds()
    {
        Assert.True(Status == 0, $"The exit status is {Status}:\n{Output}");
        return Output;
    }

    public string Fails()
    {
        Assert.True(Status != 0, $"It should have failed:\n{Output}");
        return Output;
    }
}
