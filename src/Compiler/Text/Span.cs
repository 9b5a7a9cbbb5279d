namespace Gft.Compiler.Text;

/// <summary>The characters from <paramref name="Start"/> up to, but not including, <paramref name="End"/>.</summary>
public readonly record struct Span(SourceText Source, int Start, int End)
{
    /// <summary>The place of what no file declares, such as the class <c>Object</c>.</summary>
    public static Span BuiltIn { get; } = new(new SourceText("<built-in>", ""), 0, 0);

    public bool IsBuiltIn => Source == BuiltIn.Source;

    public Position Position => Source.PositionOf(Start);

    public string Text => Source.Text[Start..End];

    public Span LastCharacter => this with { Start = Math.Max(Start, End - 1) };

    /// <summary>The keyword that a statement starts with.</summary>
    public Span FirstWord =>
        Source.Text.AsSpan(Start, End - Start).IndexOfAnyExceptInRange('a', 'z') is var length and > 0 ? this with { End = Start + length } : this;

    public Span To(Span last) => this with { End = last.End };

    public bool Contains(Span other) => Source == other.Source && Start <= other.Start && other.End <= End;

    /// <summary>The form that MSBuild and editors parse: <c>door.gft(14,3)</c>. It has the mapped path, as run-time messages do.</summary>
    public override string ToString() => In(Source.MappedPath);

    internal string In(string path) => $"{path}({Position.Line},{Position.Column})";
}
