using Gft.Campaigns.RandomPrograms;

namespace Gft.Campaigns.Builds;

/// <summary>
/// Counts a finding as known if it goes away when the statements of some kinds are deleted. The rest of the program
/// is still judged, so a known difference does not hide another.
/// </summary>
/// <param name="kinds">Kinds of statement, as <see cref="Node.Construct"/> names them.</param>
public sealed class KnownDifferences(IJudge judge, IReadOnlyList<string> kinds) : IJudge
{
    private string? _cause;

    public string Describe(Accepted accepted) =>
        _cause is null ? judge.Describe(accepted) : $"differ-by-{_cause.Replace(' ', '-')}";

    public Finding? Examine(RandomProgram program, out Accepted? accepted)
    {
        _cause = null;
        Finding? finding = judge.Examine(program, out accepted);
        string[] present = [.. kinds.Where(kind => program.Root.Descendants.Any(node => node.Construct == kind))];
        if (finding is null || present.Length == 0)
        {
            return finding;
        }

        foreach (string kind in present)
        {
            if (judge.Examine(Without(program, [kind]), out accepted) is null && accepted is not null)
            {
                _cause = kind;
                return null;
            }
        }

        _cause = "several";
        return judge.Examine(Without(program, present), out accepted);
    }

    private static RandomProgram Without(RandomProgram program, string[] deleted)
    {
        HashSet<Node> statements = [.. program.Root.Descendants.Where(node => deleted.Contains(node.Construct))];
        return program with { Root = program.Root.Without(statements) };
    }
}
