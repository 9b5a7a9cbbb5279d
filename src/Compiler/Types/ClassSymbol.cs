using Gft.Compiler.Text;

namespace Gft.Compiler.Types;

public enum ClassKind
{
    /// <summary>A state: its objects can change class, and references to them carry permissions.</summary>
    State,
    Fixed,
    Interface,
}

public enum ClassOrigin
{
    Declared,

    /// <summary>The abstract fixed class that stands for a function type, or a lambda's subclass of it.</summary>
    Function,

    /// <summary>A state in the hierarchy that stands for a <c>once</c> function type.</summary>
    OnceFunction,

    /// <summary>Stands for a type parameter while a generic declaration is checked on its own.</summary>
    TypeParameter,

    /// <summary>The fixed class of a relationship's instances.</summary>
    Relationship,

    /// <summary>The record that has the fields which one relationship declares.</summary>
    RelationshipFields,
}

/// <summary>A class. Each instantiation of a generic class is a class of its own.</summary>
public sealed class ClassSymbol
{
    /// <summary>The one method of the classes that stand for functions.</summary>
    public const string InvokeName = "invoke";

    private readonly ClassSymbol[] _ancestors;
    private readonly List<ClassSymbol> _subclasses = [];
    private readonly List<FieldSymbol> _ownFields = [];
    private readonly List<MethodSymbol> _ownMethods = [];
    private readonly Dictionary<string, MemberSymbol> _members = [];
    private List<ClassSymbol>? _numberedStates;

    /// <summary>Only <c>Object</c>, interfaces and fixed classes can be without a parent.</summary>
    public ClassSymbol(string name, ClassKind kind, ClassSymbol? parent, Span span)
    {
        Name = name;
        Kind = kind;
        Parent = parent;
        Span = span;
        _ancestors = [.. parent?._ancestors ?? [], this];
        parent?._subclasses.Add(this);
        if (kind == ClassKind.State && parent is not null)
        {
            List<ClassSymbol> states = Root._numberedStates ??= [];
            Ordinal = states.Count;
            states.Add(this);
            ForgetConcreteStates();
        }
    }

    /// <summary>What <c>print</c> shows: no namespace, but any type arguments. Not unique.</summary>
    public string Name { get; }

    public string Namespace { get; init; } = "";

    public ClassKind Kind { get; }

    public ClassOrigin Origin { get; init; }

    public ClassSymbol? Parent { get; }

    public Span Span { get; }

    public bool IsAbstract { get; init; }

    public bool IsPrivate { get; init; }

    /// <summary>Whether this very state is declared <c>protected</c>. That guards the states below it too.</summary>
    public bool IsProtected { get; init; }

    /// <summary>Whether this state, or one above it, is <c>transient</c>.</summary>
    public bool IsTransient { get; init; }

    public string? Documentation { get; init; }

    public IReadOnlyList<GftType> TypeArguments { get; init; } = [];

    /// <summary>The interfaces named in the declaration: each a <see cref="FixedType"/> or a <see cref="ClrType"/>.</summary>
    public IReadOnlyList<GftType> Interfaces { get; set; } = [];

    /// <summary>The relationship whose instances are of this class.</summary>
    public RelationshipSymbol? Relationship { get; set; }

    /// <summary>Set on a root if it, or a class below it, is an end of a relationship.</summary>
    public bool IsRelationshipEnd { get; set; }

    /// <summary>Null unless the compilation makes or uses a library.</summary>
    public Provenance? Provenance { get; set; }

    public bool IsObject => Kind == ClassKind.State && Parent is null;

    /// <summary>0 for <c>Object</c>, 1 for a root.</summary>
    public int Depth => _ancestors.Length - 1;

    /// <summary>The ancestor just below <c>Object</c>; of <c>Object</c>, itself.</summary>
    public ClassSymbol Root => _ancestors[Kind == ClassKind.State ? Math.Min(1, Depth) : 0];

    public IReadOnlyList<ClassSymbol> Subclasses => _subclasses;

    public IReadOnlyList<FieldSymbol> OwnFields => _ownFields;

