using Gft.Compiler.Syntax;
using Gft.Compiler.Syntax.Lexing;
using Gft.Compiler.Text;

namespace Gft.Compiler.Semantics;

/// <summary>Finds the call that a place is an argument of. It reads tokens, since a call that is being written seldom parses.</summary>
internal static class OpenCalls
{
    /// <summary>Gives the offset of the name before the innermost open parenthesis that has one, and the commas since.</summary>
    public static (int Name, int Argument)? Around(SourceText source, int offset)
    {
        List<Token> tokens = new Tokenizer(source, new SyntaxErrors(), new Documentation()).ReadAll();
        (int depth, int commas) = (0, 0);
        for (int i = tokens.FindLastIndex(token => token.Start < offset); i > 0; i--)
        {
            Token token = tokens[i];
            if (token.IsCloser())
            {
                depth++;
            }
            else if (depth > 0)
            {
                depth -= token.IsOpener() ? 1 : 0;
            }
            else if (token.EndsStatement())
            {
                return null;
            }
            else if (token.Text == "(" && tokens[i - 1].IsName())
            {
                return (tokens[i - 1].Start, commas);
            }
            else if (token.IsOpener())
            {
                commas = 0;
            }
            else if (token.Text == ",")
            {
                commas++;
            }
        }

        return null;
    }
}
