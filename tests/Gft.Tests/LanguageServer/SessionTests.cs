using System.Text.Json.Nodes;
using Gft.Compiler;

namespace Gft.Tests.LanguageServer;

public sealed class SessionTests : IDisposable
{
    private const string Untitled = "untitled:Untitled-1";

    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("gft é #");

    public void Dispose() => _folder.Delete(recursive: true);

    [Fact]
    public async Task The_real_process_serves_a_whole_editing_session()
    {
        Save("app.gftproj", "<Project />");
        string library = Save("model/files.gft", Cursor.Files);
        string main = Save("main ü.gft", "what is on the disk does not count");
        using Editor editor = Editor.OverStdio();
        Assert.Equal(2, (int)(await editor.Initialize())!["capabilities"]!["textDocumentSync"]!["change"]!);

        await editor.Open(main, "var f = new Closed(\"😀\"); f.open();\r\nf.close();\r\n/* 😀é */ f.read();\r\n");
        JsonNode error = Assert.Single(await editor.Diagnostics(main))!;
        Assert.Equal(("GFT1101", 1, "2:10-2:18"), ((string)error["code"]!, (int)error["severity"]!, Editor.Show(error["range"])));
        Assert.Equal("`f` is Closed here, but `read` needs it Open\nhelp: `open()` takes a Closed to Open", (string)error["message"]!);
        JsonNode cause = Assert.Single(error["relatedInformation"]!.AsArray())!;
        Assert.Equal((main, "1:0-1:9", "`f` became Closed here"), ((string)cause["location"]!["uri"]!, Editor.Show(cause["location"]!["range"]), (string)cause["message"]!));

        await editor.Replace(main, (1, 0), (2, 0), "");
        Assert.Empty(await editor.Diagnostics(main));
        Assert.Equal(
            "```gft\nfull(File) Open f\n```\n\nState: `Open`, since line 1.\n\nPermission: `full(File)`. Only this reference can change the state, within `File`.",
            await editor.Hover(main, 1, 10));
        Assert.Equal("```gft\nvoid Closed.open() [Closed >> Open]\n```\n\nOpens the file for \\*reading\\*.", await editor.Hover(main, 0, 29));
        JsonNode? hints = await editor.Ask("textDocument/inlayHint", new { textDocument = new { uri = main }, range = new { start = new { line = 0, character = 0 }, end = new { line = 9, character = 0 } } });
        Assert.Equal(["25 f: Closed", "35 f: Open"], hints!.AsArray().Select(hint => $"{hint!["position"]!["character"]} {hint["label"]}"));

        await editor.Replace(main, (2, 0), (2, 0), "f.");
        Assert.Equal(["GFT0002"], await editor.Codes(main));
        Assert.Equal(["close", "name", "path", "read"], await editor.Complete(main, 2, 2));
        await editor.Replace(main, (2, 2), (2, 2), "close();");
        Assert.Empty(await editor.Diagnostics(main));

        JsonNode definition = (await editor.At("definition", main, 2, 4))!;
        Assert.Equal((library, "11:9-11:14"), ((string)definition["uri"]!, Editor.Show(definition["range"])));
        await editor.Open(library, Cursor.Files);
        JsonNode? symbols = await editor.Ask("textDocument/documentSymbol", new { textDocument = new { uri = library } });
        Assert.Equal(
            ["File: path name", "Closed: open", "Open: position read close"],
            symbols!.AsArray().Select(symbol => $"{symbol!["name"]}: {string.Join(' ', symbol["children"]!.AsArray().Select(child => child!["name"]))}"));

        // An unsaved edit of one file breaks the other, until it is thrown away.
        await editor.Replace(library, (11, 9), (11, 14), "shut");
        Assert.Single(await editor.Diagnostics(main));
        await editor.Close(library);
        Assert.Empty(await editor.Diagnostics(main));

        Assert.Null(await editor.Ask("shutdown", null));
        await editor.Notify("exit", null);
        Assert.Equal(0, await editor.Exited.WaitAsync(TimeSpan.FromMinutes(1)));
    }

