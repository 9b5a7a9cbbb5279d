using System.Text.RegularExpressions;
using System.Xml.Linq;

namespace Gft.LanguageServer.Workspaces;

/// <summary>
/// The properties of a project and of the nearest Directory.Build.props, read as plain XML. <c>$(Name)</c> is replaced, but nothing is
/// run, and no condition or import is evaluated.
/// </summary>
internal sealed partial class ProjectProperties
{
    private const string SharedName = "Directory.Build.props";

    // Properties that double each other could otherwise fill the memory.
    private const int LongestValue = 8192;

    private readonly Dictionary<string, string> _values = new(StringComparer.OrdinalIgnoreCase);
    private readonly string _folder;
    private readonly string _name;
    private readonly string? _sharedFolder;

    public ProjectProperties(string path)
    {
        _folder = _values["MSBuildProjectDirectory"] = Path.GetDirectoryName(path) ?? path;
        _name = _values["MSBuildProjectName"] = Path.GetFileNameWithoutExtension(path);
        _sharedFolder = _folder;
        while (_sharedFolder is not null && !File.Exists(Path.Join(_sharedFolder, SharedName)))
        {
            _sharedFolder = Path.GetDirectoryName(_sharedFolder);
        }

        if (_sharedFolder is not null)
        {
            Read(Path.Join(_sharedFolder, SharedName));
        }

        Xml = Read(path);
    }

    /// <summary>The project file itself.</summary>
    public XDocument Xml { get; }

    /// <summary>What is <c>obj</c> by default.</summary>
    public string IntermediateFolder => FullPath(this["BaseIntermediateOutputPath"] ?? InArtifacts("obj"));

    /// <summary>What is <c>bin</c> by default.</summary>
    public string OutputFolder => FullPath(this["BaseOutputPath"] ?? InArtifacts("bin"));

    public string AssemblyName => this["AssemblyName"] ?? _name;

    /// <summary>Null if it is unset or empty.</summary>
    public string? this[string name] => _values.GetValueOrDefault(name) is { Length: > 0 } value ? value : null;

    public bool Is(string name, string value) => value.Equals(this[name], StringComparison.OrdinalIgnoreCase);

    public string FullPath(string path) => Path.GetFullPath(path.Replace('\\', Path.DirectorySeparatorChar).Replace('\0', ' '), _folder);

    [GeneratedRegex(@"\$\((\w+)\)")]
    private static partial Regex Mention();

    private string InArtifacts(string kind)
    {
        bool usesArtifacts = this["UseArtifactsOutput"] is null ? this["ArtifactsPath"] is not null : Is("UseArtifactsOutput", "true");
        string artifacts = this["ArtifactsPath"] ?? Path.Join(_sharedFolder ?? _folder, "artifacts");
        return usesArtifacts ? Path.Join(artifacts, kind, this["ArtifactsProjectName"] ?? _name) : kind;
    }

    private XDocument Read(string path)
    {
        XDocument xml = XDocument.Parse(File.ReadAllText(path));
        _values["MSBuildThisFileDirectory"] = Path.GetDirectoryName(path) + Path.DirectorySeparatorChar;
        foreach (XElement property in xml.Descendants().Where(element => element.Parent?.Name.LocalName == "PropertyGroup"))
        {
            string value = Mention().Replace(property.Value.Trim(), mention => this[mention.Groups[1].Value] ?? "");
            _values[property.Name.LocalName] = value.Length > LongestValue ? "" : value;
        }

        return xml;
    }
}
