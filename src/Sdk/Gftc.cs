using System.Text;
using Microsoft.Build.Framework;
using Microsoft.Build.Utilities;

namespace Gft.Sdk;

/// <summary>Runs <c>gftc compile</c> and logs each of its diagnostics as one MSBuild error or warning.</summary>
public sealed class Gftc : ToolTask
{
    private const string UnfinishedProtocol = "GFT3001";
    private const string StrictWouldRefuse = "GFT3003";

    private readonly List<string> _output = [];

    [Required]
    public string Compiler { get; set; } = "";

    [Required]
    public string DotnetRoot { get; set; } = "";

    public string Project { get; set; } = "";

    [Required]
    public ITaskItem[] Sources { get; set; } = [];

    public ITaskItem[] References { get; set; } = [];

    public string Framework { get; set; } = "";

    /// <summary>The target framework's System.Runtime.dll. The rest of its reference assemblies are beside it.</summary>
    public ITaskItem[] CoreAssembly { get; set; } = [];

    [Required]
    public string OutputAssembly { get; set; } = "";

    public string OutputType { get; set; } = "Exe";

    public string DocumentationFile { get; set; } = "";

    public string Rules { get; set; } = "practical";

    public bool Strict { get; set; }

    public bool Debug { get; set; }

    public bool Optimize { get; set; } = true;

    public string[] Defines { get; set; } = [];

    public ITaskItem[] Attributes { get; set; } = [];

    public string Symbols { get; set; } = "";

    public ITaskItem[] EmbeddedFiles { get; set; } = [];

    public string SourceLink { get; set; } = "";

    public string PathMap { get; set; } = "";

    public string[] UnsupportedSettings { get; set; } = [];

    public bool TreatWarningsAsErrors { get; set; }

    public string WarningsNotAsErrors { get; set; } = "";

    public string NoWarn { get; set; } = "";

    protected override string ToolName => Path.DirectorySeparatorChar == '\\' ? "dotnet.exe" : "dotnet";

    protected override Encoding StandardErrorEncoding => Encoding.UTF8;

    private bool IsLibrary => OutputType.Equals("Library", StringComparison.OrdinalIgnoreCase);

    private CompilerAttributes AssemblyAttributes => field ??= new(Attributes, keepsFirstVersion: IsLibrary && !Strict);

    public override bool Execute()
    {
        bool hasCompiled = base.Execute();
        LogOutput();
        if (hasCompiled && Log.HasLoggedErrors)
        {
            // A warning became an error, and the next build must not find the project up to date.
            File.Delete(OutputAssembly);
        }
        else if (hasCompiled)
        {
            PlaceDocumentation();
        }

        return hasCompiled && !Log.HasLoggedErrors;
    }

    protected override bool ValidateParameters()
    {
        foreach (string path in Arguments().Where(argument => argument.IndexOfAny(['\r', '\n']) >= 0))
        {
            Log.LogError(null, "GFT0004", null, null, 0, 0, 0, 0, "cannot use `{0}`: its name has a line break", path);
        }

        foreach (string problem in UnsupportedSettings.Select(name => $"gftc does not support `{name}`").Concat(AssemblyAttributes.Refused))
        {
            if (Strict)
            {
                Log.LogError(null, null, null, Project, 0, 0, 0, 0, "{0}", problem);
            }
            else
            {
                Log.LogWarning(null, StrictWouldRefuse, null, Project, 0, 0, 0, 0, "{0}, so it is ignored; `GftStrict` refuses this", problem);
            }
        }

        return !Log.HasLoggedErrors;
    }

    protected override string GenerateFullPathToTool() => Path.Combine(DotnetRoot, ToolExe);

    protected override string GenerateCommandLineCommands() => $"exec \"{Compiler}\" compile";

    protected override string GenerateResponseFileCommands() => string.Join("\n", Arguments());

    // By default every backslash would become a slash, in the text of an attribute too.
    protected override string AdjustCommandsForOperatingSystem(string input) => input;

    // MSBuild's own reading would take an echoed source line for a diagnostic.
    protected override void LogEventsFromTextOutput(string singleLine, MessageImportance messageImportance) => _output.Add(singleLine);

    protected override bool HandleTaskExecutionErrors()
    {
        LogOutput();
        return !Log.HasLoggedErrors && base.HandleTaskExecutionErrors();
    }

    private static bool Lists(string codes, string code) => codes.Split(';', ',').Any(listed => listed.Trim().Equals(code, StringComparison.OrdinalIgnoreCase));

    private static IEnumerable<string> FullPaths(ITaskItem[] items) => items.Select(item => item.GetMetadata("FullPath")).Distinct();

    private static string[] Flag(string name, bool isOn) => isOn ? [name] : [];

    private static IEnumerable<string> Option(string name, params IEnumerable<string> values) =>
        values.Where(value => value.Length > 0).SelectMany(value => new[] { name, value });

    private IEnumerable<string> Arguments() =>
    [
        "--output", Path.GetFullPath(OutputAssembly), "--assembly-only", "--rules", Rules.ToLowerInvariant(),
        .. Flag("--library", IsLibrary),
        .. Flag("--strict", Strict),
        .. Flag("--debug", Debug),
        .. Flag("--no-optimize", !Optimize),
        .. Option("--framework", Framework),
        .. Option("--framework-directory", FullPaths(CoreAssembly).Take(1).Select(Path.GetDirectoryName)),
        .. Option("--define", Defines),
        .. Option("--symbols", Symbols),
        .. Option("--embed", FullPaths(EmbeddedFiles).Intersect(FullPaths(Sources))),
        .. Option("--source-link", SourceLink),
        .. Option("--path-map", PathMap.Trim()),
        .. AssemblyAttributes.Arguments,
        .. Option("--reference", FullPaths(References)),
        .. FullPaths(Sources),
    ];

    // gftc writes it beside the assembly.
    private void PlaceDocumentation()
    {
        string written = Path.GetFullPath(Path.ChangeExtension(OutputAssembly, ".xml"));
        if (DocumentationFile.Length > 0 && Path.GetFullPath(DocumentationFile) is var wanted && wanted != written)
        {
            Directory.CreateDirectory(Path.GetDirectoryName(wanted));
            File.Copy(written, wanted, overwrite: true);
        }
    }

    private void LogOutput()
    {
        foreach (CompilerMessage message in CompilerMessage.Read(_output))
        {
            if (message.Severity == "error" || (message.Severity == "warning" && IsPromoted(message.Code)))
            {
                Log.LogError(null, message.Code, null, message.File, message.Line, message.Column, 0, 0, "{0}", message.Text);
            }
            else if (message.Severity == "warning")
            {
                Log.LogWarning(null, message.Code, null, message.File, message.Line, message.Column, 0, 0, "{0}", message.Text);
            }
            else
            {
                Log.LogMessage(MessageImportance.High, "{0}", message.Text);
            }
        }

        _output.Clear();
    }

    // A warning that is newer than a project must not stop its build. MSBuild itself promotes the codes in WarningsAsErrors.
    private bool IsPromoted(string code) =>
        TreatWarningsAsErrors && (Strict || code == UnfinishedProtocol) && !Lists(WarningsNotAsErrors, code) && !Lists(NoWarn, code);
}
