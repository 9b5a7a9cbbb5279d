using Gft.Compiler;
using Gft.Compiler.Diagnostics;
using Gft.Compiler.Semantics;
using Gft.Compiler.Text;
using Gft.Tests.Harness;

namespace Gft.Tests.LanguageServer;

public sealed class BrokenCodeTests
{
    private static readonly CompilationOptions Watching = new() { KeepsSemantics = true };

    private static IEnumerable<string> Programs => Repository.Files("tests/Programs", "*.gft").Concat(Repository.Files("samples", "*.gft"));

    [Fact]
    public void A_broken_file_reports_only_its_syntax_errors_and_the_others_are_still_checked()
    {
        SourceText[] sources = [new("a.gft", "int one() { return true; } var x = ;"), new("b.gft", "string two() { return one(); }")];
        Assert.Equal(
            [("a.gft", "GFT0002"), ("b.gft", "GFT1007")],
            Compilation.Create(sources, Watching).Diagnostics.Select(item => (item.Span.Source.Path, item.Id)));
    }

    [Fact]
    public void A_loop_with_errors_in_a_broken_file_settles() => Assert.Equal(
        ["GFT0002"],
        Check(new("a.gft", Cursor.Files + "void g(Open >> File f) {\n = for (int i = 0; i < 3; f.read()) {\n if (i == 1) { f.close(); continue; }\n }\n}")).Diagnostics.Select(item => item.Id));

    [Fact]
    public void A_namespace_being_named_is_not_offered()
    {
        CompletionProbe probe = CompletionProbe.At(new SourceText("a.gft", "namespace \nclass Account { }"), "namespace ".Length)!;
        Assert.DoesNotContain(Check(probe.Source).Semantics!.CompletionsAt(probe), symbol => symbol.Kind == SymbolKind.Namespace && symbol.Name.StartsWith('_'));
    }

    [Fact]
    public void Cancelling_stops_typing() =>
        Assert.Throws<OperationCanceledException>(() => Compilation.Create([new("a.gft", "print(1);")], Watching with { Cancellation = new CancellationToken(canceled: true) }));

    [Fact]
    public void An_ordinary_compilation_keeps_nothing() => Assert.Null(Compilation.Create([new("a.gft", "print(1);")], new CompilationOptions()).Semantics);

    [Fact]
    public void Half_typed_programs_are_answered_without_a_fault()
    {
        int rounds = int.TryParse(Environment.GetEnvironmentVariable("GFT_EDITS"), out int asked) ? asked : 150;
        Random random = new(6);
        string[] texts =
        [
            Cursor.Files,
            .. Programs.Select(path => File.ReadAllText(Repository.PathOf(path))).Where(text => text.Length is > 0 and < 8000),
        ];
        Dictionary<string, string> faults = [];
        for (int round = 0; round < rounds; round++)
        {
            string text = texts[random.Next(texts.Length)];
            int at = random.Next(text.Length);
            int lineEnd = text.IndexOf('\n', at) is >= 0 and var found ? found : text.Length;
            text = random.Next(4) switch
            {
                0 => text[..at],
                1 => text[..at] + text[lineEnd..],
                2 => text.Remove(at, Math.Min(random.Next(1, 12), text.Length - at)),
                _ => text.Insert(at, $"{".(){}<[;,= \"?"[random.Next(13)]}"),
            };
            if (Record.Exception(() => AskEverything(new SourceText("a.gft", text), at, random)) is { } fault)
            {
                faults.TryAdd(string.Join('\n', $"{fault.InnerException ?? fault}".Split('\n').Take(6)), text[Math.Max(0, at - 80)..Math.Min(text.Length, at + 40)]);
            }
        }

        Assert.True(faults.Count == 0, string.Join("\n\n", faults.Select(fault => $"{fault.Key}\nnear: {fault.Value}")));
    }

    private static void AskEverything(SourceText source, int at, Random random)
    {
        Compilation compilation = Check(source);
        IReadOnlyList<Diagnostic> ordinary = Compilation.Create([source], new CompilationOptions()).Diagnostics;
        Assert.Equal(ordinary.Select(item => (item.Span.Start, item.Message)), compilation.Diagnostics.Select(item => (item.Span.Start, item.Message)));
        SemanticModel model = compilation.Semantics!;
        Assert.All(model.StateChangesIn(source), change => Assert.InRange(change.Offset, 0, source.Text.Length));
        Assert.All(model.OutlineOf(source), entry => Assert.True(entry.Span.Contains(entry.Name)));
        for (int i = 0; i < 20; i++)
        {
            model.SymbolAt(source, Math.Clamp(at + random.Next(-60, 60), 0, source.Text.Length));
        }

        if (CompletionProbe.At(source, at) is { } probe)
        {
            Assert.DoesNotContain(Check(probe.Source).Semantics!.CompletionsAt(probe), symbol => symbol.Name is "" or "__completion__");
        }
    }

    private static Compilation Check(SourceText source)
    {
        // Typing that never ends must fail the test, not hold up the others.
        using CancellationTokenSource patience = new(TimeSpan.FromMinutes(1));
        Compilation compilation = Compilation.Create([source], Watching with { Cancellation = patience.Token });
        return compilation.Semantics!.Fault is { } fault ? throw new InvalidOperationException("Typing stopped.", fault) : compilation;
    }
}
