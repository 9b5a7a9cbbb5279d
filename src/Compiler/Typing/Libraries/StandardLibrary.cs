using Gft.Compiler.Diagnostics;
using Gft.Compiler.Syntax;
using Gft.Compiler.Text;
using Gft.Compiler.Typing.Declarations;

namespace Gft.Compiler.Typing;

/// <summary>
/// The standard library is GFT source that the compiler carries, one file for each namespace. A file is read only for a program
/// that names its namespace, and only the parts that the program uses are translated into it.
/// </summary>
internal static class StandardLibrary
{
    private static readonly Dictionary<string, Lazy<FileSyntax>> Files = new()
    {
        ["Gft.Collections"] = new(() => Parse("Gft.Collections")),
        ["Gft.IO"] = new(() => Parse("Gft.IO")),
        ["Gft.Net"] = new(() => Parse("Gft.Net")),
    };

    public static IEnumerable<string> Namespaces => Files.Keys;

    /// <summary>The parts that the files name, and that the program does not have yet.</summary>
    public static List<FileScope> NamedBy(IReadOnlyList<FileScope> files, ProgramTyper program)
    {
        List<FileScope> needed = [];
        foreach ((string name, Lazy<FileSyntax> syntax) in Files)
        {
            UsingSyntax? directive = files.SelectMany(file => file.Syntax.Usings).FirstOrDefault(each => FileScope.Dotted(each.Parts) == name);
            if (directive is not null)
            {
                program.RequirePractical(directive.Span, "the standard library");
            }

            bool isNamed = directive is not null || files.Any(file => file.Syntax.Span.Source.Text.Contains($"{name}.", StringComparison.Ordinal));
            if (isNamed && !program.Globals.All.Any(global => global.File.Origin == FileOrigin.Standard && global.File.Namespace == name))
            {
                needed.Add(new FileScope(syntax.Value, FileOrigin.Standard));
            }
        }

        return needed;
    }

    /// <summary>The namespace that has a public declaration of that name, if any does.</summary>
    public static string? NamespaceOf(string name) =>
        Files.FirstOrDefault(file => file.Value.Value.Declarations.Any(each => each.Name.Text == name && !each.Modifiers.HasFlag(Modifiers.Private))).Key;

    private static FileSyntax Parse(string name)
    {
        string file = $"{name}.gft";
        using StreamReader reader = new(typeof(StandardLibrary).Assembly.GetManifestResourceStream(file) ?? throw new FileNotFoundException(null, file));
        DiagnosticBag faults = new();
        FileSyntax syntax = GftSyntax.Parse(new SourceText(file, reader.ReadToEnd()), faults);
        return faults.Items is [var fault, ..] ? throw new InvalidDataException($"{fault.Span}: {fault.Message}") : syntax;
    }
}
