using Gft.Compiler.Gftil;
using Gft.Compiler.Text;
using Gft.Compiler.Types;
using Model = System.Collections.Immutable.ImmutableSortedDictionary<int, (string Value, bool IsMarked)>;

namespace Gft.Tests.Gftil;

public class VariableMapTests
{
    [Theory]
    [InlineData(1, 8)]
    [InlineData(2, 200)]
    [InlineData(3, 1 << 30)]
    public void Every_version_agrees_with_a_dictionary(int seed, int idLimit)
    {
        Random random = new(seed);
        Variable[] variables = [.. Enumerable.Range(0, 60).Select(_ => random.Next(idLimit)).Distinct().Order().Select(id => new Variable(id, null, GftType.Dyn, Span.BuiltIn))];
        string[] values = ["a", "b", "c"];
        List<(VariableMap<string> Map, Model Model)> versions = [(default, Model.Empty)];
        for (int step = 0; step < 2000; step++)
        {
            (VariableMap<string> map, Model model) = versions[random.Next(Math.Max(0, versions.Count - 3), versions.Count)];
            (Variable variable, string value, bool isMarked) = (variables[random.Next(variables.Length)], values[random.Next(3)], random.Next(2) == 0);
            (map, model) = random.Next(3) == 0
                ? (map.Remove(variable), model.Remove(variable.Id))
                : (map.Set(variable, value, isMarked), model.SetItem(variable.Id, (value, isMarked)));
            (VariableMap<string> otherMap, Model other) = versions[random.Next(versions.Count)];
            versions.Add((map, model));

            Assert.Equal(variables.Select(each => model.GetValueOrDefault(each.Id).Value), variables.Select(each => map[each]));
            Assert.Equal(model.Select(entry => (entry.Key, entry.Value.Value)), map.Entries().Select(entry => (entry.Variable.Id, entry.Value)));
            Assert.Equal(model.Where(entry => entry.Value.IsMarked).Select(entry => entry.Key), map.MarkedEntries().Select(entry => entry.Variable.Id));
            Assert.Equal(variables.Where(each => model.GetValueOrDefault(each.Id).Value != other.GetValueOrDefault(each.Id).Value), map.Differences(otherMap));
        }
    }
}
