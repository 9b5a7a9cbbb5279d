using System.CommandLine;
using System.Runtime.InteropServices;
using Gft.Benchmarks;

string[] known = ["protocols", "ordinary", "untyped", "mixes", "memory", "links", "compile", "scaling", "editor"];
string[] slow = ["links", "scaling", "editor"];
Argument<string[]> sections = new("sections") { Description = "What to measure; everything if none is given." };
sections.AcceptOnlyFromAmong(known);
Option<bool> quick = new("--quick") { Description = $"Fewer rounds, and so rougher figures. Unless they are named, leaves out: {string.Join(", ", slow)}." };
Option<string> gftc = new("--gftc") { Description = "An installed gftc. Without it, one is packed and installed into a temporary folder." };
Option<string> plot = new("--plot") { Description = "Where to write the plot of the mixes, as SVG." };
RootCommand command = new("Measures gftc and its programs beside C#, and prints Markdown tables.") { sections, quick, gftc, plot };
command.SetAction(parsed =>
{
    bool isQuick = parsed.GetValue(quick);
    RunTimeBenchmarks running = new(isQuick ? new Race(5, TimeSpan.FromSeconds(0.6)) : new Race(25, TimeSpan.FromSeconds(5)));
    DirectoryInfo scratch = Directory.CreateTempSubdirectory("gftc-benchmarks-");
    Lazy<string> tool = new(() => parsed.GetValue(gftc) ?? Installation.Into(scratch));
    CompileTimeBenchmarks Compiling() => new(tool.Value, isQuick ? 1 : 7, scratch);
    Action[] actions =
    [
        running.Protocols, running.Ordinary, running.Untyped, () => running.Mixes(parsed.GetValue(plot)), RunTimeBenchmarks.Memory, running.Links,
        () => Compiling().BesideCsc(), () => Compiling().Scaling(), () => WarmEdit.Measure(tool.Value),
    ];
    Console.WriteLine($"{RuntimeInformation.FrameworkDescription}, {RuntimeInformation.OSDescription}, {RuntimeInformation.ProcessArchitecture}, {Environment.ProcessorCount} cores");
    try
    {
        foreach (string section in parsed.GetValue(sections) is [_, ..] chosen ? chosen : known.Except(isQuick ? slow : []))
        {
            actions[Array.IndexOf(known, section)]();
        }
    }
    finally
    {
        scratch.Delete(recursive: true);
    }
});
return command.Parse(args).Invoke();
