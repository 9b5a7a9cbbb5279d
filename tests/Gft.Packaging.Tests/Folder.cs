namespace Gft.Packaging.Tests;

/// <summary>A folder in which a user writes files and types commands.</summary>
public sealed class Folder(string path, IReadOnlyDictionary<string, string?> environment)
{
    public string Path { get; } = Directory.CreateDirectory(path).FullName;

    public string this[string name] => System.IO.Path.Join(Path, name);

    public Folder Child(string name) => new(this[name], environment);

    public Folder With(string name, string text)
    {
        Directory.CreateDirectory(System.IO.Path.GetDirectoryName(this[name])!);
        File.WriteAllText(this[name], text);
        return this;
    }

    public Folder WithCopiesFrom(string folder)
    {
        foreach (string file in Directory.GetFiles(folder))
        {
            File.Copy(file, this[System.IO.Path.GetFileName(file)]);
        }

        return this;
    }

    public Folder Replacing(string name, string text, string replacement)
    {
        string content = File.ReadAllText(this[name]);
        Assert.Contains(text, content, StringComparison.Ordinal);
        return With(name, content.Replace(text, replacement, StringComparison.Ordinal));
    }

    public Outcome Run(string program, params string[] args) => Outcome.Of(program, args, Path, environment);

    public System.Diagnostics.Process Start(string program, params string[] args) => Outcome.Start(program, args, Path, environment);

    public Outcome Dotnet(params string[] args) => Run("dotnet", args);
}
