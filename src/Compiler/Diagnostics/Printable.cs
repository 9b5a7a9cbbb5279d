using System.Globalization;
using System.Text;
using Wcwidth;

namespace Gft.Compiler.Diagnostics;

/// <summary>Makes a user's text safe to write on one line of a terminal, and measures it there.</summary>
public static class Printable
{
    private const int TabWidth = 4;
    private const int FirstControlPicture = 0x2400;

    /// <summary>Tabs become spaces. Characters that would move the cursor, or reorder or hide text, become visible signs.</summary>
    public static string Text(string text)
    {
        StringBuilder shown = new(text.Length);
        foreach (Rune rune in text.EnumerateRunes())
        {
            shown.Append(rune.Value switch
            {
                '\t' => new string(' ', TabWidth),
                < ' ' => char.ConvertFromUtf32(FirstControlPicture + rune.Value),
                _ => (IsInvisible(rune) ? Rune.ReplacementChar : rune).ToString(),
            });
        }

        return shown.ToString();
    }

    public static int Width(string printable) => Ascii.IsValid(printable) ? printable.Length : WidthBeyondAscii(printable);

    // A method of its own, so that the width tables are loaded only when they are needed.
    private static int WidthBeyondAscii(string printable) => Math.Max(0, UnicodeCalculator.GetWidth(printable));

    private static bool IsInvisible(Rune rune) =>
        rune.Value is not ('\u200C' or '\u200D')
        && Rune.GetUnicodeCategory(rune) is UnicodeCategory.Control or UnicodeCategory.Format or UnicodeCategory.LineSeparator or UnicodeCategory.ParagraphSeparator;
}
