namespace Gft.Compiler.Types;

/// <summary>One end of a relationship.</summary>
/// <param name="IsOne">A new link replaces the one that the object at the other end has.</param>
/// <param name="Bound">The most objects at this end that one at the other end can be linked to; checked when the program runs.</param>
public sealed record RelationshipEnd(ClassSymbol Class, bool IsOne, int? Bound)
{
    /// <summary>What <c>add</c> takes: a link holds <c>pure C</c> on a state.</summary>
    public GftType Type => Class.Kind == ClassKind.State ? new ObjectType(Access.Pure, Class, Class) : new FixedType(Class);

    /// <summary>What <c>from</c>, <c>to</c> and the elements of a set are, since they hold no permission.</summary>
    public GftType Seen => SetType.Seen(Class);

    public string Multiplicity => IsOne ? "one" : Bound?.ToString(System.Globalization.CultureInfo.InvariantCulture) ?? "many";

    /// <summary>The hidden field of a link in which it holds its permission on a state.</summary>
    public FieldSymbol? Pin { get; init; }
}

/// <summary>
/// A relationship. Its instances are objects of a fixed class, and inherit by delegation: the fields that the relationship
/// declares live in a record of their own, to which the instances of all its sub-relationships between the same two objects refer.
/// </summary>
/// <param name="Node">The hidden field that refers to the run time's link.</param>
public sealed record RelationshipSymbol(ClassSymbol Class, RelationshipSymbol? Parent, RelationshipEnd From, RelationshipEnd To, FieldSymbol Node)
{
    /// <summary>The hidden field that refers to the record; null if the relationship declares no fields.</summary>
    public FieldSymbol? Record { get; init; }

    /// <summary>The class of the record.</summary>
    public ClassSymbol? RecordClass => (Record?.Type as FixedType)?.Class;

    /// <summary>The topmost relationship first, and this one last.</summary>
    public IEnumerable<RelationshipSymbol> Chain =>
        Enumerable.Range(0, Class.Depth + 1).Select(depth => Class.Ancestor(depth).Relationship).OfType<RelationshipSymbol>();

    /// <summary>The relationship, this one or one above it, that declares the field.</summary>
    public RelationshipSymbol? Declaring(string field) => Chain.FirstOrDefault(level => level.RecordClass?.FindField(field) is not null);

    public bool Equals(RelationshipSymbol? other) => ReferenceEquals(this, other);

    public override int GetHashCode() => Class.GetHashCode();

    public override string ToString() => Class.Name;
}

/// <summary><c>set&lt;T&gt;</c>, which is covariant. The type of <c>empty</c> has no <paramref name="Element"/>.</summary>
/// <param name="Erased">The one .NET class of all sets.</param>
public sealed record SetType(ClassSymbol? Element, ClrType Erased) : ClrType
{
    public override bool IsValueType => false;

    public override string ShortSpelling => Element is null ? "empty" : $"set<{Element}>";

    /// <summary>The type at which a set gives out its elements.</summary>
    public static GftType Seen(ClassSymbol? element) => element is null or { Kind: ClassKind.State } ? Dyn : new FixedType(element);

    public static bool Holds(ClassSymbol element, ClassSymbol other) => other.IsSubclassOf(element) || new FixedType(element).Accepts(new FixedType(other));

    public override bool Accepts(GftType other) => other is SetType { Element: var inner } && (inner is null || (Element is not null && Holds(Element, inner)));
}
