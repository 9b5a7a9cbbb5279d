using System.Text.RegularExpressions;
using Gft.Campaigns.Differential.Generation;
using Gft.Compiler;
using Gft.Compiler.Diagnostics;
using Gft.Compiler.Gftil;
using Gft.Compiler.Interpreter;
using Gft.Compiler.Text;

namespace Gft.Campaigns.Differential;

/// <summary>What the two engines of GFT made of a case.</summary>
public sealed record GftResults(Result Il, Result Interpreter);

/// <summary>Compiles a batch of cases with gftc, and runs it as IL and in the interpreter.</summary>
internal sealed class GftSide(Func<Func<int>, Ending> capture, string libraryPath)
{
    private static readonly Regex LeadingConstant = new("^const .*?;", RegexOptions.Compiled);

    public Dictionary<int, GftResults> Run(IReadOnlyList<Case> cases)
    {
        try
        {
            return RunTogether(cases);
        }
        catch (Exception crash) when (cases.Count == 1)
        {
            Result result = new($"crashes: {crash.GetBaseException().Message.ReplaceLineEndings(" ")}");
            return new() { [cases[0].Seed] = new GftResults(result, result) };
        }
        catch (Exception) when (cases.Count > 1)
        {
            // Halving finds the case that is to blame, and saves the others.
            return cases.Chunk((cases.Count + 1) / 2).SelectMany(Run).ToDictionary();
        }
    }

    // After the first, each line is one case.
    private static string Source(List<Case> cases) => $"""
        {Batch.Usings} {StructCases.GftBox}
        {string.Join('\n', cases.Select(Function))}
        {Batch.Calls(cases)}
        """;

    // GFT declares constants outside functions.
    private static string Function(Case item)
    {
        string constant = LeadingConstant.Match(item.Gft).Value;
        return $"{constant} void case{item.Seed}() {{ {item.Gft[constant.Length..]} }}";
    }

    private Dictionary<int, GftResults> RunTogether(IReadOnlyList<Case> cases)
    {
        Dictionary<int, GftResults> results = [];
        CompilationOptions options = new() { References = [libraryPath] };
        while (true)
        {
            List<Case> left = [.. cases.Where(item => !results.ContainsKey(item.Seed))];
            Compilation compilation = Compilation.Create([new SourceText("cases.gft", Source(left))], options);
            if (!compilation.HasErrors)
            {
                return results.Concat(Execute(compilation, left)).ToDictionary();
            }

            foreach (Diagnostic error in compilation.Diagnostics.Where(item => item.Severity == Severity.Error))
            {
                Result refusal = new($"{error.Id}: {error.Message}", IsRefusal: true);
                results.TryAdd(left[error.Span.Position.Line - 2].Seed, new GftResults(refusal, refusal));
            }
        }
    }

    private Dictionary<int, GftResults> Execute(Compilation compilation, List<Case> cases)
    {
        GftilProgram program = compilation.Program!;
        if (GftilChecker.Check(program) is [var fault, ..])
        {
            throw new InvalidOperationException($"The GFTIL checker refuses it: {fault}");
        }

        Func<string[], int> main = Batch.Load(compilation.Emit("cases").Assembly, File.ReadAllBytes(libraryPath))
            .EntryPoint!.CreateDelegate<Func<string[], int>>();
        Dictionary<int, Result> compiled = Batch.Results(capture(() => main([])));
        Dictionary<int, Result> interpreted = Batch.Results(capture(() => new Machine(program, new MachineOptions()).Run([])));
        return cases.ToDictionary(item => item.Seed, item => new GftResults(compiled[item.Seed], interpreted[item.Seed]));
    }
}
