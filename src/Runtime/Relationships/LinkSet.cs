namespace Gft.Runtime.Relationships;

internal enum LinkPart
{
    Source,
    Target,
    Instance,
}

/// <summary>What an object was related to at one moment. Making one takes constant time, and later changes do not show in it.</summary>
internal sealed class LinkSet(LinkList list, LinkPart part) : Set
{
    private readonly Link[] _items = list.Items;
    private readonly int _length = list.Length;
    private readonly long _time = Links.Now;
    private BuiltSet? _built;

    public override int Count { get; } = list.Count;

    private bool IsCurrent => list.Items == _items && list.Length == _length && list.Count == Count;

    public static Set Of(LinkList? list, LinkPart part) => list is { Count: > 0 } ? new LinkSet(list, part) : Empty;

    public override bool Contains(object? element) => element is not null && CanHold(element) && part switch
    {
        LinkPart.Target when IsCurrent => list.LinkTo(element) is not null,
        LinkPart.Source when IsCurrent => Links.Find(list.Relationship, element, list.Owner) is not null,
        _ => Built().Contains(element),
    };

    public override SetCursor Walk() => new(_items, _length, _time, part);

    private protected override BuiltSet Built() => _built ??= this.Aggregate(BuiltSet.Nothing, (set, element) => set.Add(element));
}

/// <summary>One walk over a set.</summary>
public sealed class SetCursor
{
    private readonly IEnumerator<object>? _elements;
    private readonly Link[] _links = [];
    private readonly int _length;
    private readonly long _time;
    private readonly LinkPart _part;
    private int _next;

    internal SetCursor(IEnumerator<object> elements) => _elements = elements;

    internal SetCursor(Link[] links, int length, long time, LinkPart part) => (_links, _length, _time, _part) = (links, length, time, part);

    /// <summary>Null after the last element.</summary>
    public object? Next()
    {
        while (_next < _length)
        {
            Link link = _links[_next++];
            if (link.RemovedAt > _time)
            {
                return _part == LinkPart.Target ? link.Target : _part == LinkPart.Source ? link.Source : link.Instance;
            }
        }

        return _elements?.MoveNext() == true ? _elements.Current : null;
    }
}
