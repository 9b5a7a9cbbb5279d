using Gft.Compiler.Diagnostics;
using Gft.Compiler.Syntax;
using Gft.Compiler.Syntax.Lexing;
using Gft.Compiler.Text;
using static Gft.Compiler.Syntax.Parsing.GftLexer;

namespace Gft.Compiler.Repl;

/// <summary>Gathers lines into entries. One ends when its brackets balance, and it is either complete or followed by a blank line.</summary>
public sealed class EntryReader
{
    private readonly List<string> _lines = [];
    private readonly List<(int Closer, bool IsForHeader)> _open = [];
    private bool _isInComment;
    private bool _hasTokens;
    private int _entries;

    public bool IsMidEntry => _lines.Count > 0;

    /// <summary>The entry that this line ends, if it ends one.</summary>
    public Entry? Add(string line)
    {
        _lines.Add(line);
        Scan(_isInComment ? $"/* {line}" : line);
        if (_open.Count > 0 || _isInComment)
        {
            return null;
        }

        if (!_hasTokens)
        {
            Cancel();
            return null;
        }

        Entry entry = Parse();
        return entry.IsUnfinished && !string.IsNullOrWhiteSpace(line) ? null : Finish(entry);
    }

    /// <summary>What is left when the input ends.</summary>
    public Entry? Flush() => IsMidEntry ? Finish(Parse()) : null;

    public void Cancel()
    {
        _lines.Clear();
        _open.Clear();
        _isInComment = _hasTokens = false;
    }

    private Entry Parse() => Entry.Parse(new SourceText($"entry{_entries + 1}", string.Join('\n', _lines).TrimEnd()));

    private Entry Finish(Entry entry)
    {
        _entries++;
        Cancel();
        return entry;
    }

    private void Scan(string line)
    {
        SyntaxErrors errors = new();
        DiagnosticBag found = new();
        List<Token> tokens = new Tokenizer(new SourceText("", line), errors, new Documentation()).ReadAll();
        errors.CopyTo(found);
        _isInComment = found.Items.Any(error => error.Span.Text == "/*");
        _hasTokens |= tokens.Count > 1 || (found.HasErrors && !_isInComment);
        foreach ((int i, Token token) in tokens.Index())
        {
            if (token.IsOpener())
            {
                _open.Add((TokenKinds.CloserOf(token.Type), i > 0 && tokens[i - 1].Type == FOR));
            }
            else if (token.IsCloser() && _open.FindLastIndex(open => open.Closer == token.Type) is >= 0 and var partner)
            {
                _open.RemoveRange(partner, _open.Count - partner);
            }
            else if (token.Type == SEMICOLON || (i == tokens.Count - 1 && found.HasErrors && !_isInComment))
            {
                DropParentheses();
            }
        }
    }

    // A forgotten `)` is an error to report, not a reason to wait.
    private void DropParentheses()
    {
        while (_open is [.., { Closer: RPAREN or RBRACKET, IsForHeader: false }])
        {
            _open.RemoveAt(_open.Count - 1);
        }
    }
}