    [Fact]
    public async Task The_real_process_ends_when_the_editor_goes_away()
    {
        using Editor editor = Editor.OverStdio();
        await editor.Initialize();
        editor.HangUp();
        Assert.Equal(1, await editor.Exited.WaitAsync(TimeSpan.FromMinutes(1)));
    }

    [Fact]
    public async Task No_bad_message_ends_the_server()
    {
        using Editor editor = Editor.InProcess();
        object place = new { textDocument = new { uri = Untitled }, position = new { line = 0, character = 4 } };
        Assert.Equal(-32002, await editor.ErrorOf("textDocument/hover", place));
        await editor.Initialize();
        Assert.Null(await editor.Hover(Untitled, 0, 0));
        Assert.Equal(-32601, await editor.ErrorOf("textDocument/unheardOf", place));
        Assert.Equal(-32602, await editor.ErrorOf("textDocument/hover", new { textDocument = 7 }));
        foreach (string junk in new[] { "{ not json", "[]", "7", "{}", """{"jsonrpc":"2.0","method":"textDocument/didOpen","params":{}}""" })
        {
            await editor.Write(junk);
        }

        await editor.Write("""{"jsonrpc":"2.0","method":"textDocument/didOpen","params":{"textDocument":{"uri":"untitled:Untitled-1","text":"int n = 1; // \ud83d\n"}}}""");
        await editor.Replace(Untitled, (99, 99), (99, 99), "print(n);");
        Assert.Null(await editor.Hover(Untitled, -1, -1));
        Assert.Equal("```gft\nint n\n```", await editor.Hover(Untitled, 1, 6));
        Assert.Contains(editor.Received, message => (int?)message["error"]?["code"] == -32700);
        await editor.Ask("shutdown", null);
        Assert.Equal(-32600, await editor.ErrorOf("textDocument/hover", place));
    }

    [Fact]
    public async Task A_burst_of_edits_ends_with_the_diagnostics_of_the_last()
    {
        using Editor editor = await Started();
        await editor.Open(Untitled, "");
        const string Typed = "int n = 1; print(m);";
        List<int> asked = [];
        for (int i = 0; i < Typed.Length; i++)
        {
            await editor.Replace(Untitled, (0, i), (0, i), Typed[i..(i + 1)]);
            asked.Add(await editor.Send("textDocument/hover", new { textDocument = new { uri = Untitled }, position = new { line = 0, character = 4 } }));
            await editor.Notify("$/cancelRequest", new { id = asked[^1] - 1 });
        }

        foreach (int id in asked)
        {
            Assert.True((int?)(await editor.Answer(id))["error"]?["code"] is null or -32800);
        }

        Assert.Equal(["GFT1001"], await editor.Codes(Untitled));
        int[] versions = [.. editor.Received.Select(message => (int)message["params"]!["version"]!)];
        Assert.Equal(versions.Order(), versions);
        await editor.Close(Untitled);
        Assert.Empty(await editor.Diagnostics(Untitled));
    }

