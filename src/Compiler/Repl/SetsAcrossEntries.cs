using Gft.Compiler.Gftil;
using Gft.Compiler.Syntax;
using Gft.Compiler.Typing;

namespace Gft.Compiler.Repl;

/// <summary>Carries sets of states through the entries that the plain rules translate, which know nothing of them.</summary>
internal static class SetsAcrossEntries
{
    /// <summary>Those rules would not keep a set true, so each variable that the code names goes in without its own.</summary>
    public static IEnumerable<LiveVariable> ForPlainRules(IReadOnlyList<LiveVariable> variables, SyntaxNode code)
    {
        HashSet<string> named = [.. code.Descendants().Select(NameIn).OfType<string>()];
        return variables.Select(live => live.Binding is { } binding && named.Contains(live.Name)
            ? live with { Binding = binding with { Known = WithoutSets(binding.Known) } }
            : live);
    }

    /// <summary>The variables as the plain attempt leaves them, with what the precise one knows of their objects.</summary>
    public static List<LiveVariable> Add(IReadOnlyList<LiveVariable> plain, IReadOnlyList<LiveVariable> precise)
    {
        Dictionary<string, LiveVariable> known = precise.ToDictionary(live => live.Name);
        Dictionary<Variable, Variable> renewed = plain.Where(live => known.ContainsKey(live.Name))
            .ToDictionary(live => known[live.Name].Local.Variable, live => live.Local.Variable);

        LiveVariable Enriched(LiveVariable live)
        {
            if (live.Binding is not { Type.ObjectPart: { } own } binding
                || known.GetValueOrDefault(live.Name)?.Binding is not { } better
                || better.Type.ObjectPart?.Permission != own.Permission)
            {
                return live;
            }

            Knowledge knowledge = better.Renamed(renewed).Known.Within(better.States);
            return live with { Binding = binding with { Known = knowledge, StateCause = better.StateCause } };
        }

        return [.. plain.Select(Enriched)];
    }

    private static string? NameIn(SyntaxNode node) => (node as NameExpression)?.Name ?? (node as OutArgument)?.Name.Text;

    // The classes that a result decides are known to the plain rules too.
    private static Knowledge WithoutSets(Knowledge known) => known.Implied.Aggregate(
        Knowledge.None,
        (rest, each) => rest.WithImplication(each.Key, each.Value with { WhenTrue = null, WhenFalse = null }));
}
