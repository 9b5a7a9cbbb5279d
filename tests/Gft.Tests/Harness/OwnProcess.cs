using System.Diagnostics;
using Gft.Compiler;
using Gft.Compiler.Text;
using Gft.Tests.Cli;

namespace Gft.Tests.Harness;

/// <summary>Runs a program that ends its process or sets the exit code, which all the tests in this process share.</summary>
public static class OwnProcess
{
    private static readonly string Gftc = Path.Join(AppContext.BaseDirectory, "gftc.dll");

    /// <summary>Runs it with <c>gftc run</c>, with <c>--interpret</c>, and compiled with <c>dotnet</c>. All must agree.</summary>
    public static Outcome RunEverywhere(IReadOnlyList<SourceText> sources, CompilationOptions options, string[] args, string input)
    {
        using Workspace workspace = new();
        string[] files = [.. sources.Select(source => Path.GetFileName(source.Path))];
        foreach ((SourceText source, string file) in sources.Zip(files))
        {
            workspace.With(file, source.Text);
        }

        string[] flags =
        [
            .. options.References.SelectMany(path => new[] { "-r", path }),
            .. options.Strict ? ["--strict"] : Array.Empty<string>(),
        ];
        Assert.Equal(0, workspace.Gftc(["compile", .. files.Select(file => workspace[file]), .. flags, "-o", "~/app.dll"]).Status);

        Outcome run = Dotnet(workspace, input, [Gftc, "run", .. files, .. flags, "--", .. args]);
        Outcome interpreted = Dotnet(workspace, input, [Gftc, "run", "--interpret", .. files, .. flags, "--", .. args]);
        Outcome compiled = Dotnet(workspace, input, ["app.dll", .. args]);
        Assert.Equal((run.Status, run.Output), (interpreted.Status, interpreted.Output));
        Assert.Equal((run.Status, run.Output), (compiled.Status, compiled.Output));
        return run;
    }

    private static Outcome Dotnet(Workspace workspace, string input, string[] args)
    {
        using Process process = Process.Start(new ProcessStartInfo("dotnet", args)
        {
            WorkingDirectory = workspace.Folder,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        })!;
        process.StandardInput.Write(input);
        process.StandardInput.Close();
        Task<string> error = process.StandardError.ReadToEndAsync();
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return new Outcome(process.ExitCode, output, error.Result);
    }
}
