using Gft.Compiler.Syntax.Lexing;
using static Gft.Compiler.Syntax.Parsing.GftLexer;

namespace Gft.Compiler.Syntax.Parsing;

/// <summary>
/// Settles the two forms that a contextual word leaves ambiguous, <c>relationship R(A, B) { }</c> and <c>(byte) - x</c>:
/// the word is an ordinary name in a file that declares it as one.
/// </summary>
internal sealed class DeclaredWords(TokenStream tokens)
{
    private readonly Dictionary<string, bool> _answers = [];

    public bool HasClass(string word) => Occurs(word, index => tokens[index - 1].Type == CLASS);

    public bool HasVariable(string word) => Occurs(word, index =>
    {
        (Token before, Token after) = (tokens[index - 1], tokens[index + 1]);
        bool isListed = before.Type == COMMA || (before.Type == LPAREN && tokens[index - 2].IsName());
        return after.Type == ASSIGN || before.Type == LET || (isListed && after.Type is COMMA or RPAREN)
            || ((before.IsName() || before.IsTypeKeyword()) && after.Type is COMMA or RPAREN or SEMICOLON or IN);
    });

    private bool Occurs(string word, Func<int, bool> declares)
    {
        if (!_answers.TryGetValue(word, out bool found))
        {
            for (int i = 0; i < tokens.Size && !found; i++)
            {
                found = tokens[i].Characters.SequenceEqual(word) && declares(i);
            }

            _answers[word] = found;
        }

        return found;
    }
}
