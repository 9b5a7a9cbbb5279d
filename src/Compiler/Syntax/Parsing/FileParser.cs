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
    private const int MaximumChainParts = 4 * Limits.SyntaxDepth;

    private readonly TokenStream _tokens;
    private readonly SyntaxErrors _errors;
    private readonly Func<ItemContext, SyntaxNode?> _build;
    private int _rules;

    public FileParser(TokenStream tokens, SyntaxErrors errors, Func<ItemContext, SyntaxNode?> build)
        : base(tokens, TextWriter.Null, TextWriter.Null)
    {
        (_tokens, _errors, _build) = (tokens, errors, build);
        FirstFitPrediction prediction = new(this, tokens);
        Interpreter = prediction;
        ErrorHandler = new Recovery(tokens, errors, prediction, Ahead);
    }

    public override void EnterRule(ParserRuleContext localctx, int state, int ruleIndex)
    {
        base.EnterRule(localctx, state, ruleIndex);
        if (++_rules > MaximumRules || localctx.Parent is (OperationContext or OperandContext) and { ChildCount: > MaximumChainParts })
        {
            DepthLimit.Report(_errors, _tokens.Current.Span);
        }
    }

    public override void ExitRule()
    {
        ParserRuleContext finished = Context;
        base.ExitRule();
        _rules--;
        if (finished is ItemContext item)
        {
            Context.RemoveLastChild();
            if (!_errors.IsPastLimit && _build(item) is { } node)
            {
                Context.AddChild(new BuiltItem(node));
            }
        }
    }
}

/// <summary>Stands in the parse tree for an item that has already been built.</summary>
internal sealed class BuiltItem(SyntaxNode node) : RuleContext
{
    public SyntaxNode Node => node;
}
