using Gft.Compiler.Text;

namespace Gft.Compiler.Semantics;

/// <summary>Finds the names that stand for one symbol. Methods that override one another, or that one call can run, count as one.</summary>
/// <param name="symbolAt">What the word at a place stands for.</param>
internal sealed class ReferenceFinder(IEnumerable<SourceText> sources, Func<Span, SymbolInfo?> symbolAt)
{
    public List<Span> Find(SymbolUse wanted)
    {
        List<(Span Word, IReadOnlyList<Span> Declarations)> words =
            [.. sources.SelectMany(source => Words(source, wanted.Span.Text)).Select(word => (word, symbolAt(word)?.Declarations ?? []))];
        HashSet<Span> family = [.. wanted.Symbol.Declarations];
        int known;
        do
        {
            known = family.Count;
            family.UnionWith([.. words.Where(each => family.Overlaps(each.Declarations)).SelectMany(each => each.Declarations)]);
        }
        while (family.Count > known);

        return [.. words.Where(each => family.Overlaps(each.Declarations)).Select(each => each.Word)];
    }

    private static IEnumerable<Span> Words(SourceText source, string name)
    {
        int Next(int from) => source.Text.IndexOf(name, from, StringComparison.Ordinal);
        for (int start = Next(0); start >= 0; start = Next(start + name.Length))
        {
            Span word = new(source, start, start + name.Length);
            if (CompletionProbe.WordAt(source, start) == word)
            {
                yield return word;
            }
        }
    }
}
