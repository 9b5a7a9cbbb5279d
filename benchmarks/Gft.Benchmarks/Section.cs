namespace Gft.Benchmarks;

/// <summary>One table of the report, under the name that the command line has for it.</summary>
internal sealed record Section(string Name, Action<Bench> Measure, bool IsSlow = false)
{
    public static IReadOnlyList<Section> All { get; } =
    [
        new("protocols", bench => bench.Running.Protocols()),
        new("ordinary", bench => bench.Running.Ordinary()),
        new("untyped", bench => bench.Running.Untyped()),
        new("mixes", bench => bench.Running.Mixes(bench.PlotPath)),
        new("memory", _ => RunTimeBenchmarks.Memory()),
        new("links", bench => bench.Running.Links(), IsSlow: true),
        new("compile", bench => bench.MeasureCompiling()),
        new("scaling", bench => bench.Compiling.Scaling(), IsSlow: true),
        new("editor", bench => WarmEdit.Measure(bench.Gftc), IsSlow: true),
    ];
}

/// <summary>What the sections share. gftc is installed only when one of them needs it.</summary>
internal sealed class Bench(bool isQuick, string? gftc, string? plotPath) : IDisposable
{
    private readonly DirectoryInfo _scratch = Directory.CreateTempSubdirectory("gftc-benchmarks-");

    public RunTimeBenchmarks Running { get; } = new(isQuick ? new Race(5, TimeSpan.FromSeconds(0.6)) : new Race(25, TimeSpan.FromSeconds(5)));

    public CompileTimeBenchmarks Compiling => new(Gftc, isQuick ? 1 : 7, _scratch);

    public string Gftc => gftc ??= Installation.Into(_scratch);

    public string? PlotPath => plotPath;

    /// <summary>Another build of gftc to compare with, if any.</summary>
    public string? Other { get; init; }

    public void MeasureCompiling()
    {
        Compiling.BesideCsc();
        if (Other is not null)
        {
            Compiling.Beside(Other);
        }
    }

    public void Dispose() => _scratch.Delete(recursive: true);
}
