using System.Diagnostics;
using System.Text;
using Gft.Tests.Cli;
using Gft.Tests.Harness;

namespace Gft.Tests.Libraries;

/// <summary>What <c>Gft.IO</c> does with real pipes, other processes and full disks.</summary>
public sealed class StandardIoTests : IDisposable
{
    private const string Echo = """
        using Gft.IO;

        var input = standardInput();
        input.close();
        if (args.Length > 0 ? input.openReadAs(args[0]) : input.openRead()) {
            if (input.next()) { print(input.line + " " + input.garbled()); }
            print(System.Console.ReadLine());
            input.close();
        }
        if (input.openReadAs("ibm850")) { input.close(); } else { print("too late"); }
        """;

    private readonly Workspace _workspace = new();

    public void Dispose() => _workspace.Dispose();

    [Theory]
    [InlineData("EFBBBFC3A90A62", "é false")]
    [InlineData("FFFEE9000D000A006200", "é false")]
    [InlineData("E90A62", "\uFFFD true")]
    [InlineData("E90A62", "é false", "windows-1252")]
    public async Task Piped_input_is_decoded_as_a_file_is(string bytes, string firstLine, params string[] args)
    {
        Compile(Echo);
        using Process process = Start(args);
        Assert.Equal($"{firstLine}\nb\ntoo late\n", await Finish(process, Convert.FromHexString(bytes)));
    }

    [Fact]
    public void A_reader_that_the_program_has_set_is_the_standard_input()
    {
        Compiler.Compilation program = Engines.Compile("using Gft.IO; var input = standardInput(); print(input.rest()); input.close();");
        Assert.Equal("marked\n", Engines.Execute(program, input: "\uFEFFmarked").Output);
    }

    [LinuxFact]
    public async Task Appenders_in_two_processes_lose_no_line()
    {
        const int Lines = 2000;
        Compile($$"""
            using Gft.IO;

            var log = file("log.txt");
            if (log.append()) {
                print("open");
                System.Console.ReadLine();
                for (int i = 0; i < {{Lines}}; i++) { log.write(args[0]); log.writeLine(" " + i); }
                log.close();
            }
            """);
        using Process first = Start("first"), second = Start("second");
        Assert.Equal("open", await first.StandardOutput.ReadLineAsync());
        Assert.Equal("open", await second.StandardOutput.ReadLineAsync());
        await Task.WhenAll(Finish(first, []), Finish(second, []));

        IEnumerable<string> LinesOf(string name) => Enumerable.Range(0, Lines).Select(i => $"{name} {i}");
        string[] written = await File.ReadAllLinesAsync(_workspace["log.txt"]);
        Assert.Equal(LinesOf("first").Concat(LinesOf("second")), written.OrderBy(line => line[0]));
    }

    [LinuxFact]
    public void Appenders_in_one_process_keep_their_order() => Assert.Equal("a|b|c|\n", Engines.RunEverywhere("""
        using Gft.IO;

        string path = System.IO.Path.GetTempFileName();
        var one = file(path);
        var two = file(path);
        if (one.append()) {
            if (two.append()) {
                one.writeLine("a");
                two.writeLine("b");
                one.writeLine("c");
                two.close();
            }
            one.close();
        }
        print(System.IO.File.ReadAllText(path).Replace("\n", "|"));
        System.IO.File.Delete(path);
        """).Output);

    [LinuxFact]
    public void A_close_that_fails_throws_and_leaves_the_file_closed() => Assert.Equal("lost: ClosedFile\n", Engines.RunEverywhere("""
        using Gft.IO;

        var disk = file("/dev/full");
        if (disk.create()) {
            disk.write("text");
            try { disk.close(); } catch (System.IO.IOException) { print("lost: " + disk); }
        }
        """).Output);

    private static async Task<string> Finish(Process process, byte[] input)
    {
        await process.StandardInput.BaseStream.WriteAsync(input);
        process.StandardInput.Close();
        string output = await process.StandardOutput.ReadToEndAsync();
        await process.WaitForExitAsync();
        Assert.Equal(0, process.ExitCode);
        return output.ReplaceLineEndings("\n");
    }

    private void Compile(string source) =>
        Assert.Equal((0, "", ""), _workspace.With("main.gft", source).Gftc("compile", "~/main.gft", "-o", "~/main.dll"));

    private Process Start(params string[] args) => Process.Start(new ProcessStartInfo("dotnet", ["main.dll", .. args])
    {
        WorkingDirectory = _workspace.Folder,
        RedirectStandardInput = true,
        RedirectStandardOutput = true,
        StandardOutputEncoding = Encoding.UTF8,
        Environment = { ["LC_ALL"] = "C.UTF-8" },
    })!;

    private sealed class LinuxFactAttribute : FactAttribute
    {
        public LinuxFactAttribute() => Skip = OperatingSystem.IsLinux() ? null : "Only Linux has this behaviour.";
    }
}
