using System.Text.RegularExpressions;
using Gft.Compiler;
using Gft.Compiler.Diagnostics;
using Gft.Compiler.Text;
using Gft.Compiler.Types;

namespace Gft.Tests.Harness;

/// <summary>A program that states its own result in comments. docs/testing.md lists the marks.</summary>
public sealed class MarkedProgram(string path, string text)
{
    private readonly string[] _lines = text.ReplaceLineEndings("\n").Split('\n');

    /// <summary>The output, if it is kept in a file of its own rather than in <c>// prints:</c> marks.</summary>
    public string? ExpectedOutput { get; init; }

    public IReadOnlyList<SourceText> Sources =>
        [new SourceText(path, text), .. Words("with").Select(name => Path.Combine(Path.GetDirectoryName(path)!, name)).Select(Read)];

    public CompilationOptions Options => new()
    {
        Rules = Words("rules").Select(word => Enum.Parse<Rules>(word, ignoreCase: true)).FirstOrDefault(),
        Strict = Words("flags").Contains("--strict"),
        WarningsAsErrors = Words("flags").Contains("--warnings-as-errors"),
        References = text.Contains("using Probe;", StringComparison.Ordinal) ? [typeof(Probe.Defaults).Assembly.Location] : [],
    };

    public static MarkedProgram Load(string path) => new(path, Read(path).Text)
    {
        ExpectedOutput = Repository.PathOf(Path.ChangeExtension(path, ".out")) is var output && File.Exists(output) ? File.ReadAllText(output) : null,
    };

    public void Verify()
    {
        Compilation compilation = Compilation.Create(Sources, Options);
        AssertReported("error", compilation, Severity.Error);
        AssertReported("warning", compilation, Severity.Warning);
        if (compilation.HasErrors)
        {
            return;
        }

        Marks("rejected").ForEach(AssertRejected);
        string input = string.Concat(Marks("input").Select(mark => mark.Text + "\n"));
        Outcome outcome = text.Contains("Environment.Exit", StringComparison.Ordinal)
            ? OwnProcess.RunEverywhere(Sources, Options, [.. Words("args")], input)
            : Engines.RunEverywhere(Sources, Options, [.. Words("args")], audit: !Words("audit").Contains("off"), input);
        if (Marks("fails") is [var failure])
        {
            Assert.Equal(3, outcome.Status);
            Assert.Matches($@"^{Regex.Escape(path)}\({failure.Line},\d+\): runtime error {failure.Text}", outcome.Error);
        }
        else
        {
            Assert.True(outcome.Error == "", outcome.Error);
            Assert.Equal(Words("exits").Select(int.Parse).FirstOrDefault(), outcome.Status);
        }

        Assert.Equal(ExpectedOutput ?? string.Concat(Marks("prints").Select(mark => mark.Text + "\n")), outcome.Output);
    }

    private static SourceText Read(string path) => new(path, File.ReadAllText(Repository.PathOf(path)));

    // The line is code that is commented out. Put back, it must be the first error.
    private void AssertRejected((int Line, string Text) mark)
    {
        string[] lines = [.. _lines];
        string line = lines[mark.Line - 1];
        lines[mark.Line - 1] = line.Remove(line.IndexOf("//", StringComparison.Ordinal), 2);
        Compilation changed = Compilation.Create([new SourceText(path, string.Join('\n', lines)), .. Sources.Skip(1)], Options);
        Diagnostic? first = changed.Diagnostics.FirstOrDefault(item => item.Severity == Severity.Error);
        Assert.True((first?.Span.Position.Line, first?.Id) == mark, $"expected line {mark.Line} to be rejected with {mark.Text}, but got:\n{Engines.Render(changed)}");
    }

    private void AssertReported(string mark, Compilation compilation, Severity severity)
    {
        List<(int Line, string Text)> wanted = Marks(mark);
        List<(int Line, string Id)> found = [.. compilation.Diagnostics.Where(item => item.Severity == severity).Select(item => (item.Span.Position.Line, item.Id))];
        bool agrees = wanted.Select(item => item.Line).ToHashSet().SetEquals(found.Select(item => item.Line))
            && wanted.TrueForAll(item => found.Exists(other => other.Line == item.Line && other.Id.StartsWith(item.Text, StringComparison.Ordinal)));
        Assert.True(agrees, $"expected the {mark}s {string.Join(", ", wanted)}, but got:\n{Engines.Render(compilation)}");
    }

    private IEnumerable<string> Words(string mark) => Marks(mark).SelectMany(found => found.Text.Split(' ', StringSplitOptions.RemoveEmptyEntries));

    private List<(int Line, string Text)> Marks(string word)
    {
        string mark = $"// {word}:";
        return
        [
            .. from entry in _lines.Index()
               let at = entry.Item.IndexOf(mark, StringComparison.Ordinal)
               where at >= 0
               let rest = Regex.Replace(entry.Item[(at + mark.Length)..], " // (fails|warning):.*", "")
               select (entry.Index + 1, rest.StartsWith(' ') ? rest[1..] : rest),
        ];
    }
}