    [Fact]
    public async Task A_file_stands_alone_until_a_project_appears_above_it()
    {
        string main = Save("src/main.gft", "");
        string other = Save("other.gft", "int one() { return true; }");
        Save("bin/old.gft", "int one() { return 1; }");
        Save("obj/old.gft", "int one() { return 1; }");
        using Editor editor = await Started("""{ "workspace": { "didChangeWatchedFiles": { "dynamicRegistration": true } } }""");
        await editor.Open(main, "Dyn d = one();");
        Assert.Equal(["GFT1001"], await editor.Codes(main));
        Assert.Contains(editor.Received, message => (string?)message["method"] == "client/registerCapability");

        string project = await Change(editor, "app.gftproj", "<Project />");
        Assert.Empty(await editor.Codes(main));
        Assert.Equal(["GFT1007"], await editor.Codes(other));

        await Change(editor, "app.gftproj", "<Project><PropertyGroup><GftRules>ft</GftRules></PropertyGroup></Project>");
        Assert.Equal(["GFT1106"], await editor.Codes(main));
        await Change(editor, "app.gftproj", "<Project>");
        Assert.StartsWith("cannot read the project", (string)Assert.Single(await editor.Diagnostics(project))!["message"]!, StringComparison.Ordinal);

        await Change(editor, "src/inner.gftproj", "<Project />");
        Assert.Equal(["GFT1001"], await editor.Codes(main));
        Assert.Empty(await editor.Codes(other));
        Assert.Empty(await editor.Codes(project));
    }

