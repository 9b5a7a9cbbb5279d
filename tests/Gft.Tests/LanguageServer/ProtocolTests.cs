using System.Diagnostics;
using System.Text.Json.Nodes;

namespace Gft.Tests.LanguageServer;

/// <summary>What version 3.17 of the protocol asks of every server.</summary>
public sealed class ProtocolTests
{
    private const string Uri = "untitled:1";
    private const string Documented = "/// Is *loud*.\nvoid shout() { }\nconst int Most = 1;\nrelationship Knows (Object, Object) { }\nshout();\n";

    private static readonly object Start = new { textDocument = new { uri = Uri }, position = new { line = 0, character = 4 } };

    [Fact]
    public async Task Each_message_is_taken_only_at_its_time()
    {
        using Editor editor = Editor.InProcess();
        Assert.Equal(-32002, await editor.ErrorOf("shutdown", null));
        Assert.Equal(-32002, await editor.ErrorOf("textDocument/unheardOf", Start));
        await editor.Open(Uri, "int n = 1;");

        await editor.Initialize();
        Assert.Null(await editor.Hover(Uri, 0, 4));
        Assert.Equal(-32600, await editor.ErrorOf("initialize", new { capabilities = new { } }));
        Assert.Equal(-32601, await editor.ErrorOf("$/unheardOf", null));

        JsonNode answer = await editor.Answer(await editor.Send("shutdown", new { }));
        Assert.True(answer.AsObject().TryGetPropertyValue("result", out JsonNode? result) && result is null, answer.ToJsonString());
        await editor.Open(Uri, "print(unknown);");
        Assert.Equal(-32600, await editor.ErrorOf("shutdown", null));
        Assert.Equal(-32600, await editor.ErrorOf("textDocument/unheardOf", Start));
        Assert.Empty(editor.Received);

        await editor.Write("""{"jsonrpc":"2.0","method":"exit"}""");
        Assert.Equal(0, await editor.Exited);
    }

    [Fact]
    public async Task A_session_that_is_sent_at_once_gets_every_answer()
    {
        using Editor editor = Editor.OverStdio();
        await editor.Send("initialize", new { capabilities = new { } });
        await editor.Open(Uri, "int n = 1;");
        int unknown = await editor.Send("textDocument/unheardOf", Start);
        int hover = await editor.Send("textDocument/hover", Start);
        int shutdown = await editor.Send("shutdown", null);
        await editor.Notify("exit", null);
        editor.HangUp();

        Assert.NotNull((await editor.Answer(unknown))["error"]);
        Assert.Equal("int n", (string?)(await editor.Answer(hover))["result"]?["contents"]?["value"]);
        Assert.Null((await editor.Answer(shutdown))["error"]);
        Assert.Equal(0, await editor.Exited);
    }

    [Fact]
    public async Task A_question_is_answered_from_the_text_that_it_was_asked_of()
    {
        using Editor editor = Editor.InProcess();
        await editor.Initialize("{}");
        await editor.Open(Uri, "int a = 1;\n" + string.Concat(Enumerable.Repeat("print(1 + 2);\n", 300)));
        List<int> asked = [];
        foreach (char name in "bcdefg")
        {
            await editor.Replace(Uri, (0, 4), (0, 5), $"{name}");
            asked.Add(await editor.Send("textDocument/hover", Start));
        }

        foreach ((char name, int id) in "bcdefg".Zip(asked))
        {
            Assert.Equal($"int {name}", (string?)(await editor.Answer(id))["result"]?["contents"]?["value"]);
        }
    }

    [Theory]
    [InlineData("null", false)]
    [InlineData("""["plaintext"]""", false)]
    [InlineData("""["plaintext", "markdown"]""", false)]
    [InlineData("""["html", "markdown", "plaintext"]""", true)]
    public async Task Markdown_goes_only_to_a_client_that_prefers_it(string formats, bool isMarkdown)
    {
        using Editor editor = Editor.InProcess();
        await editor.Initialize($$"""
            { "textDocument": { "hover": { "contentFormat": {{formats}} }, "completion": { "completionItem": { "documentationFormat": {{formats}} } } } }
            """);
        await editor.Open(Uri, Documented);

        JsonNode hover = (await editor.At("hover", Uri, 4, 1))!["contents"]!;
        JsonNode remarks = (await Completion(editor, "shout"))["documentation"]!;

        Assert.Equal(isMarkdown ? "markdown" : "plaintext", (string)hover["kind"]!);
        Assert.Equal(isMarkdown ? "```gft\nvoid shout()\n```\n\nIs \\*loud\\*." : "void shout()\n\nIs *loud*.", (string)hover["value"]!);
        Assert.Equal(isMarkdown ? "Is \\*loud\\*." : "Is *loud*.", (string)(isMarkdown ? remarks["value"]! : remarks)!);
    }

    [Theory]
    [InlineData("{}", 12, 5)]
    [InlineData(Editor.Abilities, 21, 23)]
    public async Task Later_kinds_go_only_to_a_client_that_lists_its_own(string abilities, int constant, int relationship)
    {
        using Editor editor = Editor.InProcess();
        await editor.Initialize(abilities);
        await editor.Open(Uri, Documented);
        JsonNode? symbols = await editor.Ask("textDocument/documentSymbol", new { textDocument = new { uri = Uri } });

        Assert.Equal(constant, (int)(await Completion(editor, "Most"))["kind"]!);
        Assert.Equal(relationship, (int)symbols!.AsArray().Single(symbol => (string)symbol!["name"]! == "Knows")!["kind"]!);
    }

    [Fact]
    public async Task A_client_without_related_places_reads_them_in_the_message()
    {
        using Editor editor = Editor.InProcess();
        await editor.Initialize("{}");
        await editor.Open(Uri, "int n = 1;\nint n = 2;");
        JsonNode error = Assert.Single(await editor.Diagnostics(Uri))!;

        Assert.Null(error["relatedInformation"]);
        Assert.Contains("\nuntitled:1(1,5): ", (string)error["message"]!, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task The_server_ends_with_the_editors_process_though_its_input_stays_open(bool isOnCommandLine)
    {
        // A REPL stands for the editor: it lasts until its input is closed.
        using Process client = Process.Start(new ProcessStartInfo("dotnet", [Path.Join(AppContext.BaseDirectory, "gftc.dll"), "repl"]) { RedirectStandardInput = true })!;
        using Editor editor = isOnCommandLine ? Editor.OverStdio("--stdio", $"--clientProcessId={client.Id}") : Editor.InProcess();
        await editor.Ask("initialize", new { processId = isOnCommandLine ? (int?)null : client.Id, capabilities = new { } });
        Assert.Null(await editor.Hover(Uri, 0, 0));

        client.StandardInput.Close();
        await client.WaitForExitAsync();

        Assert.Equal(1, await editor.Exited.WaitAsync(TimeSpan.FromMinutes(1)));
    }

    private static async Task<JsonNode> Completion(Editor editor, string label) =>
        (await editor.At("completion", Uri, 5, 0))!.AsArray().Single(item => (string)item!["label"]! == label)!;
}
