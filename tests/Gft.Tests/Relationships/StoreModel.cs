namespace Gft.Tests.Relationships;

/// <summary>A relationship of the model, with its multiplicities as they are written.</summary>
internal sealed record ModelRelationship(string Name, ModelRelationship? Parent, string FromClass, string ToClass, string From = "many", string To = "many")
{
    public IEnumerable<ModelRelationship> Chain => Parent is null ? [this] : Parent.Chain.Append(this);

    public string Declaration => $"relationship {Name}{(Parent is null ? "" : $" extends {Parent.Name}")} ({From} {FromClass}, {To} {ToClass}) {{ int mark{Name}; }}";
}

/// <summary>The relationship store of the RelJ report, as a plain list of triples in the order in which they were added.</summary>
internal sealed class StoreModel
{
    private readonly List<(ModelRelationship Relationship, int From, int To)> _links = [];

    public IReadOnlyList<(ModelRelationship Relationship, int From, int To)> Links => _links;

    /// <summary>False, with nothing changed, if a numeric bound forbids the link.</summary>
    public bool Add(ModelRelationship relationship, int from, int to)
    {
        List<ModelRelationship> missing = [.. relationship.Chain.Where(level => !_links.Contains((level, from, to)))];
        if (missing.Exists(level => IsFull(level.To, Targets(level, from)) || IsFull(level.From, Sources(level, to))))
        {
            return false;
        }

        foreach (ModelRelationship level in missing)
        {
            foreach ((_, int a, int b) in _links.FindAll(link => link.Relationship == level && ((level.From == "one" && link.To == to) || (level.To == "one" && link.From == from))))
            {
                Remove(level, a, b);
            }

            _links.Add((level, from, to));
        }

        return true;
    }

    public bool Remove(ModelRelationship relationship, int from, int to) =>
        _links.RemoveAll(link => link.Relationship.Chain.Contains(relationship) && link.From == from && link.To == to) > 0;

    public List<int> Targets(ModelRelationship relationship, int from) => [.. _links.Where(link => link.Relationship == relationship && link.From == from).Select(link => link.To)];

    public List<int> Sources(ModelRelationship relationship, int to) => [.. _links.Where(link => link.Relationship == relationship && link.To == to).Select(link => link.From)];

    private static bool IsFull(string multiplicity, List<int> linked) => int.TryParse(multiplicity, out int bound) && linked.Count >= bound;
}
