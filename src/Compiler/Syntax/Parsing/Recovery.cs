using Antlr4.Runtime;
using Antlr4.Runtime.Tree;
using Gft.Compiler.Syntax.Lexing;
using static Gft.Compiler.Syntax.Parsing.GftParser;

namespace Gft.Compiler.Syntax.Parsing;

/// <summary>
/// Carries the parser past errors. A missing token is made up; text is skipped only as far as the bracket or <c>;</c>
/// that is wanted. One error is reported for each statement, since a second would most likely follow from the first.
/// </summary>
internal sealed class Recovery(TokenStream tokens, SyntaxErrors errors, FirstFitPrediction prediction) : IAntlrErrorStrategy
{
    private readonly ErrorWording _wording = new(tokens);
    private readonly HashSet<int> _wordsUsedAsNames = [];
    private bool _isQuiet;
    private (ParserRuleContext? List, int Index) _lastElement;

    public void ReportMatch(Parser recognizer) => _isQuiet |= tokens.Current.IsFaulty;

    /// <summary>Called before every choice. Between the elements of a list in braces, it skips what can begin none.</summary>
    public void Sync(Parser recognizer)
    {
        ParserRuleContext list = recognizer.Context;
        int element = list.RuleIndex switch
        {
            RULE_file or RULE_block => RULE_item,
            RULE_members => RULE_declaration,
            RULE_arms => RULE_arm,
            _ => Token.None,
        };
        if (element == Token.None)
        {
            return;
        }

        _isQuiet &= !(tokens.Current.StartsLine && tokens.Previous.Type == SEMICOLON && !tokens.Current.IsCloser());
        while (tokens.Current.Type != TokenKinds.EndOfFile && (tokens.Current.Type != RBRACE || list is FileContext)
            && (!prediction.CanStart(element) || _lastElement == (list, tokens.Index)))
        {
            if (ShouldReport())
            {
                errors.Report(_wording.Stray(list));
            }

            SkipStray(list);
        }

        _lastElement = (list, tokens.Index);
        _isQuiet &= !tokens.Current.StartsLine && !tokens.Previous.EndsStatement();
    }

    /// <summary>Called when the next token is not the one that the grammar needs.</summary>
    public IToken RecoverInline(Parser recognizer)
    {
        ParserRuleContext context = recognizer.Context;
        int expected = recognizer.Atn.states[recognizer.State].Transition(0).Label.MaxElement;
        if (errors.IsPastLimit)
        {
            tokens.Seek(tokens.Size);
            return tokens.Previous.MissingAfter(expected);
        }

        bool isMisusedWord = context is NameContext && IsReservedWordAsName(context);
        if (ShouldReport())
        {
            errors.Report(isMisusedWord ? _wording.ReservedWord() : _wording.Missing(expected, context));
        }

        if (isMisusedWord)
        {
            _wordsUsedAsNames.Add(tokens.Current.Type);
            return recognizer.Consume();
        }

        if (FindLater(expected, context) is { } index)
        {
            tokens.Seek(index);
            return recognizer.Consume();
        }

        // The real closer that comes next belongs to some other opener.
        if (expected == LBRACE || (expected == LPAREN && context is ArgumentsContext))
        {
            tokens.Insert(TokenKinds.CloserOf(expected));
        }

        return tokens.Previous.MissingAfter(expected);
    }

    public bool InErrorRecoveryMode(Parser recognizer) => false;

    public void Reset(Parser recognizer) => _isQuiet = false;

    /// <summary>Reached only if a predicate fails on an alternative that was taken for want of any other.</summary>
    public void ReportError(Parser recognizer, RecognitionException e) => throw new InvalidOperationException("The last alternative of a rule has a predicate.", e);

    public void Recover(Parser recognizer, RecognitionException e) => ReportError(recognizer, e);

    private bool ShouldReport()
    {
        bool isFirst = !_isQuiet && !_wordsUsedAsNames.Contains(tokens.Current.Type) && !_wordsUsedAsNames.Contains(tokens.Previous.Type);
        _isQuiet = true;
        return isFirst;
    }

    private bool IsReservedWordAsName(ParserRuleContext name)
    {
        Token next = tokens[tokens.Index + 1];
        bool isDeclared = name.Parent is not (PrimaryContext or QualifiedNameContext);
        return tokens.Current.IsReserved() && !tokens.Current.StartsLine
            && (isDeclared ? next.Type is ASSIGN or SEMICOLON or COMMA or RPAREN or LPAREN or LBRACE or COLON or IN or EXTENDS
                : _wordsUsedAsNames.Contains(tokens.Current.Type));
    }

    /// <summary>The index of the expected token, if it comes later in the same construct. Junk before a missing <c>;</c> is skipped.</summary>
    private int? FindLater(int expected, ParserRuleContext context)
    {
        switch (expected)
        {
            case RPAREN or RBRACKET or HOLE_CLOSE or INTERPOLATION_CLOSE:
                return context.children?.OfType<ITerminalNode>().Select(node => (Token)node.Symbol)
                    .LastOrDefault(token => token.IsOpener() && token.Partner >= tokens.Index && tokens[token.Partner].Type == expected)?.Partner;
            case LBRACE:
                int brace = tokens.Index;
                while (!tokens[brace].EndsStatement() && !EndsJunk(tokens[brace]))
                {
                    brace = Math.Max(brace, tokens[brace].Partner) + 1;
                }

                return tokens[brace].Type == LBRACE ? brace : null;
            case SEMICOLON when context is not ForStatementContext:
                SkipRestOfStatement(context);
                return tokens.Current.Type == SEMICOLON ? tokens.Index : null;
            default:
                return null;
        }
    }

    private void SkipRestOfStatement(ParserRuleContext statement)
    {
        Token next = tokens.Current;
        bool isForeign = _wording.Foreign(statement) is not null;
        bool isNextStatement = next.Type is ELSE or THIS or SUPER or ASSERT || (next.StartsType() && next.Type != LPAREN);
        bool skipsBody = isForeign && next.Type == LBRACE;
        while (skipsBody || ((isForeign || !isNextStatement) && tokens.Current.Type != SEMICOLON && !EndsJunk(tokens.Current)))
        {
            bool isBody = tokens.Current.Type == LBRACE;
            SkipGroup();
            if (isBody)
            {
                return;
            }
        }
    }

    private void SkipStray(ParserRuleContext list)
    {
        // In a block, the text after a stray word such as `else` is worth reading; among members and arms it is not.
        bool skipsLine = list is MembersContext or ArmsContext && tokens.Current.Type is not (SEMICOLON or COMMA);
        bool isCatch = tokens.Current.Type == CATCH && tokens[tokens.Index + 1].Type == LPAREN;
        SkipGroup();
        if (isCatch)
        {
            SkipGroup();
        }

        while (skipsLine && !tokens.Previous.EndsStatement() && !EndsJunk(tokens.Current))
        {
            SkipGroup();
        }
    }

    private void SkipGroup() => tokens.Seek(Math.Max(tokens.Index, tokens.Current.Partner) + 1);

    private static bool EndsJunk(Token token) => token.StartsLine || token.StartsItem() || token.Type is RBRACE or TokenKinds.EndOfFile;
}