    [Fact]
    public async Task References_come_from_the_last_build_or_else_from_other_projects_outputs()
    {
        string assembly = typeof(Wcwidth.UnicodeCalculator).Assembly.Location;
        Save("lib/lib.csproj", "<Project><PropertyGroup><AssemblyName>Wcwidth</AssemblyName></PropertyGroup></Project>");
        File.Copy(assembly, Path.Join(_folder.CreateSubdirectory("lib/bin/Debug/net10.0").FullName, "Wcwidth.dll"));
        string project = Save("app/app.gftproj", """<Project><ItemGroup><ProjectReference Include="..\lib\lib.csproj" /></ItemGroup></Project>""");
        string main = Save("app/main.gft", "");
        using Editor editor = await Started();
        await editor.Open(main, "using Wcwidth;\nprint(UnicodeCalculator.GetWidth('a'));");
        Assert.Empty(await editor.Codes(main));
        Assert.Contains("GetWidth", await editor.Complete(main, 1, 24));

        await Change(editor, "app/obj/gft.references", "");
        Assert.Contains("GFT1001", await editor.Codes(main));
        await Change(editor, "app/obj/gft.references", $"{assembly}\r\n");
        Assert.Empty(await editor.Codes(main));
        await Change(editor, "app/obj/gft.references", "missing.dll\n");
        Assert.Contains("missing.dll", (string)Assert.Single(await editor.Diagnostics(project))!["message"]!, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Settings_and_the_folder_of_artifacts_can_come_from_Directory_Build_props()
    {
        const string Shared = "<Project><PropertyGroup><UseArtifactsOutput>true</UseArtifactsOutput>{0}</PropertyGroup></Project>";
        Save("Directory.Build.props", Shared.Replace("{0}", "", StringComparison.Ordinal));
        Save("artifacts/obj/app/gft.references", typeof(Wcwidth.UnicodeCalculator).Assembly.Location);
        string project = Save("app/app.gftproj", "<Project />");
        string main = Save("app/main.gft", "");
        using Editor editor = await Started();
        await editor.Open(main, "print(Wcwidth.UnicodeCalculator.GetWidth('a')); print(new System.Net.HttpWebResponse());");
        Assert.Equal(["GFT3003"], await editor.Codes(main));

        await Change(editor, "Directory.Build.props", Shared.Replace("{0}", "<Careful>true</Careful><GftStrict>$(Careful)</GftStrict>", StringComparison.Ordinal));
        Assert.Equal(1, (int)Assert.Single(await editor.Diagnostics(main))!["severity"]!);

        await Change(editor, "app/app.gftproj", "<Project><PropertyGroup><GftStrict>yes</GftStrict></PropertyGroup></Project>");
        Assert.StartsWith("`GftStrict` is `yes`", (string)Assert.Single(await editor.Diagnostics(project))!["message"]!, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_referenced_library_keeps_its_states_comments_and_source()
    {
        string assembly = Path.Join(_folder.FullName, "Files.dll");
        File.WriteAllBytes(assembly, Compilation.Create([new("files.gft", Cursor.Files)], new CompilationOptions { IsLibrary = true }).Emit("Files").Assembly);
        Save("app/app.gftproj", "<Project />");
        Save("app/obj/gft.references", assembly);
        string main = Save("app/main.gft", "");
        using Editor editor = await Started();
        await editor.Open(main, "var f = new Closed(\"a\");\nf.open();\nf.open();");
        Assert.Equal(["GFT1101"], await editor.Codes(main));
        Assert.Equal(["close", "name", "path", "read"], await editor.Complete(main, 2, 2));
        Assert.Equal("```gft\nvoid Closed.open() [Closed >> Open]\n```\n\nOpens the file for \\*reading\\*.", await editor.Hover(main, 1, 3));
        JsonNode place = (await editor.At("definition", main, 1, 3))!;
        string line = File.ReadAllLines(new Uri((string)place["uri"]!).LocalPath)[(int)place["range"]!["start"]!["line"]!];
        Assert.StartsWith("open()", line[(int)place["range"]!["start"]!["character"]!..], StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_client_that_cannot_nest_symbols_gets_a_list()
    {
        using Editor editor = await Started("{}");
        await editor.Open(Untitled, "class A { int x; }");
        JsonNode? symbols = await editor.Ask("textDocument/documentSymbol", new { textDocument = new { uri = Untitled } });
        Assert.Equal(["A ", "x A"], symbols!.AsArray().Select(symbol => $"{symbol!["name"]} {symbol["containerName"]}"));
    }

    [Fact]
    public async Task A_relationship_is_a_symbol_with_its_members()
    {
        using Editor editor = await Started();
        await editor.Open(Untitled, "relationship Knows (one Object, Object) { int since; }");
        JsonNode symbol = (await editor.Ask("textDocument/documentSymbol", new { textDocument = new { uri = Untitled } }))![0]!;
        Assert.Equal("Knows (one Object, Object) since", $"{symbol["name"]} {symbol["detail"]} {symbol["children"]![0]!["name"]}");
    }

    [Fact]
    public async Task A_definition_in_the_standard_library_opens_a_copy_that_lasts_as_long_as_the_server()
    {
        using Editor editor = await Started();
        await editor.Open(Untitled, "using Gft.Collections;\nvoid g(Queue<int> q) { }");
        JsonNode place = (await editor.At("definition", Untitled, 1, 8))!;
        string copy = new Uri((string)place["uri"]!).LocalPath;
        Assert.StartsWith("Queue<", File.ReadAllLines(copy)[(int)place["range"]!["start"]!["line"]!][(int)place["range"]!["start"]!["character"]!..], StringComparison.Ordinal);
        await editor.Notify("exit", null);
        await editor.Exited;
        Assert.False(File.Exists(copy));
    }

    [Fact]
    public async Task Documentation_stays_text()
    {
        using Editor editor = await Started();
        await editor.Open(Untitled, "/// <b>`a<b>`</b> [x](y) ``\nvoid g() { }");
        Assert.Equal("```gft\nvoid g()\n```\n\n\\<b\\>`a<b>`\\</b\\> \\[x\\](y) \\`\\`", await editor.Hover(Untitled, 1, 5));
    }

    private static async Task<Editor> Started(string abilities = Editor.Abilities)
    {
        Editor editor = Editor.InProcess();
        await editor.Initialize(abilities);
        return editor;
    }

    private async Task<string> Change(Editor editor, string name, string text)
    {
        string uri = Save(name, text);
        await editor.Notify("workspace/didChangeWatchedFiles", new { changes = new[] { new { uri, type = 2 } } });
        return uri;
    }

    private string Save(string name, string text)
    {
        FileInfo file = new(Path.Join(_folder.FullName, name));
        file.Directory!.Create();
        File.WriteAllText(file.FullName, text);
        return $"file:///{string.Join('/', file.FullName.TrimStart('/').Split(Path.DirectorySeparatorChar).Select(Uri.EscapeDataString))}";
    }
}
