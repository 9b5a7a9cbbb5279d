using Gft.Compiler;
using Gft.Compiler.Interpreter;
using Gft.Compiler.Text;
using Gft.Tests.Harness;

namespace Gft.Tests.Runtime;

/// <summary>Every run-time message, which the interpreter and emitted code must word alike.</summary>
public class MessageTests
{
    [Fact]
    public Task Failed_checks() => Verify(Messages(FailingPrograms.Values, debug: false));

    [Fact]
    public Task Conflicts() => Verify(Messages(FailingPrograms.Conflicts, debug: false));

    [Fact]
    public Task Conflicts_with_debug() => Verify(Messages(FailingPrograms.Conflicts, debug: true));

    [Fact]
    public void Debug_changes_no_message_that_has_no_holder() =>
        Assert.Equal(Messages(FailingPrograms.Values, debug: false), Messages(FailingPrograms.Values, debug: true));

    [Fact]
    public void Runaway_recursion_in_the_interpreter_is_an_error_that_no_handler_sees()
    {
        Compilation compilation = Engines.Compile("using System;\nvoid again() { try { again(); } catch (Exception e) { again(); } }\nagain();");

        Assert.Equal(
            new Outcome(3, "", "test.gft(2,22): runtime error GFT2008: calls are nested too deeply\n   help: look for a recursion that never ends\n"),
            ConsoleCapture.Run(() => new Machine(Engines.Checked(compilation), new MachineOptions()).Run([])));
    }

    [Fact]
    public void An_exception_from_DotNet_is_reported_where_the_program_called_it()
    {
        Compilation compilation = Engines.Compile("print(1);\nprint(int.Parse(\"x\"));");

        Assert.All([Engines.Interpret(compilation), Engines.Execute(compilation)], (Outcome outcome) => Assert.Matches(
            @"^test\.gft\(2,7\): runtime error GFT2007: unhandled System\.FormatException: .*\n   at main in test\.gft\(2,7\)\n$",
            outcome.Error));
    }

    [Fact]
    public void The_interpreter_lists_each_frame_once_even_through_a_finally() => Assert.EndsWith(
        "\n   at parse in test.gft(2,18)\n   at main in test.gft(4,7)\n",
        Engines.Interpret(Engines.Compile("int parse(string text) {\n    try { return int.Parse(text); } finally { print(0); }\n}\nprint(parse(\"x\"));")).Error,
        StringComparison.Ordinal);

    private static string Messages(IReadOnlyDictionary<string, string> programs, bool debug) =>
        string.Join("\n", programs.Select(program => $"# {program.Key}\n{program.Value}\n{Message(program.Value, debug)}"));

    private static string Message(string source, bool debug) =>
        Engines.RunEverywhere([new SourceText("test.gft", source), new SourceText("file.gft", FailingPrograms.Protocol)], new CompilationOptions { Debug = debug }).Error;
}
