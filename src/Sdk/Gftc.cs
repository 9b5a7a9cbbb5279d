using System.Text;
using Microsoft.Build.Framework;
using Microsoft.Build.Utilities;

namespace Gft.Sdk;

/// <summary>Runs <c>gftc compile</c> and logs each of its diagnostics as one MSBuild error or warning.</summary>
public sealed class Gftc : ToolTask
{
    private readonly List<string> _output = [];

    [Required]
    public string Compiler { get; set; } = "";

    [Required]
    public string DotnetRoot { get; set; } = "";

    [Required]
    public ITaskItem[] Sources { get; set; } = [];

    public ITaskItem[] References { get; set; } = [];

    [Required]
    public string OutputAssembly { get; set; } = "";

    public string OutputType { get; set; } = "Exe";

    public string Rules { get; set; } = "practical";

    public bool Debug { get; set; }

    public bool TreatWarningsAsErrors { get; set; }

    public string WarningsNotAsErrors { get; set; } = "";

    public string NoWarn { get; set; } = "";

    protected override string ToolName => Path.DirectorySeparatorChar == '\\' ? "dotnet.exe" : "dotnet";

    protected override Encoding StandardErrorEncoding => Encoding.UTF8;

    public override bool Execute()
    {
        bool hasCompiled = base.Execute();
        LogOutput();
        if (hasCompiled && Log.HasLoggedErrors)
        {
            // A warning became an error, and the next build must not find the project up to date.
            File.Delete(OutputAssembly);
        }

        return hasCompiled && !Log.HasLoggedErrors;
    }

    protected override bool ValidateParameters()
    {
        foreach (string path in Arguments().Where(argument => argument.IndexOfAny(['\r', '\n']) >= 0))
        {
            Log.LogError(null, "GFT0004", null, null, 0, 0, 0, 0, "cannot use `{0}`: its name has a line break", path);
        }

        return !Log.HasLoggedErrors;
    }

    protected override string GenerateFullPathToTool() => Path.Combine(DotnetRoot, ToolExe);

    protected override string GenerateCommandLineCommands() => $"exec \"{Compiler}\" compile";

    protected override string GenerateResponseFileCommands() => string.Join("\n", Arguments());

    // MSBuild's own reading would take an echoed source line for a diagnostic.
    protected override void LogEventsFromTextOutput(string singleLine, MessageImportance messageImportance) => _output.Add(singleLine);

    protected override bool HandleTaskExecutionErrors()
    {
        LogOutput();
        return !Log.HasLoggedErrors && base.HandleTaskExecutionErrors();
    }

    private static bool Lists(string codes, string code) => codes.Split(';', ',').Any(listed => listed.Trim().Equals(code, StringComparison.OrdinalIgnoreCase));

    private IEnumerable<string> Arguments() =>
    [
        "--output", Path.GetFullPath(OutputAssembly), "--assembly-only", "--rules", Rules.ToLowerInvariant(),
        .. OutputType.Equals("Library", StringComparison.OrdinalIgnoreCase) ? ["--library"] : Array.Empty<string>(),
        .. Debug ? ["--debug"] : Array.Empty<string>(),
        .. References.SelectMany(reference => new[] { "--reference", reference.GetMetadata("FullPath") }),
        .. Sources.Select(source => source.GetMetadata("FullPath")).Distinct(),
    ];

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

    private bool IsPromoted(string code) => TreatWarningsAsErrors && !Lists(WarningsNotAsErrors, code) && !Lists(NoWarn, code);
}
