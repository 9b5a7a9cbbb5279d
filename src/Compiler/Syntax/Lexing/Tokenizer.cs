using Gft.Compiler.Text;
using static Gft.Compiler.Syntax.Parsing.GftLexer;

namespace Gft.Compiler.Syntax.Lexing;

/// <summary>Turns a file into a list of tokens that ends with the end of the file, and in which every string and hole is closed.</summary>
internal sealed class Tokenizer(SourceText source, SyntaxErrors errors, Documentation documentation)
{
    private const int CodeMode = 0;
    private const int TabWidth = 4;

    private readonly RawLexer _lexer = new(source);
    private readonly LexicalErrors _lexical = new(errors);
    private readonly List<Token> _tokens = [];
    private readonly Stack<OpenString> _strings = [];
    private int _statementIndent;

    /// <summary>Takes a dot at the end of a line to be half-typed, unless the next line is indented deeper.</summary>
    public bool GuessesFromIndent { get; init; }

    /// <summary>Some dot was, or would have been, read differently for <see cref="GuessesFromIndent"/>.</summary>
    public bool SawDoubtfulDot { get; private set; }

    public List<Token> ReadAll()
    {
        for (int count = 0; _tokens is not [.., { Type: TokenKinds.EndOfFile }] && !errors.IsPastLimit; count++)
        {
            if (count > Limits.Tokens)
            {
                errors.PastLimit(new Span(source, _lexer.CharIndex, _lexer.CharIndex), $"this file has more than {Limits.Tokens} tokens", "split it into several files");
            }
            else if (!_strings.TryPeek(out OpenString? open))
            {
                AddCode(_lexer.Read(CodeMode));
            }
            else if (open.Hole is { } hole)
            {
                ReadHole(open, hole);
            }
            else
            {
                ReadText(open);
            }
        }

        return _tokens;
    }

    private void AddCode(Token token)
    {
        switch (token.Type)
        {
            case DOCUMENTATION:
                documentation.Add(token);
                return;
            case HASH_LINE when token.Start == 0 && token.Characters.StartsWith("#!"):
                return;
            case INTERPOLATION_OPEN:
                _strings.Push(new OpenString(token));
                Brackets.CheckNesting(_strings.Count, token, errors);
                break;
        }

        if (!_lexical.Repair(token))
        {
            _tokens.LastOrDefault()?.IsFaulty = true;
            return;
        }

        token.Indent = IndentOf(token);
        if (_tokens is [.., { Type: DOT } dot])
        {
            NameMember(dot, token);
        }

        if (token.StartsLine && (_tokens.Count == 0 || _tokens[^1].EndsStatement()))
        {
            _statementIndent = token.Indent;
        }

        documentation.AttachTo(token);
        _tokens.Add(token);
    }

    /// <summary>Any word after a dot names a member, unless the dot was left at the end of a half-typed line.</summary>
    private void NameMember(Token dot, Token next)
    {
        bool endsWord = _tokens.Count > 1 && _tokens[^2].End == dot.Start;
        bool isNewStatement = endsWord && next.StartsLine && next.Indent <= _statementIndent;
        bool isWord = next.IsName() || next.IsReserved();
        SawDoubtfulDot |= isWord && isNewStatement;
        if (isWord && !(isNewStatement && GuessesFromIndent))
        {
            next.Type = IDENTIFIER;
        }
        else if (endsWord && !dot.IsFaulty && !_tokens[^2].IsFaulty)
        {
            Token name = dot.MissingAfter(IDENTIFIER);
            errors.Report(name.Span, "expected the name of a member after `.`");
            _tokens.Add(name);
        }
    }

    private void ReadText(OpenString open)
    {
        Token token = _lexer.Read(open.Opener.Characters.Contains('@') ? VerbatimInterpolation : Interpolation);
        if (token.Type == INTERPOLATION_FAULT && token.Characters is "}")
        {
            errors.Report(token.Span, "this `}` closes no hole", "write `}}` for a brace in an interpolated string");
        }
        else if (token.Type is INTERPOLATION_FAULT or TokenKinds.EndOfFile)
        {
            _lexical.UnclosedString(open.Opener.Span.To(_tokens[^1].Span));
            AbandonString();
        }
        else
        {
            _tokens.Add(token);
            open.Hole = token.Type == HOLE_OPEN ? token : null;
            if (token.Type == INTERPOLATION_CLOSE)
            {
                _strings.Pop();
            }
        }
    }

    private void ReadHole(OpenString open, Token hole)
    {
        Token token = _lexer.Read(CodeMode);
        bool isOutermost = open.Braces == 0 && open.Parentheses <= 0;
        switch (token.Type)
        {
            case RBRACE when open.Braces == 0:
                token.Type = HOLE_CLOSE;
                _tokens.Add(token);
                (open.Hole, open.Parentheses) = (null, 0);
                break;
            case COLON when isOutermost:
                _lexer.Rewind(token.Start);
                _tokens.Add(_lexer.Read(Format));
                break;
            case UNCLOSED_TEXT or TokenKinds.EndOfFile:
            case SEMICOLON when open.Braces == 0:
                errors.Report(hole.Span, "this `{` opens a hole that is never closed", "end the hole with `}`, or write `{{` for a brace");
                _lexer.Rewind(token.Type == UNCLOSED_TEXT ? token.Start + 1 : token.Start);
                _tokens[^1].IsFaulty = true;
                _tokens.Add(_tokens[^1].MissingAfter(HOLE_CLOSE));
                AbandonString();
                break;
            default:
                open.Braces += token.Type switch { LBRACE => 1, RBRACE => -1, _ => 0 };
                open.Parentheses += token.Type switch { LPAREN or LBRACKET => 1, RPAREN or RBRACKET => -1, _ => 0 };
                AddCode(token);
                break;
        }
    }

    private void AbandonString()
    {
        _tokens.Add(_tokens[^1].MissingAfter(INTERPOLATION_CLOSE));
        _strings.Pop();
    }

    private short IndentOf(Token token)
    {
        int width = 0;
        for (int i = token.Start - 1; i >= 0 && source.Text[i] is not ('\n' or '\r'); i--)
        {
            if (!char.IsWhiteSpace(source.Text[i]))
            {
                return Token.None;
            }

            width += source.Text[i] == '\t' ? TabWidth : 1;
        }

        return (short)Math.Min(width, short.MaxValue);
    }

    /// <summary>An interpolated string that has begun, and the brackets open in its current hole.</summary>
    private sealed record OpenString(Token Opener)
    {
        public Token? Hole { get; set; }

        public int Braces { get; set; }

        public int Parentheses { get; set; }
    }
}
