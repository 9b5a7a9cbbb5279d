using System.Text.RegularExpressions;
using Gft.Compiler;
using Gft.Compiler.Semantics;
using Gft.Compiler.Text;
using Gft.Tests.Harness;

namespace Gft.Tests.LanguageServer;

/// <summary>What the editor shows of sets of states, exceptions and moved fields.</summary>
public sealed class StateSetTests
{
    private const string Either = "var j = new Queued(); if (args.Length > 0) { j.start(); }\n";
    private const string Handled = "var j = new Queued(); try { j.run(1, true); } catch { print(§j); }";
    private const string Post = "void post(Job >> none j) { Job kept = j; print(1); }\n";

    [Theory]
    [InlineData(Either + "print(§j);", "full(Job) Queued | Running j")]
    [InlineData(Either + "print(§j); j.cancel();", "full(Job) Queued | Running j")]
    [InlineData("void g(Job j) { if (j is Over) { return; } print(§j); }", "full(Job) Queued | Running j")]
    [InlineData("void g<T>(Job j, T x) { if (!(j is Over)) { print(§j); } } g(new Over(), 1);", "full(Job) Queued | Running j")]
    [InlineData("var f = (Job j) => { if (!(j is Queued)) { print(§j); } };", "full(Job) Running | Over j")]
    [InlineData("var j = new Queued(); try { j.run(1, true); } finally { print(§j); }", "full(Job) Job j")]
    [InlineData("var j = new Queued(); try { j.run(1, true); } catch when (§j is Queued) { }", "full(Job) Queued | Running j")]
    [InlineData("using (var §j = new Queued()) { }", "full(Object) Queued j")]
    [InlineData(Handled, "full(Job) Queued | Running j")]
    [InlineData("var j = new Queued(); try { j.run(1, true); } catch { j.start(); print(§j); }", "j")]
    [InlineData("void g(Queued | §Running j) { }", "class Running : Job")]
    [InlineData("void g(Queued >> Over, throw: §Queued | Running j) { j.cancel(); }", "transient class Queued : Job")]
    [InlineData("void §g(Queued | Running >> Over, throw: Job j) { j.cancel(); }", "void g(Queued | Running >> Over, throw: Job j)")]
    [InlineData("new Queued().§run(1, true);", "void Queued.run(int times, bool fails) [Queued >> Over, throw: Queued | Running]")]
    [InlineData(
        "class Idle : Job { bool §poll() [Idle >> true: Queued | Running, false: Idle, throw: Idle] { return false; } }",
        "bool Idle.poll() [Idle >> true: Queued | Running, false: Idle, throw: Idle]")]
    [InlineData(Either + "j.§cancel();", "void Queued.cancel() [Queued >> Over]\nvoid Running.cancel() [Running >> Over]")]
    public void Hover_shows_what_the_checker_knows(string marked, string signature) =>
        Assert.Equal(signature, Cursor.Symbol(Cursor.Jobs + marked, isStrict: true)?.Signature);

    [Fact]
    public void A_variable_that_a_lenient_handler_makes_Dyn_is_shown_so() =>
        Assert.Equal("Dyn j", Cursor.Symbol(Cursor.Jobs + Handled)?.Signature);

    [Theory]
    [InlineData(Handled, "State: `Queued | Running`, because line 11 can throw.")]
    [InlineData("new Queued().§rush();", "Inferred: if it throws, `this` is `Queued | Running`.")]
    [InlineData("new Over().§age();", "Inferred: it is `stable`.")]
    [InlineData(Post + "§post(new Over());", "Inferred: if it throws, `j` may have lost its permission.")]
    [InlineData(
        Post + "var j = new Over(); try { post(j); } catch { print(§j); }",
        "Line 12 can throw after taking its permission, so it needs an `assert` before it is used.")]
    [InlineData("class Box { Open file; void m() { file.close(); §file.open(); } }", "State: `Closed`.")]
    [InlineData(
        "class Box { Open file; } void g(Box b) { b.file.close(); b.§file.open(); }",
        "It has moved out of its owner, and goes back once it fits the field's type.")]
    public void Hover_tells_what_is_not_written(string marked, string note) =>
        Assert.Contains(note, Cursor.Symbol(Cursor.Jobs + marked, isStrict: true)!.Notes);

    [Theory]
    [InlineData("new Queued().§run(1, true);")]
    [InlineData("class Loud : Job { int age() { new Queued().start(); return 2; } } new Over().§age();")]
    public void Nothing_is_inferred_that_is_written_or_untrue(string marked) =>
        Assert.DoesNotContain(Cursor.Symbol(Cursor.Jobs + marked)!.Notes, note => note.StartsWith("Inferred", StringComparison.Ordinal));

