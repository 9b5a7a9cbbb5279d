using System.Text;

namespace Gft.LanguageServer.Features;

/// <summary>Writes Markdown. Of a program's own text, only code in backquotes is markup.</summary>
internal static class Markdown
{
    private const string Markup = @"\`*_[]<>#&|~";

    public static string Fenced(string code)
    {
        string fence = "```";
        while (code.Contains(fence, StringComparison.Ordinal))
        {
            fence += '`';
        }

        return $"{fence}gft\n{code}\n{fence}";
    }

    public static string Escaped(string text) => string.Join('\n', text.Split('\n').Select(Escape));

    private static string Escape(string line)
    {
        StringBuilder escaped = new();
        for (int i = 0; i < line.Length; i++)
        {
            int close = line[i] == '`' && (i == 0 || line[i - 1] != '`') ? line.IndexOf('`', i + 1) : -1;
            if (close > i + 1 && !line.AsSpan(close + 1).StartsWith('`'))
            {
                escaped.Append(line, i, close + 1 - i);
                i = close;
            }
            else
            {
                escaped.Append(Markup.Contains(line[i]) ? "\\" : "").Append(line[i]);
            }
        }

        return escaped.ToString();
    }
}
