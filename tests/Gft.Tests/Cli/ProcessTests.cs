using System.Diagnostics;
using System.Text;

namespace Gft.Tests.Cli;

/// <summary>The few things that only a real process shows.</summary>
public sealed class ProcessTests : IDisposable
{
    private static readonly string Gftc = Path.Join(AppContext.BaseDirectory, "gftc.dll");

    private readonly Workspace _workspace = new();

    public void Dispose() => _workspace.Dispose();

    [Fact]
    public async Task The_version_is_a_plain_number() => Assert.Matches(@"^\d+\.\d+\.\d+\s*$", (await Dotnet(Gftc, "--version")).Output);

    [Fact]
    public async Task The_output_is_named_after_the_first_file_and_runs_as_run_does()
    {
        _workspace.With("first.gft", "print(greet(args[0]));\nprint(args[1]);").With("second.gft", """string greet(string name) { return "olá " + name; }""");
        (int, string, string) expected = (3, "olá Zoë\n", "first.gft(2,7): runtime error GFT2005: index 1 is outside an array of length 1\n");

        Assert.Equal((0, "", ""), await Dotnet(Gftc, "compile", "first.gft", "second.gft"));
        Assert.Equal(expected, await Dotnet("first.dll", "Zoë"));
        Assert.Equal(expected, await Dotnet(Gftc, "run", "first.gft", "second.gft", "--", "Zoë"));
    }

    [Theory]
    [InlineData("--no-optimize")]
    [InlineData("--interpret")]
    public async Task A_program_ends_quietly_when_its_reader_goes(string mode)
    {
        _workspace.With("yes.gft", """while (true) { print("y"); }""");
        using Process process = Start(Gftc, "run", "yes.gft", mode);
        Assert.Equal("y", await process.StandardOutput.ReadLineAsync());
        process.StandardOutput.Close();

        Assert.Equal((0, ""), await Finish(process));
    }

    private static async Task<(int Status, string Error)> Finish(Process process)
    {
        using CancellationTokenSource patience = new(TimeSpan.FromMinutes(2));
        using CancellationTokenRegistration kill = patience.Token.Register(process.Kill);
        string error = await process.StandardError.ReadToEndAsync();
        await process.WaitForExitAsync();
        return (process.ExitCode, error);
    }

    private async Task<(int Status, string Output, string Error)> Dotnet(params string[] args)
    {
        using Process process = Start(args);
        Task<string> output = process.StandardOutput.ReadToEndAsync();
        (int status, string error) = await Finish(process);
        return (status, await output, error);
    }

    private Process Start(params string[] args) => Process.Start(new ProcessStartInfo("dotnet", args)
    {
        WorkingDirectory = _workspace.Folder,
        RedirectStandardOutput = true,
        RedirectStandardError = true,
        StandardOutputEncoding = Encoding.UTF8,
        Environment = { ["LC_ALL"] = "de_DE.ISO-8859-1" },
    })!;
}
