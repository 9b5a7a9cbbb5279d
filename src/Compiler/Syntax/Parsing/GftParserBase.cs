using Antlr4.Runtime;

namespace Gft.Compiler.Syntax.Parsing;

/// <summary>Gives the generated parser its predicates. It is public only because ANTLR makes the parser so.</summary>
public abstract class GftParserBase(ITokenStream input, TextWriter output, TextWriter errorOutput) : Parser(input, output, errorOutput)
{
    internal Lookahead Ahead { get; } = new((TokenStream)input);
}
