using System.Globalization;
using System.Text.RegularExpressions;

namespace Gft.Sdk;

/// <summary>One message of gftc: a line at the margin, and the indented lines of source, labels and help under it.</summary>
internal sealed class CompilerMessage
{
    private static readonly Regex Heading = new(
        @"^(?:gftc|(?<file>.+?)\((?<line>[0-9]+),(?<column>[0-9]+)\)): (?<severity>error|warning)(?: (?<code>GFT[0-9]{4}))?: (?<text>.*)$");

    private readonly Match _heading;
    private readonly List<string> _lines;

    private CompilerMessage(string line)
    {
        _heading = Heading.Match(line);
        _lines = [_heading.Success ? Part("text") : line];
    }

    /// <summary><c>error</c>, <c>warning</c>, or empty for other output.</summary>
    public string Severity => Part("severity");

    public string Code => Part("code");

    public string File => _heading.Groups["file"].Success ? Part("file") : "gftc";

    public int Line => Number("line");

    public int Column => Number("column");

    public string Text => string.Join(Environment.NewLine, _lines);

    public static List<CompilerMessage> Read(IEnumerable<string> output)
    {
        List<CompilerMessage> messages = [];
        foreach (string line in output)
        {
            if (messages.Count > 0 && line.StartsWith(" ", StringComparison.Ordinal))
            {
                messages[messages.Count - 1]._lines.Add(line);
            }
            else
            {
                messages.Add(new CompilerMessage(line));
            }
        }

        return messages;
    }

    private string Part(string name) => _heading.Groups[name].Value;

    private int Number(string name) => _heading.Groups[name].Success ? int.Parse(Part(name), CultureInfo.InvariantCulture) : 0;
}
