using System.Diagnostics;
using System.Text;
using Gft.Cli;
using Gft.Compiler.Interpreter;
using Gft.Compiler.Repl;
using Gft.Compiler.Text;
using Gft.Compiler.Types;
using Gft.Tests.Cli;
using Gft.Tests.Harness;

namespace Gft.Tests.Tools;

public sealed class ReplTests
{
    public static TheoryData<string> Sessions => [.. Repository.Files("tests/Gft.Tests/Tools/Sessions", "*.txt").Select(Path.GetFileNameWithoutExtension).OfType<string>()];

    [Theory]
    [MemberData(nameof(Sessions))]
    public Task Session(string name) => Verify(Transcript(Lines(name))).UseTextForParameters(name);

    [Theory]
    [MemberData(nameof(Sessions))]
    public void Permissions_stay_consistent_across_entries_and_failures(string name)
    {
        using StringWriter audited = new();
        Session session = NewSession(new MachineOptions { Audit = true, Output = audited, Error = TextWriter.Null, MaxDepth = 50 });
        (EntryReader reader, WaitingDeclarations waiting) = (new(), new(session, _ => { }));
        string[] code = [.. Lines(name).Where(line => !line.StartsWith(':'))];
        code.Select(reader.Add).OfType<Entry>().ToList().ForEach(waiting.Submit);
        Assert.Equal(Run(string.Join('\n', code)).Output, audited.ToString());
    }

    [Fact]
    public void The_session_in_the_manual_is_real()
    {
        string shown = File.ReadAllText(Repository.PathOf("docs/tools.md")).Split("$ gftc repl\n")[1].Split("```")[0];
        IEnumerable<string> typed = shown.Split('\n').Select(line => line.Split("> ", 2)).Where(parts => parts is ["gft" or "..." or ['(', .., ')'], _]).Select(parts => parts[1]);
        Assert.Equal(shown, Transcript([.. typed], isInteractive: true));
    }

    [Fact]
    public void Prompts_appear_only_on_a_terminal()
    {
        Assert.Equal((0, "2\n", ""), Run("(1\n+ 1)\n"));
        Assert.Equal((0, "GFT. Type :help for help, or :quit to leave.\ngft> ...> 2\ngft> \n", ""), Run("(1\n+ 1)\n", isInteractive: true));
    }

    [Fact]
    public void Nothing_is_read_after_quit() => Assert.Equal((0, "1\n", ""), Run("1\n:quit\n2\n"));

    [Fact]
    public void The_rules_apply_to_every_entry() => Assert.Contains("GFT1106", Run("Dyn d = 1;", options: ["--rules", "ft"]).Error, StringComparison.Ordinal);

    [Fact]
    public void Files_are_entered_first()
    {
        using Workspace workspace = new Workspace().With("a.gft", "int twice(int n) { return 2 * n; } var n = 4;").With("bad.gft", "nothing();");
        Assert.Equal((0, "8\n", ""), Run("twice(n)", options: [workspace["a.gft"]]));
        Assert.Equal(1, Run("1", options: [workspace["bad.gft"]]).Status);
    }

    [Fact]
    public void A_library_is_used_with_its_protocol()
    {
        using Workspace workspace = new Workspace().With("lamp.gft", "abstract class Lamp { } class On : Lamp { } class Off : Lamp { void on() [Off >> On] { this <- On(); } }");
        Assert.Equal(0, workspace.Gftc("compile", "--library", "~/lamp.gft", "-o", "~/Lamps.dll").Status);
        (int status, string output, string error) = Run("var l = new Off(); l.on();\nl.on();\nclass Blown : Lamp { }\n:type l\nl", options: ["-r", workspace["Lamps.dll"]]);
        Assert.Equal((0, "full(Lamp) On\nOn\n"), (status, output));
        Assert.Matches("(?s)^entry2.*GFT1101.*entry3.*GFT1018", error);
        Assert.Equal(1, Run("1", options: ["-r", workspace["lamp.gft"]]).Status);
    }

    [Fact]
    public void An_interrupted_entry_is_undone()
    {
        using StringWriter error = new();
        Session? session = null;
        using InterruptingWriter output = new(() => session!.Interrupt());
        session = NewSession(new MachineOptions { Output = output, Error = error });
        bool Submit(string text) => session.Submit(Entry.Parse(new SourceText("entry", text)), Assert.Empty);

        Assert.True(Submit("int[] n = [0];"));
        Assert.False(Submit("while (true) { try { n[0] += 1; print(\"stop\"); } catch { } }"));
        Assert.True(Submit("n"));
        Assert.Equal("stop\n[0]\n", output.ToString());
        Assert.StartsWith("interrupted\n", error.ToString(), StringComparison.Ordinal);
    }

    [Fact]
    public async Task The_real_process_reads_its_standard_input()
    {
        ProcessStartInfo start = new("dotnet", [Path.Join(AppContext.BaseDirectory, "gftc.dll"), "repl"])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        using Process gftc = Process.Start(start)!;
        await gftc.StandardInput.WriteAsync("var line = System.Console.ReadLine();\nread once\nnothing\nline\n:type line\n");
        gftc.StandardInput.Close();
        Assert.Equal("read once\nstring?\n", await gftc.StandardOutput.ReadToEndAsync());
        Assert.StartsWith("entry2(1,1): error GFT1001", await gftc.StandardError.ReadToEndAsync(), StringComparison.Ordinal);
        await gftc.WaitForExitAsync();
        Assert.Equal(0, gftc.ExitCode);
    }

    private static Session NewSession(MachineOptions options) => new(Rules.Practical, [], options);

    private static string[] Lines(string name) => File.ReadAllLines(Repository.PathOf($"tests/Gft.Tests/Tools/Sessions/{name}.txt"));

    private static (int Status, string Output, string Error) Run(string input, bool isInteractive = false, string[]? options = null)
    {
        using StringWriter output = new(), error = new();
        int status = CommandLine.Run(["repl", .. options ?? []], new Terminal(output, error) { Input = () => new StringReader(input), IsInteractive = () => isInteractive });
        return (status, output.ToString(), error.ToString());
    }

    /// <summary>What a terminal would show: each line of input, and then all that it causes.</summary>
    private static string Transcript(string[] lines, bool isInteractive = false)
    {
        using StringWriter screen = new(new StringBuilder());
        using EchoingReader input = new(lines, line => screen.Write(isInteractive ? $"{line}\n" : $"> {line}".TrimEnd() + "\n"));
        Assert.Equal(0, CommandLine.Run(["repl"], new Terminal(screen, screen) { Input = () => input, IsInteractive = () => isInteractive }));
        return screen.ToString();
    }

    private sealed class EchoingReader(string[] lines, Action<string> echo) : TextReader
    {
        private readonly Queue<string> _lines = new(lines);

        public override string? ReadLine()
        {
            if (_lines.TryDequeue(out string? line))
            {
                echo(line);
            }

            return line;
        }
    }

    private sealed class InterruptingWriter(Action interrupt) : StringWriter
    {
        public override void Write(string? value)
        {
            base.Write(value);
            if (value == "stop\n")
            {
                interrupt();
            }
        }
    }
}
