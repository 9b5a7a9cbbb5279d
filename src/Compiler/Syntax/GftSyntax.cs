using Gft.Compiler.Diagnostics;
using Gft.Compiler.Syntax.Building;
using Gft.Compiler.Syntax.Lexing;
using Gft.Compiler.Syntax.Parsing;
using Gft.Compiler.Text;

namespace Gft.Compiler.Syntax;

/// <summary>The entry point of the front end.</summary>
public static class GftSyntax
{
    /// <summary>
    /// Parses one file. After errors the result holds all that could be recovered, with an empty name for each missing
    /// name, type or expression. Past one of the <see cref="Limits"/> it is empty.
    /// </summary>
    public static FileSyntax Parse(SourceText source, DiagnosticBag diagnostics) => LargeStack.Run(() =>
    {
        SyntaxErrors errors = new();
        FileSyntax? file = Read(source, errors, guessesFromIndent: false, out bool sawDoubtfulDot);

        // White space never changes a valid program, but it may explain a broken one better.
        if (sawDoubtfulDot && errors.Count > 0 && !errors.IsPastLimit)
        {
            SyntaxErrors guessed = new();
            FileSyntax? other = Read(source, guessed, guessesFromIndent: true, out _);
            (file, errors) = guessed.Count <= errors.Count ? (other, guessed) : (file, errors);
        }

        errors.CopyTo(diagnostics);
        return file is null || errors.IsPastLimit ? new FileSyntax(new Span(source, 0, source.Text.Length), [], [], [], []) : file;
    });

    private static FileSyntax? Read(SourceText source, SyntaxErrors errors, bool guessesFromIndent, out bool sawDoubtfulDot)
    {
        sawDoubtfulDot = false;
        if (source.Text.Length > Limits.FileSize)
        {
            errors.PastLimit(SourceReader.TooLarge(source));
            return null;
        }

        Documentation documentation = new();
        Tokenizer tokenizer = new(source, errors, documentation) { GuessesFromIndent = guessesFromIndent };
        List<Token> tokens = tokenizer.ReadAll();
        sawDoubtfulDot = tokenizer.SawDoubtfulDot;
        if (!Brackets.Pair(tokens, errors) && !errors.IsPastLimit)
        {
            tokens = new BraceRepair(tokens, errors).Run();
            Brackets.Pair(tokens, errors);
        }

        if (errors.IsPastLimit)
        {
            return null;
        }

        FileBuilder builder = new(source, errors, documentation);
        return builder.File(new FileParser(new TokenStream(tokens, errors), errors, builder.Item).file());
    }
}
