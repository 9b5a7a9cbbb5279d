using Antlr4.Runtime;
using Antlr4.Runtime.Misc;
using Gft.Compiler.Syntax.Lexing;

namespace Gft.Compiler.Syntax.Parsing;

/// <summary>The parser's place in a list of tokens.</summary>
internal sealed class TokenStream(List<Token> tokens, SyntaxErrors errors) : ITokenStream
{
    private Token? _inserted;

    public SyntaxErrors Errors => errors;

    public int Index { get; private set; }

    public int Size => tokens.Count;

    public Token Current => _inserted ?? tokens[Index];

    public Token Previous => this[Index - 1];

    string IIntStream.SourceName => tokens[0].Span.Source.Path;

    ITokenSource? ITokenStream.TokenSource => null;

    /// <summary>The token at an index; outside the file, its end.</summary>
    public Token this[int index] => (uint)index < (uint)tokens.Count ? tokens[index] : tokens[^1];

    /// <summary>Makes up a token, to be read next.</summary>
    public void Insert(int type) => _inserted = Previous.MissingAfter(type);

    public void Consume() => Seek(_inserted is null ? Index + 1 : Index);

    /// <summary>Moves on. Past a limit it moves to the end, from which the parser unwinds with no exception.</summary>
    public void Seek(int index)
    {
        _inserted = null;
        Index = errors.IsPastLimit ? Size - 1 : Math.Min(index, Size - 1);
    }

    public IToken LT(int k) => k == 1 ? Current : this[k < 0 ? Index + k : Index + k - 1];

    public int LA(int i) => LT(i).Type;

    IToken ITokenStream.Get(int i) => this[i];

    int IIntStream.Mark() => 0;

    void IIntStream.Release(int marker)
    {
        // Every token stays in the list, so a mark holds nothing.
    }

    public string GetText(IToken start, IToken stop) => ((Token)start).Span.To(((Token)stop).Span).Text;

    string ITokenStream.GetText() => tokens[0].Span.Source.Text;

    string ITokenStream.GetText(Interval interval) => GetText(this[interval.a], this[interval.b]);

    string ITokenStream.GetText(RuleContext ctx) => ctx.GetText();
}
