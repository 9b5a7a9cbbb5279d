using Gft.Compiler.Syntax.Lexing;
using Gft.Compiler.Text;
using static Gft.Compiler.Syntax.Parsing.GftLexer;

namespace Gft.Compiler.Syntax.Parsing;

/// <summary>Finds where a type would end, without parsing it. Each method returns the index after it, or <see cref="NoType"/>.</summary>
internal sealed class TypeScanner(TokenStream tokens)
{
    /// <summary>Not an index, so the token there is the end of the file and passes no test.</summary>
    public const int NoType = int.MinValue;

    // Remembering the answers keeps nested parentheses and chains of `<` linear.
    private readonly int[] _ends = new int[tokens.Size];
    private int _depth;

    public int Type(int start)
    {
        if (!tokens[start].StartsType())
        {
            return NoType;
        }

        if (_ends[start] == 0)
        {
            if (++_depth > 2 * Limits.Nesting)
            {
                DepthLimit.ReportType(tokens.Errors, tokens.Current.Span);
            }

            _ends[start] = tokens.Errors.IsPastLimit ? NoType : Suffixes(Unsuffixed(start));
            _depth--;
        }

        return _ends[start];
    }

    public int Arguments(int less)
    {
        int end = less;
        do
        {
            end = Type(end + 1);
        }
        while (Is(end, COMMA));
        return Is(end, GREATER) ? end + 1 : NoType;
    }

    /// <summary>The index after the bracket that closes the one at <paramref name="opener"/>.</summary>
    public int After(int opener) => tokens[opener].Partner > opener ? tokens[opener].Partner + 1 : NoType;

    public bool IsFunctionType(int start) => Is(start, LPAREN) && Is(After(start), THIN_ARROW);

    /// <summary>Skips each <c>| State</c> from here on.</summary>
    public int Alternatives(int index)
    {
        while (Is(index, BAR) && Named(index + 1) is var end and not NoType)
        {
            index = end;
        }

        return index;
    }

    /// <summary>The first token of each type argument that is a set of states with no permission before it.</summary>
    public IEnumerable<Token> SetsAmongArguments(int less)
    {
        for (int start = less + 1; start == less + 1 || Is(start - 1, COMMA); start = Type(start) + 1)
        {
            if (Is(Named(start), BAR))
            {
                yield return tokens[start];
            }
        }
    }

    private int Unsuffixed(int start)
    {
        int parenthesis = Is(start, ONCE) ? start + 1 : start;
        if (IsFunctionType(parenthesis))
        {
            return Type(After(parenthesis) + 1);
        }

        return tokens[start] switch
        {
            { Type: LPAREN } => Type(start + 1) + 1 == After(start) ? After(start) : NoType,
            { Type: FULL or SHARED or PURE } => Alternatives(Named(Is(start + 1, LPAREN) ? After(start + 1) : start + 1)),
            var token => token.IsTypeKeyword() ? start + 1 : Alternatives(Named(start)),
        };
    }

    private int Named(int index)
    {
        while (tokens[index].IsName() && Is(index + 1, DOT))
        {
            index += 2;
        }

        return !tokens[index].IsName() ? NoType : Is(index + 1, LESS) ? Arguments(index + 1) : index + 1;
    }

    private int Suffixes(int index)
    {
        while (Is(index, QUESTION) || (Is(index, LBRACKET) && Is(index + 1, RBRACKET)))
        {
            index += Is(index, QUESTION) ? 1 : 2;
        }

        return index;
    }

    private bool Is(int index, int type) => tokens[index].Type == type;
}
