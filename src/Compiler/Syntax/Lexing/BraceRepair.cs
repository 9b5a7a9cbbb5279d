using Gft.Compiler.Diagnostics;
using static Gft.Compiler.Syntax.Parsing.GftLexer;

namespace Gft.Compiler.Syntax.Lexing;

/// <summary>Balances the braces of a file that lacks some. Indentation tells which one is at fault.</summary>
internal sealed class BraceRepair(List<Token> tokens, SyntaxErrors errors)
{
    private readonly List<Token> _repaired = new(tokens.Count);
    private readonly Stack<OpenBrace> _open = [];
    private int _surplusOpeners = tokens.Sum(token => token.Type switch { LBRACE => 1, RBRACE => -1, _ => 0 });
    private int _statementIndent;
    private int _searchedUpTo;

    public List<Token> Run()
    {
        for (int i = 0; i < tokens.Count; i++)
        {
            Token token = tokens[i];
            while (_open.TryPeek(out OpenBrace? brace) && IsOutside(brace, token))
            {
                CloseBefore(token);
            }

            if (token.StartsLine && (token.Type == RBRACE || _repaired.Count == 0 || _repaired[^1].EndsStatement()))
            {
                _statementIndent = token.Indent;
            }

            if (token.Type == LBRACE)
            {
                Token first = tokens[i + 1];
                _open.Push(new OpenBrace(token, _statementIndent, !first.StartsLine || first.Indent > _statementIndent || _statementIndent > 0));
            }
            else if (token.Type == RBRACE && !Closes(token))
            {
                continue;
            }

            _repaired.Add(token);
        }

        return _repaired;
    }

    private bool IsOutside(OpenBrace brace, Token token) =>
        token.Type == TokenKinds.EndOfFile
        || (_surplusOpeners > 0 && brace.IsIndented && token.StartsLine && token.Indent < brace.Indent + (token.Type == RBRACE ? 0 : 1));

    private void CloseBefore(Token next)
    {
        Token closer = _repaired[^1].MissingAfter(RBRACE);
        Token opener = _open.Pop().Token;
        bool followsAnother = _repaired[^1] is { Type: RBRACE, IsMissing: true } && next.Type == TokenKinds.EndOfFile;
        if (!followsAnother)
        {
            Report(new Diagnostic(Code.Syntax, closer.Span, "missing `}`").WithLabel(opener.Span, "this `{` is never closed"));
        }

        _repaired[^1].IsFaulty = true;
        _repaired.Add(closer);
        _surplusOpeners--;
    }

    /// <summary>Finds <paramref name="closer"/> an opener, made up if need be. Returns false if it is a stray.</summary>
    private bool Closes(Token closer)
    {
        if (_open.TryPeek(out OpenBrace? brace) && !(_surplusOpeners < 0 && closer.Indent > brace.Indent))
        {
            _open.Pop();
            return true;
        }

        _surplusOpeners++;
        if (FindEndOfHeading(closer) is not { } end)
        {
            Report(new Diagnostic(Code.Syntax, closer.Span, "this `}` closes nothing"));
            _repaired.LastOrDefault()?.IsFaulty = true;
            return false;
        }

        Token opener = _repaired[end].MissingAfter(LBRACE);
        Report(new Diagnostic(Code.Syntax, opener.Span, "missing `{`").WithLabel(closer.Span, "this `}` has no partner"));
        _repaired.Insert(end + 1, opener);
        return true;
    }

    /// <summary>The last token of the line above that is indented like <paramref name="closer"/>, if a block could follow it.</summary>
    private int? FindEndOfHeading(Token closer)
    {
        int floor = _searchedUpTo;
        int end = _repaired.Count - 1;
        _searchedUpTo = _repaired.Count;
        for (int i = end; i >= floor && closer.StartsLine; i--)
        {
            if (_repaired[i].StartsLine && _repaired[i].Indent <= closer.Indent)
            {
                return _repaired[i].Indent == closer.Indent && !_repaired[end].EndsStatement() ? end : null;
            }

            end = _repaired[i].StartsLine ? i - 1 : end;
        }

        return null;
    }

    private void Report(Diagnostic error)
    {
        if (!errors.MayHaveLostBraces)
        {
            errors.Report(error);
        }
    }

    /// <summary><paramref name="Indent"/> is that of the statement that the brace belongs to.</summary>
    private sealed record OpenBrace(Token Token, int Indent, bool IsIndented);
}
