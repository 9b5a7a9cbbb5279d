using System.Globalization;
using System.Text;
using Gft.Compiler.Text;

namespace Gft.Compiler.Diagnostics;

/// <summary>Writes a diagnostic for people: a line that MSBuild and editors parse, the marked source, and help.</summary>
public sealed class DiagnosticRenderer
{
    private const int NarrowestGutter = 5;
    private const string Bold = "1";
    private const string Red = "1;31";
    private const string Green = "1;32";
    private const string Yellow = "1;33";
    private const string Blue = "1;34";

    private readonly StringBuilder _output = new();
    private readonly Diagnostic _diagnostic;
    private readonly bool _colour;
    private readonly Mark[] _marks;
    private readonly int _gutter;

    private DiagnosticRenderer(Diagnostic diagnostic, bool colour)
    {
        (_diagnostic, _colour) = (diagnostic, colour);
        Mark[] marks = [new Mark(diagnostic.Span, "", IsPrimary: true), .. diagnostic.Labels.Select(label => new Mark(label.Span, label.Text, IsPrimary: false))];
        _marks = [.. marks.Where(mark => mark.Span.Source.Text.Length > 0).Distinct()];
        _gutter = _marks.Select(mark => Number(mark.Line).Length + 1).Append(NarrowestGutter).Max();
    }

    private string Accent => _diagnostic.Severity == Severity.Error ? Red : Yellow;

    /// <summary>The lines are separated by <c>\n</c>, and the last has no ending.</summary>
    public static string Render(Diagnostic diagnostic, bool colour) => new DiagnosticRenderer(diagnostic, colour).Render();

    private static string Number(int line) => line.ToString(CultureInfo.InvariantCulture);

    private string Render()
    {
        string origin = _diagnostic.Span.IsBuiltIn ? "gftc" : Printable.Text(_diagnostic.Span.In(_diagnostic.Span.Source.Path));
        string severity = _diagnostic.Severity == Severity.Error ? "error" : "warning";
        _output.Append(Paint($"{origin}: ", Bold) + Paint($"{severity} {_diagnostic.Id}", Accent) + Paint($": {Printable.Text(_diagnostic.Message)}", Bold));
        foreach (IGrouping<SourceText, Mark> file in _marks.GroupBy(mark => mark.Span.Source))
        {
            if (file.Key != _diagnostic.Span.Source)
            {
                AddLine($"{Paint("-->".PadLeft(_gutter + 1), Blue)} {Printable.Text(file.Key.Path)}");
            }

            AddMarks(file.OrderBy(mark => mark.Span.Start));
        }

        foreach (string help in _diagnostic.Help)
        {
            AddLine($"   {Paint("help:", Green)} {string.Join("\n         ", help.Split('\n').Select(Printable.Text))}");
        }

        return _output.ToString();
    }

    private void AddMarks(IEnumerable<Mark> marks)
    {
        Excerpt? excerpt = null;
        foreach (Mark mark in marks)
        {
            if (excerpt is null || !excerpt.Shows(mark.Span))
            {
                if (mark.Line > excerpt?.Line + 1)
                {
                    AddLine(Paint("...".PadLeft(_gutter), Blue));
                }

                excerpt = new Excerpt(mark.Span);
                AddLine($"{Gutter(Number(mark.Line))} {excerpt.Text}");
            }

            (int column, int width) = excerpt.Locate(mark.Span);
            string underline = $"{new string(mark.IsPrimary ? '^' : '-', width)} {Printable.Text(mark.Text)}".TrimEnd();
            AddLine($"{Gutter("")} {new string(' ', column)}{Paint(underline, mark.IsPrimary ? Accent : Blue)}");
        }
    }

    private string Gutter(string number) => Paint($"{number.PadLeft(_gutter)} |", Blue);

    private void AddLine(string line) => _output.Append('\n').Append(line.TrimEnd(' '));

    private string Paint(string text, string style) => _colour ? $"\e[{style}m{text}\e[0m" : text;

    private sealed record Mark(Span Span, string Text, bool IsPrimary)
    {
        public int Line => Span.Position.Line;
    }
}
