using System.Text.Json.Nodes;

namespace Gft.Tests.LanguageServer;

/// <summary>Definition, references, rename and signature help, as an editor asks for them.</summary>
public sealed class NavigationTests
{
    private const string Uri = "untitled:1";

    private const string Program = """
        abstract class Job { void note() [pure] { } }
        class Queued : Job { void stop() [Queued >> Over] { this <- Over(); } void note() { } }
        class Running : Job { void stop() [Running >> Over] { this <- Over(); } }
        class Over : Job { void dispose() { } void stop() { } }
        void drop(Queued | Running >> Over, throw: Queued | Running job, int limit) {
            try { job.note(); } catch (System.Exception e) when (job is Running && limit > 0) { print($"{e} is no job"); }
            job.stop();
            using (var last = new Over()) { bool isOver = last is Over; } // job
        }
        """;

    [Fact]
    public async Task A_call_that_can_run_several_methods_leads_to_each()
    {
        using Editor editor = await Opened(Program);
        JsonNode? definitions = await editor.At("definition", Uri, 6, 9);
        Assert.Equal(["1:26-1:30", "2:27-2:31"], definitions!.AsArray().Select(place => Editor.Show(place!["range"])));

        JsonNode? help = await editor.At("signatureHelp", Uri, 6, 13);
        Assert.Equal(
            ["void Queued.stop() [Queued >> Over]", "void Running.stop() [Running >> Over]"],
            help!["signatures"]!.AsArray().Select(signature => (string)signature!["label"]!));
    }

    [Theory]
    [InlineData(2, 8, true, "2 2 4 4 5")]
    [InlineData(2, 8, false, "2 4 4 5")]
    [InlineData(4, 61, true, "4 5 5 6")]
    [InlineData(1, 27, true, "1 2 6")]
    [InlineData(3, 44, true, "3")]
    [InlineData(0, 27, true, "0 1 5")]
    [InlineData(7, 16, true, "7 7")]
    public async Task References_are_found_in_every_form(int line, int character, bool includeDeclaration, string lines)
    {
        using Editor editor = await Opened(Program);
        JsonNode? found = await editor.Ask(
            "textDocument/references",
            new { textDocument = new { uri = Uri }, position = new { line, character }, context = new { includeDeclaration } });
        Assert.Equal(lines, string.Join(' ', found!.AsArray().Select(place => (int)place!["range"]!["start"]!["line"]!)));
    }

    [Theory]
    [InlineData(4, 21, "Busy", 5)]
    [InlineData(6, 9, "halt", 3)]
    [InlineData(5, 76, "most", 2)]
    public async Task Rename_edits_each_reference(int line, int character, string newName, int count)
    {
        using Editor editor = await Opened(Program);
        JsonNode? edit = await editor.Ask("textDocument/rename", new { textDocument = new { uri = Uri }, position = new { line, character }, newName });
        Assert.Equal(Enumerable.Repeat(newName, count), edit!["changes"]![Uri]!.AsArray().Select(change => (string)change!["newText"]!));
    }

    [Theory]
    [InlineData("int §a = 1; int b = 2;", "b", "declared")]
    [InlineData("int §a = 1;", "a b", "not a name")]
    [InlineData("int §a = 1; nothing();", "b", "errors first")]
    [InlineData("§print(1);", "show", "not declared by this program")]
    [InlineData("const int B = 1; void f(int §a) { print(a + B); }", "B", "another meaning")]
    [InlineData("class A { void m() { } } class B : A { void §n() { } }", "m", "another meaning")]
    [InlineData("class A { void §m() { } } void f(a) { a.m(); }", "n", "through `Dyn`")]
    [InlineData("class A { void §dispose() { } }", "close", "without being named")]
    public async Task Rename_refuses_what_could_change_the_program(string marked, string newName, string reason)
    {
        using Editor editor = await Opened(Cursor.Unmarked(marked).Text);
        object place = new { textDocument = new { uri = Uri }, position = new { line = 0, character = marked.IndexOf('§') }, newName };
        JsonNode answer = await editor.Answer(await editor.Send("textDocument/rename", place));
        Assert.Contains(reason, (string?)answer["error"]?["message"], StringComparison.Ordinal);
    }

    private static async Task<Editor> Opened(string text)
    {
        Editor editor = Editor.InProcess();
        await editor.Initialize();
        await editor.Open(Uri, text);
        return editor;
    }
}
