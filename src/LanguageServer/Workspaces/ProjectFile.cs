using System.Xml;
using System.Xml.Linq;
using Gft.Compiler;
using Gft.Compiler.Diagnostics;
using Gft.Compiler.Text;
using Gft.Compiler.Types;

namespace Gft.LanguageServer.Workspaces;

/// <summary>Reads the compiler's options from a .gftproj as plain XML: nothing in it is run, and no condition or import is evaluated.</summary>
internal static class ProjectFile
{
    public static CompilationOptions Read(Unit project, DiagnosticBag problems)
    {
        Span start = new(new SourceText(project.Path, ""), 0, 0);
        try
        {
            XDocument xml = XDocument.Load(Open(project.Path));
            string written = Property(xml, "GftRules") ?? nameof(Rules.Practical);
            Rules[] named = [.. Enum.GetValues<Rules>().Where(rules => written.Equals($"{rules}", StringComparison.OrdinalIgnoreCase))];
            if (named.Length == 0)
            {
                problems.Report(Code.FileAccess, start, $"`GftRules` is `{written}`", "it can be `practical`, `gft` or `ft`");
            }

            return new CompilationOptions
            {
                Rules = named.FirstOrDefault(),
                IsLibrary = "Library".Equals(Property(xml, "OutputType"), StringComparison.OrdinalIgnoreCase),
                References = References(project, xml),
            };
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException or XmlException)
        {
            problems.Report(Code.FileAccess, start, $"cannot read the project: {exception.Message}");
            return new CompilationOptions();
        }
    }

    private static StringReader Open(string path) => new(File.ReadAllText(path));

    private static IEnumerable<XElement> Elements(XDocument xml, string name) => xml.Descendants().Where(element => element.Name.LocalName == name);

    private static string? Property(XDocument xml, string name) => Elements(xml, name).LastOrDefault()?.Value.Trim() is { Length: > 0 } value ? value : null;

    // A build writes down what it resolved, packages included. Before the first, only other projects' outputs can be found.
    private static List<string> References(Unit project, XDocument xml)
    {
        string resolved = Path.Join(project.Folder, "obj", "gft.references");
        return File.Exists(resolved)
            ? [.. File.ReadAllLines(resolved).Where(line => !string.IsNullOrWhiteSpace(line)).Select(line => FullPath(line.Trim(), project))]
            : [.. Elements(xml, "ProjectReference").Select(item => (string?)item.Attribute("Include")).OfType<string>().Select(path => OutputOf(FullPath(path, project))).OfType<string>()];
    }

    private static string FullPath(string path, Unit project) => Path.GetFullPath(path.Replace('\\', Path.DirectorySeparatorChar).Replace('\0', ' '), project.Folder);

    private static string? OutputOf(string project)
    {
        string? name = File.Exists(project) ? Property(XDocument.Load(Open(project)), "AssemblyName") : null;
        return Folders.Files(Path.Join(Path.GetDirectoryName(project), "bin"), $"{name ?? Path.GetFileNameWithoutExtension(project)}.dll", _ => true).MaxBy(File.GetLastWriteTimeUtc);
    }
}
