using System.Xml;
using Gft.Compiler;
using Gft.Compiler.Diagnostics;
using Gft.Compiler.Interop;
using Gft.Compiler.Text;
using Gft.Compiler.Types;

namespace Gft.LanguageServer.Workspaces;

/// <summary>Reads the compiler's options from a .gftproj.</summary>
internal static class ProjectFile
{
    /// <summary>Those of a file that has no project, or whose project cannot be read.</summary>
    public static CompilationOptions Defaults => new() { Framework = TargetFramework.OnThisMachine };

    public static CompilationOptions Read(Unit project, DiagnosticBag problems)
    {
        Span start = new(new SourceText(project.Path, ""), 0, 0);
        void Report(string message, string? help) => problems.Report(new Diagnostic(Code.FileAccess, start, message).WithHelp(help), message);
        try
        {
            ProjectProperties properties = new(project.Path);
            return new CompilationOptions
            {
                Rules = RulesOf(properties, Report),
                Strict = IsStrict(properties, Report),
                IsLibrary = properties.Is("OutputType", "Library"),
                Framework = FrameworkOf(properties),
                Defines = [.. ListOf(properties["DefineConstants"]), "DEBUG"],
                References = References(properties),
            };
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException or XmlException)
        {
            Report($"cannot read the project: {exception.Message}", null);
            return Defaults;
        }
    }

    private static Rules RulesOf(ProjectProperties properties, Action<string, string> report)
    {
        Rules[] named = [.. Enum.GetValues<Rules>().Where(rules => properties.Is("GftRules", $"{rules}"))];
        if (named.Length == 0 && properties["GftRules"] is { } written)
        {
            report($"`GftRules` is `{written}`", "it can be `practical`, `gft` or `ft`");
        }

        return named.FirstOrDefault(Rules.Practical);
    }

    private static bool IsStrict(ProjectProperties properties, Action<string, string> report)
    {
        bool isStrict = properties.Is("GftStrict", "true");
        if (!isStrict && !properties.Is("GftStrict", "false") && properties["GftStrict"] is { } written)
        {
            report($"`GftStrict` is `{written}`", "it can be `true` or `false`");
        }

        return isStrict;
    }

    // A framework that is missing is the build's to report. Until then, most of the checking is the same with another.
    private static TargetFramework FrameworkOf(ProjectProperties properties)
    {
        string name = ListOf(properties["TargetFramework"] ?? properties["TargetFrameworks"]).FirstOrDefault("");
        return TargetFramework.Parse(name) is { IsInstalled: true } framework ? framework : TargetFramework.OnThisMachine;
    }

    private static string[] ListOf(string? text) => (text ?? "").Split([';', ','], StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);

    // A build writes down what it resolved, packages included. Before the first, only other projects' outputs can be found.
    private static List<string> References(ProjectProperties properties)
    {
        string resolved = Path.Join(properties.IntermediateFolder, "gft.references");
        if (File.Exists(resolved))
        {
            return [.. File.ReadAllLines(resolved).Where(line => !string.IsNullOrWhiteSpace(line)).Select(line => properties.FullPath(line.Trim()))];
        }

        IEnumerable<string> projects = properties.Xml.Descendants()
            .Where(element => element.Name.LocalName == "ProjectReference")
            .Select(item => (string?)item.Attribute("Include"))
            .OfType<string>();
        return [.. projects.Select(properties.FullPath).Where(File.Exists).Select(OutputOf).OfType<string>()];
    }

    private static string? OutputOf(string project)
    {
        ProjectProperties properties = new(project);
        return Folders.Files(properties.OutputFolder, $"{properties.AssemblyName}.dll", _ => true).MaxBy(File.GetLastWriteTimeUtc);
    }
}
