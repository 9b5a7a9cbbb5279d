using System.CommandLine;
using System.Text;
using Gft.Cli.Files;
using Gft.Compiler;
using Gft.Compiler.Diagnostics;
using Gft.Compiler.Gftil;
using Gft.Tools.Diagrams;

namespace Gft.Cli.Commands;

internal sealed class DiagramCommand : SourceCommand
{
    private readonly Option<string> _format = new("--format") { Description = "By default, what the output's extension says, or else mermaid" };
    private readonly Option<string> _output = new("--output", "-o") { Description = "The .mmd, .dot or .svg file to write; by default, standard output", HelpName = "file" };
    private readonly Option<string[]> _hierarchies = new("--hierarchy") { Description = "Draw only the hierarchy that has this state or relationship; may be repeated", HelpName = "name" };

    public DiagramCommand(Terminal terminal)
        : base("diagram", "Draw each hierarchy's protocol from its signatures", terminal)
    {
        _format.AcceptOnlyFromAmong("mermaid", "dot", "svg");
        Add(_format);
        Add(_output);
        Add(_hierarchies);
    }

    protected override int Execute(ParseResult parsed, Compilation compilation, GftilProgram program)
    {
        string? path = parsed.GetValue(_output);
        if (path is not null && Objection(path, [.. FilesOf(parsed), .. ReferencesOf(parsed)], parsed.GetValue(_format)) is { } reason)
        {
            throw FileProblem.Writing(path, reason);
        }

        if (Draw(compilation, parsed.GetValue(_hierarchies) ?? [], parsed.GetValue(_format) ?? FormatOf(path)) is not { } text)
        {
            return ExitStatus.Misuse;
        }

        if (path is null)
        {
            Terminal.Output.Write(text);
        }
        else
        {
            AtomicWriter.Write([(path, Encoding.UTF8.GetBytes(text))], blamed: path);
        }

        return ExitStatus.Success;
    }

    private static string? FormatOf(string? path) => Path.GetExtension(path)?.ToUpperInvariant() switch
    {
        null or ".MMD" or ".MERMAID" => "mermaid",
        ".DOT" or ".GV" => "dot",
        ".SVG" => "svg",
        _ => null,
    };

    private static string? Objection(string path, string[] inputs, string? format) =>
        path.Length == 0 || path.Contains('\0', StringComparison.Ordinal) ? "that is not a file name"
        : Directory.Exists(path) || Path.EndsInDirectorySeparator(path) ? "it is a folder"
        : inputs.Select(RealPath.Of).Contains(RealPath.Of(path), StringComparer.OrdinalIgnoreCase) ? "it is an input"
        : path.EndsWith(".gft", StringComparison.OrdinalIgnoreCase) ? "that is the name of a source file"
        : (format ?? FormatOf(path)) is null ? "its extension names no format; use .mmd, .dot or .svg, or give --format"
        : null;

    private string? Draw(Compilation compilation, string[] names, string? format)
    {
        Protocols protocols = new(compilation.Declared);
        if (protocols.Draw(names) is var diagram && names.FirstOrDefault(name => !protocols.Has(name)) is { } unknown)
        {
            Terminal.Report(null, $"there is no state or relationship named `{unknown}`{(protocols.HierarchyNames.Any() ? $"; the hierarchies are {string.Join(", ", protocols.HierarchyNames)}" : "")}");
        }
        else if (diagram.Roots.Count == 0)
        {
            Terminal.Report(null, "the program declares no states or relationships, so there is nothing to draw");
        }
        else if (format == "svg" && !SvgWriter.CanDraw(diagram))
        {
            Terminal.Report(Code.PastLimit, $"an SVG can have at most {SvgWriter.MostParts} states and arrows; pick one --hierarchy, or use --format dot");
        }
        else
        {
            return format switch { "svg" => SvgWriter.Write(diagram), "dot" => DotWriter.Write(diagram), _ => MermaidWriter.Write(diagram) };
        }

        return null;
    }
}
