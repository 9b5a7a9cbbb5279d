using System.Globalization;

namespace Gft.Compiler.Interop;

/// <summary>The release of .NET that a program is compiled for. The program also runs on every later one.</summary>
public sealed record TargetFramework
{
    private const string Prefix = "net";
    private const string Suffix = ".0";

    private TargetFramework(int release) => Release = release;

    /// <summary>The oldest that Gft.Runtime runs on, whichever release the compiler itself runs on.</summary>
    public static TargetFramework Default { get; } = new(10);

    /// <summary>The release that this process runs on.</summary>
    public static TargetFramework Running => new(Environment.Version.Major);

    /// <summary>For a program that is written nowhere: the default if it is installed, and otherwise <see cref="Running"/>.</summary>
    public static TargetFramework OnThisMachine => Default.IsInstalled ? Default : Running;

    /// <summary>The major version: 10 for <c>net10.0</c>.</summary>
    public int Release { get; }

    /// <summary>The folder of its reference assemblies. With none, they are looked for in the .NET installation.</summary>
    public string? Directory { get; init; }

    public string Name => string.Create(CultureInfo.InvariantCulture, $"{Prefix}{Release}{Suffix}");

    public bool IsInstalled => Release == Environment.Version.Major || FrameworkLocator.OfProcess.Find(this) is not null;

    /// <summary>The version of .NET's own assemblies.</summary>
    internal Version AssemblyVersion => new(Release, 0, 0, 0);

    /// <summary>Reads <c>net10.0</c> or a later name, and ignores a platform such as <c>-windows</c>. Null for any other text.</summary>
    public static TargetFramework? Parse(string name)
    {
        string plain = name.Split('-')[0];
        bool hasForm = plain.StartsWith(Prefix, StringComparison.OrdinalIgnoreCase) && plain.EndsWith(Suffix, StringComparison.Ordinal);
        if (!hasForm || !byte.TryParse(plain[Prefix.Length..^Suffix.Length], NumberStyles.None, CultureInfo.InvariantCulture, out byte release))
        {
            return null;
        }

        return release >= Default.Release ? new TargetFramework(release) : null;
    }
}
