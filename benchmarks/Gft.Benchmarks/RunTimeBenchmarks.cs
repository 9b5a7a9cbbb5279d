using System.Globalization;
using System.Numerics;
using Gft.Benchmarks.Twins;
using static Gft.Benchmarks.Report;

namespace Gft.Benchmarks;

/// <summary>How fast compiled programs run, and how much memory they take.</summary>
internal sealed class RunTimeBenchmarks(Race race)
{
    private const int Million = 1_000_000;

    public void Protocols()
    {
        Table("Protocols", "Program", "C# flag, ms", "GFT, ms", "GFT / flag", "State pattern / flag", "Tracked / GFT", "Bytes allocated, GFT", "Bytes allocated, flag");
        List<(double Typed, double Pattern, double Tracked)> ratios = [];
        foreach (Protocol protocol in Workloads.Protocols)
        {
            GftProgram program = GftProgram.Named(protocol.Name);
            (Runner flag, Runner typed) = (Twin(program, protocol.Flag), Runner.Of(program));
            double[] times = race.Run(flag, typed, Twin(program, protocol.Pattern), Runner.Of(program.Tracked));
            ratios.Add((times[1] / times[0], times[2] / times[0], times[3] / times[1]));
            Row(
                protocol.Name, Number(times[0]), Number(times[1]), Ratio(ratios[^1].Typed), Ratio(ratios[^1].Pattern), Ratio(ratios[^1].Tracked),
                Whole(typed.AllocatedBytes()), Whole(flag.AllocatedBytes()));
        }

        Row("geometric mean", "", "", Mean(ratios.Select(each => each.Typed)), Mean(ratios.Select(each => each.Pattern)), Mean(ratios.Select(each => each.Tracked)), "", "");
    }

    public void Ordinary() => Compare(
        "Ordinary code", "C#", "GFT", Workloads.Ordinary.Select(each => (GftProgram.Named(each.Name), each.Name, each.Twin)));

    public void Untyped() => Compare(
        "Every annotation `Dyn`", "C# `dynamic`", "`Dyn`", Workloads.Protocols.Select(each => (new Annotations(GftProgram.Named(each.Name)).AllDyn, each.Name, each.Dynamic)));

    public void Mixes(string? plot)
    {
        Table("Mixes of typed and `Dyn`", "Program", "Mixes", "All `Dyn`, ms", "Slowest other mix", "Median mix", "All typed");
        List<MixSeries> series = [];
        foreach (string name in Workloads.Mixed)
        {
            Annotations annotations = new(GftProgram.Named(name));
            double[] times = race.Run([.. Enumerable.Range(0, 1 << annotations.Parts).Select(typed => Runner.Of(annotations.Typed(typed)))]);
            double[] ratios = [.. times.Select(time => time / times[0])];
            Row(name, $"{times.Length}", Number(times[0]), Ratio(ratios.Skip(1).Max()), Ratio(Race.Median(ratios)), Ratio(ratios[^1]));
            series.Add(new MixSeries(name, [.. ratios.Select((ratio, typed) => (BitOperations.PopCount((uint)typed), ratio))]));
        }

        if (plot is not null)
        {
            MixPlot.Draw(series).Save(plot);
        }
    }

    public static void Memory()
    {
        GftProgram program = GftProgram.Named("million");
        double BytesEach(Runner runner)
        {
            runner.Milliseconds();
            return ((double)runner.AllocatedBytes() / Million) - IntPtr.Size;
        }

        Table("Memory of a million objects", "Bytes for each object", "C# flag", "GFT", "GFT, tracked");
        Row("connection", Whole(BytesEach(Twin(program, FlagConnections.RunMillion))), Whole(BytesEach(Runner.Of(program))), Whole(BytesEach(Runner.Of(program.Tracked))));
    }

    public void Links()
    {
        Table("A million links added, walked and removed", "Shape", "C# dictionaries, ms", "GFT, ms", "GFT / C#", "GFT, 4× the links", "C#, 4× the links");
        Race heavy = race with { Rounds = Math.Max(1, race.Rounds / 5), WarmUpBudget = race.WarmUpBudget / 5, CollectsFirst = true };
        GftProgram program = GftProgram.Named("links");
        foreach ((string shape, int students, int each) in new[] { ("100,000 students, 10 courses each", Million / 10, 10), ("one student", 1, Million) })
        {
            Runner[] Pair(int sources, int targets)
            {
                long expected = DictionaryLinks.Run(sources, targets);
                string[] arguments = [sources.ToString(CultureInfo.InvariantCulture), targets.ToString(CultureInfo.InvariantCulture)];
                return [new Runner("the twin", () => DictionaryLinks.Run(sources, targets), expected), new Runner(program.Name, program.Load(arguments), expected)];
            }

            double[] times = heavy.Run([.. Pair(students, each), .. students == 1 ? Pair(1, each / 4) : Pair(students / 4, each)]);
            Row(shape, Number(times[0]), Number(times[1]), Ratio(times[1] / times[0]), Ratio(times[1] / times[3]), Ratio(times[0] / times[2]));
        }
    }

    private static Runner Twin(GftProgram program, Func<long> twin) => new($"the twin of {program.Name}", twin, program.Expected);

    private static string Mean(IEnumerable<double> ratios) => Ratio(Race.GeometricMean(ratios));

    private void Compare(string title, string theirs, string ours, IEnumerable<(GftProgram Program, string Name, Func<long> Twin)> pairs)
    {
        Table(title, "Program", $"{theirs}, ms", $"{ours}, ms", $"{ours} / {theirs}");
        List<double> ratios = [];
        foreach ((GftProgram program, string name, Func<long> twin) in pairs)
        {
            double[] times = race.Run(Twin(program, twin), Runner.Of(program));
            ratios.Add(times[1] / times[0]);
            Row(name, Number(times[0]), Number(times[1]), Ratio(ratios[^1]));
        }

        Row("geometric mean", "", "", Mean(ratios));
    }
}
