using Antlr4.Runtime;
using Gft.Compiler.Text;

namespace Gft.Compiler.Syntax.Lexing;

/// <summary>A token. One that recovery made up has no width.</summary>
internal sealed class Token(SourceText source, int type, int start, int end) : IToken
{
    public const int None = -1;

    public int Type { get; set; } = type;

    public int Start { get; } = start;

    public int End { get; } = end;

    public int TokenIndex { get; set; } = None;

    /// <summary>The index of the bracket that this one opens or closes.</summary>
    public int Partner { get; set; } = None;

    /// <summary>The width of the space before the token, if it is the first on its line.</summary>
    public short Indent { get; set; } = None;

    /// <summary>An error was reported at this token or just after it, so the rest of its statement is not judged.</summary>
    public bool IsFaulty { get; set; }

    public bool StartsLine => Indent != None;

    public bool IsMissing => Start == End;

    public Span Span => new(source, Start, End);

    public ReadOnlySpan<char> Characters => source.Text.AsSpan(Start, End - Start);

    public string Text => source.Text[Start..End];

    int IToken.StartIndex => Start;

    int IToken.StopIndex => End - 1;

    int IToken.Line => Span.Position.Line;

    int IToken.Column => Span.Position.Column - 1;

    int IToken.Channel => TokenConstants.DefaultChannel;

    ITokenSource? IToken.TokenSource => null;

    ICharStream? IToken.InputStream => null;

    /// <summary>A token that should have followed this one.</summary>
    public Token MissingAfter(int missingType) => new(source, missingType, End, End) { IsFaulty = true };
}
