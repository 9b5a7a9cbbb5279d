using Gft.Compiler.Diagnostics;
using static Gft.Compiler.Syntax.Parsing.GftLexer;

namespace Gft.Compiler.Syntax.Lexing;

/// <summary>Balances the braces of a file that lacks some. Layout tells which one is at fault.</summary>
internal sealed class BraceRepair(List<Token> tokens, SyntaxErrors errors)
{
    private readonly List<Token> _repaired = new(tokens.Count);
    private readonly Stack<OpenBrace> _open = [];
    private readonly bool _isIndented = tokens.Exists(token => token.Indent > 0);
    private int _surplusOpeners = tokens.Sum(token => token.Type switch { LBRACE => 1, RBRACE => -1, _ => 0 });
    private int _statementIndent;
    private int _searchedUpTo;

    public List<Token> Run()
    {
        for (int i = 0; i < tokens.Count && !errors.IsPastLimit; i++)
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
                _open.Push(new OpenBrace(token, _statementIndent, EndsLine: tokens[i + 1].StartsLine));
            }

            if (token.Type != RBRACE || Closes(token))
            {
                _repaired.Add(token);
            }
        }

        return _repaired;
    }

    private static bool EndsHeading(Token token) =>
        token.IsName() || token.Type is RPAREN or RBRACKET or GREATER or FAT_ARROW or ELSE or TRY or CATCH or FINALLY;

    private bool IsOutside(OpenBrace brace, Token token) =>
        token.Type == TokenKinds.EndOfFile
        || (_surplusOpeners > 0 && (_isIndented || !brace.EndsLine) && token.StartsLine && token.Indent < brace.Indent + (token.Type == RBRACE ? 0 : 1));

    private void CloseBefore(Token next)
    {
        Token closer = _repaired[^1].MissingAfter(RBRACE);
        Token opener = _open.Pop().Token;
        bool followsAnother = _repaired[^1] is { Type: RBRACE, IsMissing: true } && next.Type == TokenKinds.EndOfFile;
        if (!followsAnother)
        {
            errors.ReportBrace(new Diagnostic(Code.Syntax, closer.Span, "missing `}`").WithLabel(opener.Span, "this `{` is never closed"));
        }

        _repaired[^1].IsFaulty = true;
        _repaired.Add(closer);
        _surplusOpeners--;
    }

    /// <summary>Finds <paramref name="closer"/> an opener, made up if need be. Returns false if it is a stray.</summary>
    private bool Closes(Token closer)
    {
        if (_open.TryPeek(out OpenBrace? brace) && (_surplusOpeners >= 0 || (closer.StartsLine ? closer.Indent <= brace.Indent : !brace.EndsLine)))
        {
            _open.Pop();
            return true;
        }

        int? heading = closer.StartsLine ? FindHeadingAbove(closer) : FindHeadingOnLine();
        _searchedUpTo = _repaired.Count;
        _surplusOpeners++;
        if (heading is not { } end)
        {
            errors.ReportBrace(new Diagnostic(Code.Syntax, closer.Span, "this `}` closes nothing"));
            _repaired.LastOrDefault()?.IsFaulty = true;
            return false;
        }

        Token opener = _repaired[end].MissingAfter(LBRACE);
        errors.ReportBrace(new Diagnostic(Code.Syntax, opener.Span, "missing `{`").WithLabel(closer.Span, "this `}` has no partner"));
        _repaired.Insert(end + 1, opener);
        return true;
    }

    /// <summary>The last token of the line above that is indented like <paramref name="closer"/>, if a block could follow it.</summary>
    private int? FindHeadingAbove(Token closer)
    {
        int end = _repaired.Count - 1;
        for (int i = end; i >= _searchedUpTo; i--)
        {
            if (_repaired[i].StartsLine && _repaired[i].Indent <= closer.Indent)
            {
                return _repaired[i].Indent == closer.Indent && EndsHeading(_repaired[end]) ? end : null;
            }

            end = _repaired[i].StartsLine ? i - 1 : end;
        }

        return null;
    }

    /// <summary>The first place on this line where a word, or its end, follows the heading of a class, method or statement.</summary>
    private int? FindHeadingOnLine()
    {
        int start = _repaired.Count - 1;
        while (start > _searchedUpTo && !_repaired[start].StartsLine)
        {
            start--;
        }

        bool inClassHeading = false;
        for (int i = Math.Max(start, 0); i < _repaired.Count; i++)
        {
            Token token = _repaired[i];
            Token? next = _repaired.ElementAtOrDefault(i + 1);
            inClassHeading = token.Type == CLASS || (inClassHeading && token.Type != LBRACE);
            bool isHeading = inClassHeading ? token.IsName() : token.Type is RPAREN or RBRACKET;
            if (isHeading && (next is null || next.IsName() || (next.IsReserved() && next.Type != EXTENDS)))
            {
                return i;
            }

            // Parameters hold no heading. The partners date from before the repair, so only their distance is of use.
            i += token.Type is LPAREN or LBRACKET ? Math.Max(0, token.Partner - token.TokenIndex - 1) : 0;
        }

        return null;
    }

    /// <summary><paramref name="Indent"/> is that of the statement that the brace belongs to.</summary>
    private sealed record OpenBrace(Token Token, int Indent, bool EndsLine);
}
