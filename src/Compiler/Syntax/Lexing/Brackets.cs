using Gft.Compiler.Text;
using static Gft.Compiler.Syntax.Parsing.GftLexer;

namespace Gft.Compiler.Syntax.Lexing;

/// <summary>Numbers the tokens and pairs their brackets, so that lookahead and recovery can step over a group at once.</summary>
internal static class Brackets
{
    /// <summary>Returns whether every brace has a partner.</summary>
    public static bool Pair(List<Token> tokens, SyntaxErrors errors)
    {
        List<Token> open = [];
        int unpairedBraces = 0;
        for (int i = 0; i < tokens.Count && !errors.IsPastLimit; i++)
        {
            Token token = tokens[i];
            (token.TokenIndex, token.Partner) = (i, Token.None);
            unpairedBraces += token.Type is LBRACE or RBRACE ? 1 : 0;
            if (token.IsOpener())
            {
                open.Add(token);
                CheckNesting(open.Count, token, errors);
            }
            else if (token.IsCloser() || token.Type == SEMICOLON)
            {
                DropUnclosed(open, token, tokens);
                if (open is [.., var opener] && TokenKinds.CloserOf(opener.Type) == token.Type)
                {
                    (opener.Partner, token.Partner) = (i, opener.TokenIndex);
                    unpairedBraces -= token.Type == RBRACE ? 2 : 0;
                    open.RemoveAt(open.Count - 1);
                }
            }
        }

        return unpairedBraces == 0;
    }

    public static void CheckNesting(int depth, Token opener, SyntaxErrors errors)
    {
        if (depth > Limits.Nesting)
        {
            errors.PastLimit(opener.Span, $"brackets are nested more than {Limits.Nesting} deep here", "move the inner part into a function or a variable");
        }
    }

    /// <summary>Gives up on the parentheses and square brackets that cannot reach past <paramref name="end"/>.</summary>
    private static void DropUnclosed(List<Token> open, Token end, List<Token> tokens)
    {
        while (open is [.., { Type: LPAREN or LBRACKET } last] && TokenKinds.CloserOf(last.Type) != end.Type)
        {
            bool stays = end.Type switch
            {
                SEMICOLON => last.TokenIndex > 0 && tokens[last.TokenIndex - 1].Type == FOR,
                RPAREN or RBRACKET => open.Count < 2 || TokenKinds.CloserOf(open[^2].Type) != end.Type,
                _ => false,
            };
            if (stays)
            {
                return;
            }

            open.RemoveAt(open.Count - 1);
        }
    }
}
