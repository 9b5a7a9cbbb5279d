using Antlr4.Runtime;
using Gft.Compiler.Text;

namespace Gft.Compiler.Syntax.Parsing;

/// <summary>
/// The generated parser, with a bound on its recursion. Each statement and declaration becomes a syntax record as soon
/// as it is read, so that the parse tree of a large file is never in memory at once.
/// </summary>
internal sealed class FileParser : GftParser
{
    // A level of the syntax tree takes two rules at most, but for brackets, which take a few more.
    private const int MaximumRules = (2 * Limits.SyntaxDepth) + (8 * Limits.Nesting);

    private readonly TokenStream _tokens;
    private readonly SyntaxErrors _errors;
    private readonly Func<ParserRuleContext, SyntaxNode?> _build;
    private readonly Stack<int> _heldByOuterItems = [];
    private int _heldTokens;
    private int _rules;

    public FileParser(TokenStream tokens, SyntaxErrors errors, Func<ParserRuleContext, SyntaxNode?> build)
        : base(tokens, TextWriter.Null, TextWriter.Null)
    {
        (_tokens, _errors, _build) = (tokens, errors, build);
        FirstFitPrediction prediction = new(this, tokens);
        Interpreter = prediction;
        ErrorHandler = new Recovery(tokens, errors, prediction);
    }

    public override void EnterRule(ParserRuleContext localctx, int state, int ruleIndex)
    {
        base.EnterRule(localctx, state, ruleIndex);
        if (++_rules > MaximumRules)
        {
            DepthLimit.Report(_errors, _tokens.Current.Span);
        }

        if (IsItem(localctx))
        {
            _heldByOuterItems.Push(_heldTokens);
        }
    }

    public override IToken Consume()
    {
        if (++_heldTokens > Limits.StatementTokens)
        {
            _errors.PastLimit(_tokens.Current.Span, $"this statement has more than {Limits.StatementTokens} tokens", "break it into several statements");
        }

        return base.Consume();
    }

    public override void ExitRule()
    {
        ParserRuleContext finished = Context;
        base.ExitRule();
        _rules--;
        if (IsItem(finished))
        {
            _heldTokens = _heldByOuterItems.Pop();
            Context.RemoveLastChild();
            if (!_errors.IsPastLimit && _build(finished) is { } node)
            {
                Context.AddChild(new BuiltItem(node));
            }
        }
    }

    private static bool IsItem(ParserRuleContext context) => context is ItemContext or DeclarationContext { Parent: MembersContext };
}

/// <summary>Stands in the parse tree for an item or a member that has already been built.</summary>
internal sealed class BuiltItem(SyntaxNode node) : RuleContext
{
    public SyntaxNode Node => node;
}
