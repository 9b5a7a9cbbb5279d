using System.CommandLine;
using System.Runtime.InteropServices;
using Gft.Benchmarks;

Argument<string[]> chosen = new("sections") { Description = "What to measure; everything if none is given." };
chosen.AcceptOnlyFromAmong([.. Section.All.Select(section => section.Name)]);
string slow = string.Join(", ", Section.All.Where(section => section.IsSlow).Select(section => section.Name));
Option<bool> quick = new("--quick") { Description = $"Fewer rounds, and so rougher figures. Unless they are named, leaves out: {slow}." };
Option<string> gftc = new("--gftc") { Description = "An installed gftc. Without it, one is packed and installed into a temporary folder." };
Option<string> against = new("--against") { Description = "Another installed gftc, beside which `compile` also measures this one." };
Option<string> plot = new("--plot") { Description = "Where to write the plot of the mixes, as SVG." };
RootCommand command = new("Measures gftc and its programs beside C#, and prints Markdown tables.") { chosen, quick, gftc, against, plot };
command.SetAction(parsed =>
{
    bool isQuick = parsed.GetValue(quick);
    IEnumerable<Section> sections = parsed.GetValue(chosen) is [_, ..] names
        ? names.Select(name => Section.All.Single(section => section.Name == name))
        : Section.All.Where(section => !(isQuick && section.IsSlow));
    Console.WriteLine($"{RuntimeInformation.FrameworkDescription}, {RuntimeInformation.OSDescription}, {RuntimeInformation.ProcessArchitecture}, {Environment.ProcessorCount} cores");
    using Bench bench = new(isQuick, parsed.GetValue(gftc), parsed.GetValue(plot)) { Other = parsed.GetValue(against) };
    foreach (Section section in sections)
    {
        section.Measure(bench);
    }
});
return command.Parse(args).Invoke();
