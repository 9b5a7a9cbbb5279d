using Gft.Cli;
using Gft.Compiler.Text;

namespace Gft.Tests.Cli;

public sealed class CommandLineTests : IDisposable
{
    private readonly Workspace _workspace = new Workspace().With("a.gft", "print(args);");

    public void Dispose() => _workspace.Dispose();

    [Fact]
    public void Help_lists_the_commands()
    {
        (int status, string output, _) = _workspace.Gftc("--help");

        Assert.Equal(0, status);
        Assert.All(["compile", "run", "check", "emit", "--version"], word => Assert.Contains(word, output, StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("", "Usage:")]
    [InlineData("build ~/a.gft", "no command or option `build`")]
    [InlineData("check", "argument missing")]
    [InlineData("check ~/a.gft --fast", "no option `--fast`")]
    [InlineData("check ~/a.gft --rules strict", "'practical'")]
    [InlineData("compile ~/a.gft -o", "'-o'")]
    [InlineData("emit ~/a.gft", "either --gftil or --il")]
    [InlineData("emit ~/a.gft --il --gftil", "either --gftil or --il")]
    public void A_wrong_command_line_is_status_2(string line, string message)
    {
        (int status, string output, string error) = _workspace.Gftc(line.Split(' ', StringSplitOptions.RemoveEmptyEntries));

        Assert.Equal((2, ""), (status, output));
        Assert.Contains(message, error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("~/none.gft", "cannot read `~/none.gft`: there is no such file")]
    [InlineData("~", "cannot read `~`: it is a folder")]
    [InlineData("", "cannot read ``: that is not a file name")]
    [InlineData("~/a.gft ~/a.gft", "`~/a.gft` is given twice")]
    [InlineData("~/a.gft ~/./a.gft", "`~/a.gft` and `~/./a.gft` are the same file")]
    [InlineData("~/a.gft -r ~/none.dll", "cannot read `~/none.dll`: there is no such file")]
    public void An_input_that_cannot_be_used_is_one_message(string line, string message) =>
        Assert.Equal((2, "", $"gftc: error GFT0004: {message}\n"), _workspace.Gftc(["check", .. line.Split(' ')]));

    [Theory]
    [InlineData("")]
    [InlineData("// nothing yet\n")]
    public void An_empty_program_is_one_message(string text)
    {
        (int status, _, string error) = _workspace.With("a.gft", text).Gftc("compile", "~/a.gft", "-o", "~/a.dll");

        Assert.Equal(1, status);
        Assert.Contains("empty", Assert.Single(ErrorLines(error)), StringComparison.Ordinal);
        Assert.Equal(["a.gft"], _workspace.Files);
    }

    [Fact]
    public void A_file_that_is_not_text_is_a_compile_error()
    {
        File.WriteAllBytes(_workspace["a.gft"], [.. "print(\"caf"u8, 0xE9, .. "\");"u8]);
        (int status, _, string error) = _workspace.Gftc("check", "~/a.gft");

        Assert.Equal(1, status);
        Assert.StartsWith("~/a.gft(1,11): error GFT0001", Assert.Single(ErrorLines(error)), StringComparison.Ordinal);
    }

    [Fact]
    public void The_errors_shown_are_capped()
    {
        string text = string.Concat(Enumerable.Range(0, Limits.ErrorsShown + 7).Select(i => $"print(unknown{i});\n"));
        (int status, _, string error) = _workspace.With("a.gft", text).Gftc("check", "~/a.gft");

        Assert.Equal((1, Limits.ErrorsShown), (status, ErrorLines(error).Count()));
        Assert.Contains("7 more", error, StringComparison.Ordinal);
    }

    [Fact]
    public void The_rules_can_be_chosen()
    {
        _workspace.With("a.gft", "Dyn d = 1; print(d);");

        Assert.Equal((0, "", ""), _workspace.Gftc("check", "~/a.gft"));
        Assert.Contains("GFT1106", _workspace.Gftc("check", "~/a.gft", "--rules", "ft").Error, StringComparison.Ordinal);
    }

    [Fact]
    public void A_warning_fails_only_on_request()
    {
        _workspace.With("a.gft", "class File { } transient class Open : File { } var f = new Open(); print(f);");
        (int status, _, string error) = _workspace.Gftc("check", "~/a.gft");

        Assert.Equal((0, 1), (status, _workspace.Gftc("check", "~/a.gft", "--warnings-as-errors").Status));
        Assert.Contains("warning GFT3001", error, StringComparison.Ordinal);
    }

    [Fact]
    public void What_follows_two_dashes_reaches_the_program_as_it_is() =>
        Assert.Equal((0, "[--help, @x, --, é]\n", ""), _workspace.Gftc("run", "~/a.gft", "--interpret", "--", "--help", "@x", "--", "é"));

    [Fact]
    public void A_run_time_error_is_status_3() => Assert.Equal(
        (3, "1\n", "~/a.gft(2,7): runtime error GFT2005: division by zero\n"),
        _workspace.With("a.gft", "print(1);\nprint(1 / args.Length);").Gftc("run", "~/a.gft", "--interpret"));

    [Theory]
    [InlineData("--gftil", "print(args)")]
    [InlineData("--il", "ldarg")]
    public void Emit_prints_a_translation(string form, string expected) =>
        Assert.Contains(expected, _workspace.Gftc("emit", "~/a.gft", form).Output, StringComparison.Ordinal);

    [Fact]
    public void An_internal_exception_is_one_short_message()
    {
        using StringWriter closed = new(), error = new();
        closed.Close();

        Assert.Equal(1, CommandLine.Run(["emit", _workspace["a.gft"], "--gftil"], new Terminal(closed, error)));
        Assert.Matches(@"^gftc: error GFT0006: [^\n]*\n$", error.ToString());
    }

    [Fact]
    public void Output_to_a_full_disk_is_one_message()
    {
        using FullDisk output = new();
        using StringWriter error = new();

        Assert.Equal(2, CommandLine.Run(["emit", _workspace["a.gft"], "--gftil"], new Terminal(output, error)));
        Assert.Equal("gftc: error GFT0004: cannot write to standard output: No space left on device\n", error.ToString());
    }

    [Theory]
    [InlineData(false, null, "xterm", true)]
    [InlineData(false, "", "xterm", true)]
    [InlineData(false, "1", "xterm", false)]
    [InlineData(false, null, "dumb", false)]
    [InlineData(true, null, "xterm", false)]
    public void Colour_is_for_terminals_that_want_it(bool isRedirected, string? noColor, string term, bool expected) =>
        Assert.Equal(expected, Terminal.WantsColor(isRedirected, name => name == "NO_COLOR" ? noColor : term));

    private static IEnumerable<string> ErrorLines(string text) => text.Split('\n').Where(line => line.Contains(": error GFT", StringComparison.Ordinal));

    private sealed class FullDisk : StringWriter
    {
        public override void Write(string? value) => throw new IOException("No space left on device");
    }
}