    /// <summary>Generic methods are not listed: each instantiation is a <see cref="MethodSymbol"/> that is only called directly.</summary>
    public IReadOnlyList<MethodSymbol> OwnMethods => _ownMethods;

    /// <summary>Every field, inherited ones first.</summary>
    public IEnumerable<FieldSymbol> Fields => _ancestors.SelectMany(ancestor => ancestor._ownFields);

    /// <summary>The interfaces of this class, of its ancestors and of their GFT interfaces.</summary>
    public IEnumerable<GftType> AllInterfaces
    {
        get
        {
            List<GftType> found = [.. _ancestors.SelectMany(ancestor => ancestor.Interfaces).Distinct()];
            for (int i = 0; i < found.Count; i++)
            {
                if (found[i] is FixedType inner)
                {
                    found.AddRange([.. inner.Class.Interfaces.Except(found)]);
                }
            }

            return found;
        }
    }

    /// <summary>This class and all below it, in pre-order.</summary>
    public IEnumerable<ClassSymbol> Family
    {
        get
        {
            Stack<ClassSymbol> pending = new([this]);
            while (pending.TryPop(out ClassSymbol? next))
            {
                yield return next;
                for (int i = next._subclasses.Count - 1; i >= 0; i--)
                {
                    pending.Push(next._subclasses[i]);
                }
            }
        }
    }

    /// <summary>Tells a state from the others of its hierarchy. It does not change as more are declared.</summary>
    internal int Ordinal { get; }

    /// <summary>Where <see cref="StateSet"/> remembers its answer for this class.</summary>
    internal StateSet? ConcreteStates { get; set; }

    public ClassSymbol Ancestor(int depth) => _ancestors[depth];

    public bool IsSubclassOf(ClassSymbol other) => other.Depth <= Depth && _ancestors[other.Depth] == other;

    public bool IsRelatedTo(ClassSymbol other) => IsSubclassOf(other) || other.IsSubclassOf(this);

    /// <summary>The nearest common ancestor of two classes that have one.</summary>
    public ClassSymbol CommonAncestor(ClassSymbol other)
    {
        int depth = Math.Min(Depth, other.Depth);
        while (depth > 0 && _ancestors[depth] != other._ancestors[depth])
        {
            depth--;
        }

        return _ancestors[depth];
    }

    /// <summary>The nearest field or method of that name, own or inherited.</summary>
    public MemberSymbol? FindMember(string name)
    {
        for (ClassSymbol? at = this; at is not null; at = at.Parent)
        {
            if (at._members.TryGetValue(name, out MemberSymbol? member))
            {
                return member;
            }
        }

        return Kind == ClassKind.State
            ? null
            : AllInterfaces.OfType<FixedType>().Select(type => type.Class._members.GetValueOrDefault(name)).FirstOrDefault(member => member is not null);
    }

    public FieldSymbol? FindField(string name) => FindMember(name) as FieldSymbol;

    public MethodSymbol? FindMethod(string name) => FindMember(name) as MethodSymbol;

    public void Add(MemberSymbol member)
    {
        _members.Add(member.Name, member);
        if (member is FieldSymbol field)
        {
            _ownFields.Add(field);
        }
        else if (member is MethodSymbol method)
        {
            _ownMethods.Add(method);
        }
    }

    /// <summary>Drops a method of a generic or standard class that the program never uses.</summary>
    public void Remove(MethodSymbol method)
    {
        if (_ownMethods.Remove(method))
        {
            _members.Remove(method.Name);
        }
    }

    /// <summary>Takes back a class that was made during a check whose translation is thrown away.</summary>
    public void Withdraw()
    {
        Parent?._subclasses.Remove(this);
        ForgetConcreteStates();
        _ownMethods.ForEach(method => method.Withdraw());
    }

    public override string ToString() => Name;

    /// <summary>The state of this root's hierarchy that has the <see cref="Ordinal"/>.</summary>
    internal ClassSymbol StateAt(int ordinal) => _numberedStates?[ordinal] ?? this;

    private void ForgetConcreteStates() => Array.ForEach(_ancestors, ancestor => ancestor.ConcreteStates = null);
}