    [Theory]
    [InlineData(Either + "j.§", "age cancel")]
    [InlineData("void g(Queued | Running j) { j.§ }", "age cancel")]
    [InlineData("void g(pure Queued | Running j) { j.§ }", "age")]
    [InlineData("void g(Job j) { j.§ }", "age")]
    [InlineData("void g(Job j) { if (j is Over) { return; } j.§ }", "age cancel")]
    [InlineData("var j = new Queued(); try { j.run(1, true); } catch { j.§ }", "age cancel")]
    [InlineData("class Box { Open file; void m() { file.close(); file.§ } }", "name open path")]
    public void Completion_offers_what_every_possible_state_has(string marked, string expected) =>
        Assert.Equal(expected, string.Join(' ', Cursor.Completions(Cursor.Jobs + marked, isStrict: true)));

    /// <summary>Each hint stands in the text, between ⟨ and ⟩, where an editor would show it.</summary>
    [Theory]
    [InlineData("void g(Queued >> Job j, bool b) { if (b) { j.start();⟨j: Running⟩ }⟨after if, j: Queued | Running⟩ }")]
    [InlineData("void g(Job j) { if (j is Over) {⟨j: Over⟩ } else {⟨j: Queued | Running⟩ j.cancel();⟨j: Over⟩ }⟨after if, j: Over⟩ }")]
    [InlineData("void g() { using var j = new Queued();⟨j: Queued⟩ j.start();⟨j: Running⟩ }")]
    [InlineData("void g() { using (var j = new Queued()) {⟨j: Queued⟩ } }")]
    [InlineData("void g(Queued >> Over j) { using (j) { }⟨after using, j: Over⟩ }")]
    [InlineData("void g(Queued >> Job j) { try { j.run(1, true);⟨j: Over⟩ } catch when (j is Running) {⟨j: Running⟩ }⟨after try, j: Running | Over⟩ }")]
    [InlineData("class Box { Open file; void m() { file.close();⟨file: Closed⟩ file.open();⟨file: Open⟩ } }")]
    [InlineData("class Box { Open file; } void g(Box b) { b.file.close();⟨b.file: Closed⟩ b.file = new Open(\"\", 0);⟨b.file: Open⟩ }")]
    public void Hints_show_sets_once_however_often_they_are_asked_for(string hinted)
    {
        SourceText source = new("main.gft", Cursor.Jobs + Regex.Replace(hinted, "⟨.*?⟩", ""));
        Compilation compilation = Cursor.Compile(source);
        Assert.False(compilation.HasErrors);

        IReadOnlyList<StateChange> changes = compilation.Semantics!.StateChangesIn(new Span(source, Cursor.Jobs.Length, source.Text.Length));
        string shown = changes.Reverse().Aggregate(source.Text, (text, change) => text.Insert(change.Offset, $"⟨{change.Label}⟩"));
        Assert.Equal(hinted, shown[Cursor.Jobs.Length..]);
        Assert.Equal(changes, compilation.Semantics.StateChangesIn(source).Where(change => change.Offset >= Cursor.Jobs.Length));
    }

    [Fact]
    public void The_editor_reports_what_the_command_line_does_and_answers_at_every_call()
    {
        List<string> paths = [.. Repository.Files("tests/Programs/proof", "*.gft")];
        Assert.NotEmpty(paths);
        foreach (MarkedProgram program in paths.Select(MarkedProgram.Load))
        {
            List<SourceText> sources = [.. program.Sources];
            Compilation observed = Compilation.Create(sources, program.Options with { KeepsSemantics = true });
            SourceText source = sources[0];
            IReadOnlyList<StateChange> changes = observed.Semantics!.StateChangesIn(source);
            Assert.Equal(changes.Distinct(), changes);
            foreach (Match call in Regex.Matches(source.Text, @"\w\("))
            {
                observed.Semantics.SymbolAt(source, call.Index);
            }

            Assert.Equal(
                Compilation.Create(sources, program.Options).Diagnostics.Select(item => (item.Code, item.Span, item.Message)),
                observed.Diagnostics.Select(item => (item.Code, item.Span, item.Message)));
        }
    }

    [Theory]
    [InlineData("new Queued().run(§);", "run", 0)]
    [InlineData("new Queued().run((1 + 2), §", "run", 1)]
    [InlineData("new Queued().run(new Over().age(), (§true));", "run", 1)]
    [InlineData("print(new Over().age(§));", "age", 0)]
    [InlineData("new Queued().run(1, true)§;", null, null)]
    public void Signature_help_finds_the_open_call(string marked, string? callee, int? argument)
    {
        SourceText source = Cursor.Unmarked(Cursor.Jobs + marked);
        OpenCall? call = Cursor.Compile(source).Semantics!.CallAt(source, Cursor.Jobs.Length + marked.IndexOf('§'));
        Assert.Equal((callee, argument), (call?.Callee.Name, call?.Argument));
    }
}
