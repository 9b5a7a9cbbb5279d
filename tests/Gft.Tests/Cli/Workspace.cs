using Gft.Cli;

namespace Gft.Tests.Cli;

/// <summary>A temporary folder in which gftc is run, in process. In arguments and results, <c>~</c> stands for the folder.</summary>
internal sealed class Workspace : IDisposable
{
    public string Folder { get; } = Directory.CreateTempSubdirectory("gftc tést ").FullName;

    public IEnumerable<string> Files =>
        Directory.EnumerateFiles(Folder, "*", SearchOption.AllDirectories).Select(file => Path.GetRelativePath(Folder, file).Replace('\\', '/')).Order(StringComparer.Ordinal);

    public string this[string name] => Path.Join(Folder, name);

    public Workspace With(string name, string text)
    {
        File.WriteAllText(this[name], text);
        return this;
    }

    public (int Status, string Output, string Error) Gftc(params string[] args)
    {
        using StringWriter output = new(), error = new();
        int status = CommandLine.Run([.. args.Select(arg => arg.Replace("~", Folder, StringComparison.Ordinal))], new Terminal(output, error));
        return (status, output.ToString(), error.ToString().Replace(Folder, "~", StringComparison.Ordinal));
    }

    public void Dispose() => Directory.Delete(Folder, recursive: true);
}
