using Gft.Compiler.Syntax.Lexing;
using Gft.Compiler.Syntax.Parsing;
using static Gft.Compiler.Syntax.Parsing.GftParser;

namespace Gft.Compiler.Syntax.Building;

/// <summary>Which modifiers fit which declarations.</summary>
internal static class ModifierRules
{
    private const Modifiers Visibility = Modifiers.Public | Modifiers.Private;

    /// <summary>The modifiers that fit; the others are reported. Any declaration may be public or private.</summary>
    public static Modifiers Read(DeclarationContext declaration, string kind, Modifiers allowed, SyntaxErrors errors)
    {
        Modifiers result = Modifiers.None;
        foreach (Token word in declaration.Map<ModifierContext, Token>(ParseTrees.First))
        {
            Modifiers modifier = Meaning(word);
            if (modifier == Modifiers.None)
            {
                errors.Report(word.Span, $"GFT has no `{word.Text}`", ForeignSyntax.ModifierHelp(word.Characters));
            }
            else if (result.HasFlag(modifier))
            {
                errors.Report(word.Span, $"`{word.Text}` is written twice");
            }
            else if (!(allowed | Visibility).HasFlag(modifier))
            {
                errors.Report(word.Span, $"{kind} cannot be `{word.Text}`", $"`{word.Text}` is for {Uses(modifier)}");
            }
            else if ((result | modifier).HasFlag(Visibility))
            {
                errors.Report(word.Span, $"{kind} cannot be both `public` and `private`");
            }
            else if ((result | modifier).HasFlag(Modifiers.Fixed | Modifiers.Transient))
            {
                errors.Report(word.Span, $"{kind} cannot be both `fixed` and `transient`", "a fixed class never changes state, so it could never leave a transient one");
            }
            else if ((result | modifier).HasFlag(Modifiers.Fixed | Modifiers.Protected))
            {
                errors.Report(word.Span, $"{kind} cannot be both `fixed` and `protected`", $"`protected` is for {Uses(Modifiers.Protected)}");
            }
            else if ((result | modifier).HasFlag(Modifiers.Private | Modifiers.Protected))
            {
                errors.Report(word.Span, $"{kind} cannot be both `private` and `protected`", "no other file can name a private state, so none can enter it");
            }
            else
            {
                result |= modifier;
            }
        }

        return result;
    }

    private static Modifiers Meaning(Token word) => word.Type switch
    {
        PUBLIC => Modifiers.Public,
        PRIVATE => Modifiers.Private,
        ABSTRACT => Modifiers.Abstract,
        FIXED => Modifiers.Fixed,
        TRANSIENT => Modifiers.Transient,
        STABLE => Modifiers.Stable,
        IDENTIFIER when word.Characters is "protected" => Modifiers.Protected,
        _ => Modifiers.None,
    };

    private static string Uses(Modifiers modifier) => modifier switch
    {
        Modifiers.Abstract => "classes and their methods",
        Modifiers.Stable => "methods and functions",
        Modifiers.Protected => "states; any other declaration is either public, which is the default, or `private`",
        _ => "classes",
    };
}
