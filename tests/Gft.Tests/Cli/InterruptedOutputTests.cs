using System.Diagnostics;
using System.Runtime.Versioning;

namespace Gft.Tests.Cli;

/// <summary>Real processes whose writing goes wrong. A limit on file size stops one at a known byte: by a signal, or as a full disk does.</summary>
[SupportedOSPlatform("linux")]
public sealed class InterruptedOutputTests : IDisposable
{
    private const string Gftc = """dotnet "$GFTC/gftc.dll" """;
    private const string SmallFiles = "ulimit -c 0; ulimit -f 16; ";
    private const int KilledByFileSize = 128 + 25;

    private readonly Workspace _workspace = new Workspace().With("a.gft", "print(1);").With("door.gft", "class Door { } class Open : Door { }")
        .With("large.gft", $"print(\"{new string('x', 200_000)}\");");

    public void Dispose() => _workspace.Dispose();

    [LinuxFact]
    public async Task A_kill_leaves_the_previous_output_and_the_next_compile_sweeps_up()
    {
        _workspace.Gftc("compile", "~/a.gft", "-o", "~/app.dll");
        Dictionary<string, byte[]> before = Contents();

        Assert.Equal(KilledByFileSize, (await Shell($"{SmallFiles} {Gftc} compile large.gft -o app.dll")).Status);
        Assert.All(before, file => Assert.Equal(file.Value, File.ReadAllBytes(_workspace[file.Key])));
        Assert.Contains(_workspace.Files, file => file.EndsWith(".tmp", StringComparison.Ordinal));

        Assert.Equal(0, _workspace.Gftc("compile", "~/a.gft", "-o", "~/app.dll").Status);
        Assert.Equal(before, Contents());
    }

    [LinuxFact]
    public void The_sweep_spares_a_compile_that_is_running_and_files_of_the_user()
    {
        string[] kept = [".gftc-1-5.tmp", ".gftc-my-notes.tmp"];
        _workspace.With(kept[0], "").With(kept[1], "").Gftc("compile", "~/a.gft", "-o", "~/app.dll");

        Assert.Equal(kept, _workspace.Files.Take(2));
    }

    [LinuxFact]
    public async Task A_write_that_fails_half_way_changes_nothing()
    {
        _workspace.Gftc("compile", "~/a.gft", "-o", "~/app.dll");
        Dictionary<string, byte[]> before = Contents();

        Assert.Equal(
            (2, "gftc: error GFT0004: cannot write `app.dll`: the system allows no file of that size\n"),
            await Shell($"trap '' XFSZ; {SmallFiles} {Gftc} compile large.gft -o app.dll"));
        Assert.Equal(before, Contents());
    }

    [LinuxFact]
    public async Task A_full_standard_output_is_one_message()
    {
        foreach (string command in (string[])["emit a.gft --il", "diagram door.gft", "check a.gft --format json", "explain", "--help"])
        {
            Assert.Equal((2, "gftc: error GFT0004: cannot write to standard output: No space left on device\n"), await Shell($"{Gftc} {command} > /dev/full"));
        }
    }

    [LinuxFact]
    public async Task Messages_that_cannot_be_written_leave_the_exit_status()
    {
        _workspace.With("wrong.gft", "print(");
        Assert.Equal((1, ""), await Shell($"{Gftc} check wrong.gft 2> /dev/full"));
    }

    [LinuxFact]
    public async Task Every_command_ends_quietly_on_a_closed_pipe()
    {
        foreach (string command in (string[])["emit large.gft --il", "emit large.gft --gftil", "run large.gft", "diagram door.gft", "check a.gft --format sarif", "explain", "--help"])
        {
            // The pipe has lost its only reader before gftc starts.
            Assert.Equal((0, ""), await Shell($"mkfifo pipe; exec 3<> pipe 4> pipe 3<&-; rm pipe; {Gftc} {command} >&4"));
        }
    }

    [LinuxFact]
    public async Task An_unreadable_file_and_an_unwritable_folder_are_one_message_each()
    {
        // Root may do anything, so another user runs a copy of gftc that it can reach.
        string user = Environment.IsPrivilegedProcess ? "setpriv --reuid 65534 --regid 65534 --clear-groups " : "";
        Assert.Equal((0, ""), await Shell("""mkdir tool locked; cp "$GFTC"/*.dll "$GFTC"/gftc.*.json tool; chmod -R a+rX .; chmod 0 large.gft; chmod 555 locked"""));

        Assert.Equal((2, "gftc: error GFT0004: cannot read `large.gft`: permission is denied\n"), await Shell($"{user}dotnet tool/gftc.dll check large.gft"));
        Assert.Equal((2, "gftc: error GFT0004: cannot write `locked/a.dll`: permission is denied\n"), await Shell($"{user}dotnet tool/gftc.dll compile a.gft -o locked/a.dll"));
        Assert.Empty(Directory.GetFileSystemEntries(_workspace["locked"]));
    }

    private Dictionary<string, byte[]> Contents() => _workspace.Files.ToDictionary(file => file, file => File.ReadAllBytes(_workspace[file]));

    private async Task<(int Status, string Error)> Shell(string script)
    {
        // The runtime maps its code through a large file unless W^X is off, and a killed one leaves its diagnostic pipes behind.
        using Process process = Process.Start(new ProcessStartInfo("sh", ["-c", script])
        {
            WorkingDirectory = _workspace.Folder,
            RedirectStandardError = true,
            Environment = { ["GFTC"] = AppContext.BaseDirectory, ["LC_ALL"] = "C", ["DOTNET_EnableWriteXorExecute"] = "0", ["DOTNET_EnableDiagnostics"] = "0" },
        })!;
        using CancellationTokenSource patience = new(TimeSpan.FromMinutes(2));
        using CancellationTokenRegistration kill = patience.Token.Register(() => process.Kill(entireProcessTree: true));
        string error = await process.StandardError.ReadToEndAsync();
        await process.WaitForExitAsync();
        return (process.ExitCode, error);
    }

    private sealed class LinuxFactAttribute : FactAttribute
    {
        public LinuxFactAttribute() => Skip = OperatingSystem.IsLinux() ? null : "It needs Linux.";
    }
}
