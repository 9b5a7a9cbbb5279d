using Antlr4.Runtime;
using Antlr4.Runtime.Tree;
using Gft.Compiler.Syntax.Lexing;
using Gft.Compiler.Text;
using static Gft.Compiler.Syntax.Parsing.GftParser;

namespace Gft.Compiler.Syntax.Building;

/// <summary>Reads ANTLR's parse trees. Recovery makes up missing tokens, so every part that a rule requires is there.</summary>
internal static class ParseTrees
{
    public static Token First(this ParserRuleContext context) => (Token)context.Start;

    public static Token Token(this ITerminalNode node) => (Token)node.Symbol;

    /// <summary>The text that a rule matched; if that is nothing, the point just after the token before.</summary>
    public static Span Span(this ParserRuleContext context)
    {
        (Token first, Token last) = ((Token)context.Start, (Token)context.Stop);
        return last.Span with { Start = Math.Min(first.Start, last.End) };
    }

    /// <summary>From the start of one rule to the end of a later one.</summary>
    public static Span Through(this ParserRuleContext first, ParserRuleContext last)
    {
        Span end = last.Span();
        return end with { Start = Math.Min(first.Span().Start, end.End) };
    }

    public static Identifier Identifier(this NameContext name) => new(name.Span(), Composed(name.Span().Text));

    public static Identifier[] Identifiers(this ParserRuleContext context) => context.Map<NameContext, Identifier>(Identifier);

    /// <summary>Builds each child of one kind, in order.</summary>
    public static TNode[] Map<TContext, TNode>(this ParserRuleContext? parent, Func<TContext, TNode> build)
        where TContext : class
    {
        if (parent?.children is not { } children)
        {
            return [];
        }

        List<TNode> nodes = [];
        for (int i = 0; i < children.Count; i++)
        {
            if (children[i] is TContext child)
            {
                nodes.Add(build(child));
            }
        }

        return [.. nodes];
    }

    /// <summary>Some keyboards and file systems write an accent as a character of its own, and the name looks no different.</summary>
    private static string Composed(string name)
    {
        try
        {
            return name.Normalize();
        }
        catch (ArgumentException)
        {
            // It holds something that is no character, which the tokenizer reports.
            return name;
        }
    }
}
