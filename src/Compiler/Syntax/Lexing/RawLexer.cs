using Antlr4.Runtime;
using Gft.Compiler.Syntax.Parsing;
using Gft.Compiler.Text;

namespace Gft.Compiler.Syntax.Lexing;

/// <summary>The generated lexer, reading UTF-16 code units and making the compiler's own tokens.</summary>
internal sealed class RawLexer(SourceText source) : GftLexer(new AntlrInputStream(source.Text), TextWriter.Null, TextWriter.Null)
{
    public Token Read(int mode)
    {
        CurrentMode = mode;
        return (Token)NextToken();
    }

    /// <summary>Goes back, to read the text from <paramref name="offset"/> in another mode.</summary>
    public void Rewind(int offset)
    {
        InputStream.Seek(offset);
        HitEOF = false;
    }

    public override IToken Emit() => Token = new Token(source, Type, TokenStartCharIndex, CharIndex);

    public override IToken EmitEOF() => Token = new Token(source, TokenKinds.EndOfFile, source.Text.Length, source.Text.Length);
}
