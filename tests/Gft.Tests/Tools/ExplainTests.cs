using System.Diagnostics;
using System.Text;
using System.Text.RegularExpressions;
using Gft.Compiler.Diagnostics;
using Gft.Tests.Cli;
using Gft.Tests.Harness;
using Gft.Tools.Explanations;

namespace Gft.Tests.Tools;

public sealed class ExplainTests
{
    public static TheoryData<Code> Codes => [.. Enum.GetValues<Code>()];

    [Fact]
    public void Each_code_has_one_entry_in_src_Tools_Explanations() => Assert.Equal(Enum.GetValues<Code>(), Explanation.All.Select(entry => entry.Code));

    [Theory]
    [MemberData(nameof(Codes))]
    public void The_first_example_fails_with_its_code_and_the_second_is_mended(Code code)
    {
        Explanation entry = Explanation.Of(code);
        MatchCollection examples = Regex.Matches(entry.Markdown, @"^```(\w+)\n(.*?)^```$", RegexOptions.Singleline | RegexOptions.Multiline);
        Assert.Equal(2, examples.Count);
        Assert.Contains($" {entry.Id}", examples[0].Value, StringComparison.Ordinal);
        Assert.DoesNotMatch(@"GFT\d|// (error|warning|fails):", examples[1].Value);
        foreach ((string kind, string text) in examples.Select(example => (example.Groups[1].Value, example.Groups[2].Value)))
        {
            switch (kind)
            {
                case "gft":
                    new MarkedProgram("example.gft", text).Verify();
                    break;
                case "console":
                    RunCommands(text);
                    break;
                default:
                    Assert.Equal(Code.InternalError, code);
                    break;
            }
        }
    }

    [Theory]
    [InlineData("GFT1101")]
    [InlineData("gft1101")]
    [InlineData("1101")]
    public void A_code_can_be_spelled_in_several_ways(string code)
    {
        using Workspace workspace = new();
        (int status, string output, string error) = workspace.Gftc("explain", code);
        Assert.Equal((0, ""), (status, error));
        Assert.StartsWith("GFT1101: wrong state\n\nThe object", output, StringComparison.Ordinal);
        Assert.Contains("\n    f.open();\n", output, StringComparison.Ordinal);
        Assert.DoesNotContain("```", output, StringComparison.Ordinal);
    }

    [Fact]
    public void With_no_code_all_are_listed()
    {
        using Workspace workspace = new();
        Assert.Equal(Enum.GetValues<Code>().Select(code => $"GFT{(int)code:D4}"), workspace.Gftc("explain").Output.TrimEnd().Split('\n').Select(line => line.Split(' ')[0]));
    }

    [Theory]
    [InlineData("GFT1100", "the nearest is GFT1101 (wrong state); ")]
    [InlineData("borrow", "the nearest is GFT1107 (a borrowed reference escapes); ")]
    [InlineData("99999999999999999999999", "")]
    [InlineData("", "")]
    public void An_unknown_code_is_a_misuse(string code, string nearest)
    {
        using Workspace workspace = new();
        Assert.Equal((2, "", $"gftc: error: there is no code `{code}`\n   help: {nearest}`gftc explain` lists them all\n"), workspace.Gftc("explain", code));
    }

    // `cat` makes the file that it shows. What follows any other command is the start of what that writes.
    private static void RunCommands(string session)
    {
        using Workspace workspace = new Workspace().With("hello.gft", "print(\"hello\");").With("utf8.gft", "print(\"café\");").With("notes.txt", "notes");
        File.WriteAllText(workspace["latin1.gft"], "print(\"café\");", Encoding.Latin1);
        foreach (string[] step in $"\n{session.TrimEnd()}".Split("\n$ ").Skip(1).Select(step => step.Split('\n', 2)))
        {
            (string[] words, string shown) = (step[0].Split(' '), step.ElementAtOrDefault(1) ?? "");
            if (words is ["cat", var file])
            {
                workspace.With(file, shown);
                continue;
            }

            (int status, string written) = words is ["dotnet", var assembly] ? Start(workspace[assembly]) : Gftc(workspace, words);
            Assert.StartsWith(shown, written, StringComparison.Ordinal);
            Assert.True(shown.Contains("error GFT", StringComparison.Ordinal) == (status != 0), written);
        }
    }

    private static (int Status, string Written) Gftc(Workspace workspace, string[] words)
    {
        Assert.Equal("gftc", words[0]);
        (int Status, string Output, string Error) own = default;
        Outcome program = ConsoleCapture.Run(() => (own = workspace.Gftc([.. words.Skip(1).Select(word => Path.HasExtension(word) ? workspace[word] : word)])).Status);
        return (program.Status, (program.Output + own.Output + own.Error).Replace($"~{Path.DirectorySeparatorChar}", "", StringComparison.Ordinal));
    }

    private static (int Status, string Written) Start(string assembly)
    {
        using Process program = Process.Start(new ProcessStartInfo("dotnet", [assembly]) { RedirectStandardOutput = true, RedirectStandardError = true })!;
        string written = program.StandardOutput.ReadToEnd() + program.StandardError.ReadToEnd();
        program.WaitForExit();
        return (program.ExitCode, written);
    }
}
