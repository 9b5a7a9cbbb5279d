using System.Diagnostics;
using System.Runtime.InteropServices;
using static Gft.Benchmarks.Report;

namespace Gft.Benchmarks;

/// <summary>How long the installed compiler takes, as whole cold processes.</summary>
internal sealed class CompileTimeBenchmarks(string gftc, int rounds, DirectoryInfo scratch)
{
    private static string DotNetRoot => Path.GetFullPath(Path.Combine(RuntimeEnvironment.GetRuntimeDirectory(), "../../.."));

    public void BesideCsc()
    {
        Table("Compiling, cold", "Lines", "csc, ms", "gftc, ms", "gftc / csc");
        string csc = Path.Combine(Newest("sdk"), "Roslyn", "bincore", "csc.dll");
        string references = Directory.GetDirectories(Path.Combine(Newest("packs/Microsoft.NETCore.App.Ref"), "ref"))[0];
        foreach (int lines in new[] { 20, 10_000 })
        {
            // csc gets only the two references that it needs, rather than the 160 that a project gives it.
            string[] theirs =
            [
                "dotnet", csc, "-nologo", "-noconfig", "-optimize", "-debug:portable", $"-out:{PathOf("twin.dll")}",
                $"-r:{Path.Combine(references, "System.Runtime.dll")}", $"-r:{Path.Combine(references, "System.Console.dll")}",
                Write("twin.cs", GeneratedSources.ClassesInCSharp(lines)),
            ];
            Cost[] costs = Measure(theirs, Compile("program.gft", GeneratedSources.Classes(lines)));
            Row(Whole(lines), Whole(costs[0].Milliseconds), Whole(costs[1].Milliseconds), Ratio(costs[1].Milliseconds / costs[0].Milliseconds));
        }
    }

    public void Beside(string other)
    {
        Table("Compiling beside another build", "Program", "Other, ms", "This, ms", "This / other");
        (string Name, string Source)[] programs =
        [
            ("20 lines", GeneratedSources.Classes(20)),
            ("10,000 lines of small classes", GeneratedSources.Classes(10_000)),
            ("10,000 lines in one method", GeneratedSources.OneMethod(10_000)),
            ("10,000 lines with 1,000 states", GeneratedSources.OneHierarchy(10_000)),
        ];
        foreach ((string name, string source) in programs)
        {
            string[] command = Compile("program.gft", source);
            Cost[] costs = Measure([other, .. command[1..]], command);
            (double theirs, double ours) = (costs[0].Milliseconds, costs[1].Milliseconds);
            Row(name, Whole(theirs), Whole(ours), Ratio(ours / theirs));
        }
    }

    public void Scaling()
    {
        Table("Compiling ten times as much", "Shape", "10,000 lines, ms", "100,000 lines, ms", "Time", "10,000 lines, MB", "100,000 lines, MB", "Memory");
        (string Name, Func<int, string> Source)[] shapes =
            [("many small classes", GeneratedSources.Classes), ("one long method", GeneratedSources.OneMethod), ("1,000 states in one hierarchy", GeneratedSources.OneHierarchy)];
        foreach ((string name, Func<int, string> source) in shapes)
        {
            Cost[] costs = Measure(Compile("small.gft", source(10_000)), Compile("large.gft", source(100_000)));
            (Cost small, Cost large) = (costs[0], costs[1]);
            Row(
                name, Whole(small.Milliseconds), Whole(large.Milliseconds), Ratio(large.Milliseconds / small.Milliseconds),
                Whole(small.Megabytes), Whole(large.Megabytes), Ratio(large.Megabytes / small.Megabytes));
        }

        ScalingOfProofs();
    }

    /// <summary>Runs a command to its end, which must be a success.</summary>
    public static Cost Run(params string[] command)
    {
        long start = Stopwatch.GetTimestamp();
        using Process process = Process.Start(new ProcessStartInfo(command[0], command[1..]) { RedirectStandardOutput = true })
            ?? throw new InvalidOperationException($"{command[0]} did not start.");
        Task<string> output = process.StandardOutput.ReadToEndAsync();
        long peak = 0;
        while (!process.WaitForExit(20))
        {
            peak = Math.Max(peak, PeakMemory(process));
        }

        return process.ExitCode == 0
            ? new Cost(Stopwatch.GetElapsedTime(start).TotalMilliseconds, peak / (double)(1 << 20))
            : throw new InvalidOperationException($"`{string.Join(' ', command)}` failed:\n{output.Result}");
    }

    private static long PeakMemory(Process process)
    {
        try
        {
            process.Refresh();
            return process.PeakWorkingSet64;
        }
        catch (InvalidOperationException)
        {
            // It has just ended.
            return 0;
        }
    }

    private static string Newest(string folder) =>
        Directory.GetDirectories(Path.Combine(DotNetRoot, folder)).MaxBy(path => Version.Parse(Path.GetFileName(path).Split('-')[0])) ?? throw new DirectoryNotFoundException(folder);

    private void ScalingOfProofs()
    {
        Table("Proving twice as much", "Shape", "n = 1,000, ms", "n = 2,000, ms", "Time");
        foreach ((string name, Func<int, string> source) in ProofSources.All)
        {
            Cost[] costs = Measure([.. Compile("small.gft", source(1000)), "--strict"], [.. Compile("large.gft", source(2000)), "--strict"]);
            (double small, double large) = (costs[0].Milliseconds, costs[1].Milliseconds);
            Row(name, Whole(small), Whole(large), Ratio(large / small));
        }
    }

    private Cost[] Measure(params string[][] commands)
    {
        List<Cost[]> all = [.. Enumerable.Range(0, rounds).Select(_ => commands.Select(Run).ToArray())];
        return [.. commands.Select((_, i) => new Cost(Race.Median(all.Select(round => round[i].Milliseconds)), all.Max(round => round[i].Megabytes)))];
    }

    private string[] Compile(string file, string source) => [gftc, "compile", Write(file, source), "-o", PathOf("program.dll")];

    private string PathOf(string file) => Path.Combine(scratch.FullName, file);

    private string Write(string file, string text)
    {
        File.WriteAllText(PathOf(file), text);
        return PathOf(file);
    }

    internal sealed record Cost(double Milliseconds, double Megabytes);
}
