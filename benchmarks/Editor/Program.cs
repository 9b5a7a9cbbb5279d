using Gft.Benchmarks.Editor;

Console.WriteLine($"A file of {WarmEdit.Lines} lines, after {WarmEdit.WarmUps} rounds to warm up; {WarmEdit.Rounds} rounds each.");
foreach (EditTime time in await WarmEdit.MeasureAsync(Path.Join(AppContext.BaseDirectory, "gftc.dll")))
{
    Console.WriteLine($"{time.Name,-34} median {time.Median,6:F1} ms   95th percentile {time.Slow,6:F1} ms   server CPU {time.Cpu,6:F1} ms");
}
