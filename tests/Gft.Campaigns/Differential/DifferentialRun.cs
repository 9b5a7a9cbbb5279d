using Gft.Compiler.Text;

namespace Gft.Campaigns.Differential;

/// <summary>Runs cases in both languages, many to a program so that a case costs little.</summary>
/// <param name="capture">Runs a program with the console redirected.</param>
public sealed class DifferentialRun(Func<Func<int>, Ending> capture)
{
    private const int CasesInBatch = 500;

    private readonly CSharpSide _csharp = new(capture);

    public IEnumerable<Comparison> Compare(IEnumerable<Case> cases) =>
        cases.Chunk(CasesInBatch).SelectMany(batch => LargeStack.Run(() => CompareBatch(batch)));

    private List<Comparison> CompareBatch(Case[] cases)
    {
        byte[] library = CSharpSide.BuildLibrary(cases);
        Dictionary<int, Result> expected = _csharp.Run(cases, library);
        Dictionary<int, GftResults> actual = RunGft(cases, library);
        List<Comparison> all = [.. cases.Select(item => new Comparison(item, expected[item.Seed], actual[item.Seed]))];
        foreach (DocumentedLimit limit in DocumentedLimits.All)
        {
            HashSet<Comparison> explained = [.. ExplainedBy(limit, all, library)];
            all = [.. all.Select(item => explained.Contains(item) ? item with { Limit = limit } : item)];
        }

        return all;
    }

    private IEnumerable<Comparison> ExplainedBy(DocumentedLimit limit, List<Comparison> all, byte[] library)
    {
        List<Comparison> matching = [.. all.Where(item => item.IsFinding && limit.Matches(item))];
        if (limit.Restate is null || matching.Count == 0)
        {
            return matching;
        }

        List<Case> restated = [.. matching.Select(item => item.Case with { CSharp = limit.Restate(item.Case.CSharp) })];
        Dictionary<int, Result> results = _csharp.Run(restated, library);
        return matching.Where(item => item.AgreesWith(results[item.Case.Seed]));
    }

    private Dictionary<int, GftResults> RunGft(Case[] cases, byte[] library)
    {
        DirectoryInfo folder = Directory.CreateTempSubdirectory("gft-differential-");
        try
        {
            string path = Path.Join(folder.FullName, $"{CSharpSide.LibraryName}.dll");
            File.WriteAllBytes(path, library);
            return new GftSide(capture, path).Run(cases);
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }
}
