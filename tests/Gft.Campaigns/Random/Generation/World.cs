using Gft.Compiler.Text;
using Gft.Compiler.Types;

namespace Gft.Campaigns.RandomPrograms.Generation;

/// <param name="Initialiser">Null if the field is an argument of the constructor.</param>
internal sealed record Field(string Name, GftType Type, string? Initialiser = null);

/// <summary>A function, or a method, whose receiver is then the first parameter.</summary>
internal sealed record Routine(string Name, ClassSymbol? Owner, IReadOnlyList<Parameter> Parameters, GftType Result)
{
    public bool IsStable { get; init; }

    public Outcomes? Outcomes { get; init; }

    /// <summary>It may call a function value. No lambda calls such a routine, which rules out endless recursion.</summary>
    public bool Invokes { get; init; }

    /// <summary>The interface of the fixed classes declares it too.</summary>
    public bool IsInInterface { get; init; }

    public bool IsAbstract { get; init; }

    /// <summary>It calls itself, as often as an extra last argument says.</summary>
    public bool IsRecursive { get; init; }
}

internal sealed record FunctionType(IReadOnlyList<Parameter> Parameters, GftType Result, bool IsOnce) : GftType
{
    public override string ShortSpelling => $"{(IsOnce ? "once " : "")}({string.Join(", ", Parameters.Select(Routines.TypeOf))}) -> {Result.Spelling}";
}

internal sealed record Relationship(ClassSymbol Link, GftType From, GftType To);

/// <summary>What a program has declared so far.</summary>
/// <param name="firstName">The number in its first name. Two worlds in one program must not share a name.</param>
internal sealed class World(Dice dice, Profile profile, int firstName = 1)
{
    private readonly Dictionary<ClassSymbol, List<Field>> _fields = [];
    private int _nextName = firstName;

    public Dice Dice { get; } = dice;

    public Profile Profile { get; } = profile;

    public ClassSymbol Object { get; } = new("Object", ClassKind.State, null, Span.BuiltIn);

    public List<ClassSymbol> States { get; } = [];

    public List<ClassSymbol> Fixed { get; } = [];

    public List<FunctionType> FunctionTypes { get; } = [];

    public List<Relationship> Relationships { get; } = [];

    /// <summary>In the order of declaration. A body calls only earlier ones.</summary>
    public List<Routine> Routines { get; } = [];

    /// <summary>The routines that the top-level statements are sure to call.</summary>
    public List<Routine> Featured { get; } = [];

    /// <summary>The variables and fields that are called as functions.</summary>
    public HashSet<string> Callees { get; } = [];

    public List<Listener> Listeners { get; } = [];

    public Collection? Collection { get; set; }

    /// <summary>What each <c>Dyn</c> field and parameter is meant to hold, so that many dynamic checks pass.</summary>
    public Dictionary<string, GftType> Intended { get; } = [];

    /// <summary>The most <see cref="Body.Work"/> of the routines with each name.</summary>
    public Dictionary<string, int> Work { get; } = [];

    public Dictionary<ClassSymbol, List<Node>> Methods { get; } = [];

    /// <summary>The name of the interface of the fixed classes.</summary>
    public string Interface { get; } = $"Interface{firstName}";

    public List<Node> InterfaceMethods { get; } = [];

    public GftType None => new ObjectType(Access.Pure, Object, Object);

    public static IEnumerable<ClassSymbol> Chain(ClassSymbol lowest) => lowest.Parent is { } parent ? Chain(parent).Append(lowest) : [lowest];

    public string Name(string prefix) => $"{prefix}{_nextName++}";

    public bool Uses(Features feature, int chance) => Profile.Has(feature) && Dice.Percent(chance);

    public bool GoesDynamic(int chance) => Profile.IsDynamic && Dice.Percent(Profile.Dynamism == Dynamism.Many ? chance : chance / 8);

    public List<Field> OwnFields(ClassSymbol owner) => _fields.TryGetValue(owner, out List<Field>? fields) ? fields : _fields[owner] = [];

    public IEnumerable<Field> FieldsOf(ClassSymbol owner) => Chain(owner).SelectMany(OwnFields);

    public IEnumerable<ClassSymbol> Below(ClassSymbol top) => (top.Kind == ClassKind.State ? States : Fixed).Where(other => other.IsSubclassOf(top));

    /// <summary>The states that the program itself declares, and so can give methods.</summary>
    public IEnumerable<ClassSymbol> OwnStates => States.Where(state => !Generics.Declares(state));

    public ClassSymbol ConcreteBelow(ClassSymbol top) => Dice.OneOf<ClassSymbol>([.. Below(top).Where(other => !other.IsAbstract)]);

    /// <summary>The class or an ancestor: most often the root.</summary>
    public ClassSymbol GuaranteeFor(ClassSymbol state) =>
        state.IsObject || Uses(Features.AcrossHierarchies, 25) ? Object : Dice.Percent(55) ? state.Root : Dice.OneOf<ClassSymbol>([.. Chain(state).Skip(1)]);

    public ObjectType TypeOf(ClassSymbol state) => new(Dice.OneOf(Access.Full, Access.Full, Access.Shared, Access.Shared, Access.Pure), GuaranteeFor(state), state);

    public ObjectType AnyObjectType() => LendableType() ?? TypeOf(Dice.OneOf<ClassSymbol>(States));

    /// <summary>Now and then the type of a <c>full</c> field, so that the field can be lent to what has it.</summary>
    public ObjectType? LendableType() => Uses(Features.Lending, 35)
        ? Dice.Any(States.Concat(Fixed).SelectMany(OwnFields).Select(field => field.Type).OfType<ObjectType>().Where(type => type.Access == Access.Full))
        : null;

    public ObjectType Weaken(ObjectType type)
    {
        ClassSymbol state = Dice.Percent(60) ? type.Class : Dice.OneOf<ClassSymbol>([.. Chain(type.Class).Where(other => !other.IsObject || type.Class.IsObject)]);
        return Enumerable.Range(0, 4).Select(_ => TypeOf(state)).FirstOrDefault(other => type.IsSubtypeOf(other)) ?? type;
    }

    public GftType AnyPrimitive() => Dice.Percent(60) ? GftType.Int : Dice.OneOf(GftType.Bool, GftType.String, GftType.String, GftType.Long, GftType.Double, GftType.Char);

    /// <summary>The type of a parameter, a result or a local.</summary>
    public GftType AnyType() => Dice.Below(12) switch
    {
        _ when GoesDynamic(15) => GftType.Dyn,
        0 or 1 => AnyPrimitive(),
        2 when Profile.Has(Features.Nullable) => (Dice.Percent(85) ? AnyObjectType() : AnyPrimitive()).OrNull(),
        3 or 4 when Fixed.Count > 0 => new FixedType(Dice.OneOf<ClassSymbol>(Fixed)),
        5 when Profile.Has(Features.Arrays) => new ArrayType(StoredType(States)),
        6 when FunctionTypes.Count > 0 => Dice.OneOf<FunctionType>(FunctionTypes),
        _ => AnyObjectType(),
    };

    /// <summary>A type for a field or an element. Only a nullable one names a state outside <paramref name="buildable"/>, so constructors end.</summary>
    public GftType StoredType(IReadOnlyList<ClassSymbol> buildable) => Dice.Below(10) switch
    {
        _ when GoesDynamic(15) => GftType.Dyn,
        < 3 when Profile.Has(Features.Nullable) => AnyObjectType().Demote().OrNull(),
        < 6 when buildable.Count > 0 && Profile.Has(Features.Lending) => ObjectType.Owning(Dice.OneOf(buildable)),
        < 8 when buildable.Count > 0 => TypeOf(Dice.OneOf(buildable)).Demote(),
        _ => AnyPrimitive(),
    };

    /// <summary>Gives the name back.</summary>
    public string Intend(string name, GftType type)
    {
        if (type is DynType)
        {
            Intended[name] = Dice.Percent(80) ? new ObjectType(Access.Pure, Object, Dice.OneOf<ClassSymbol>(States)) : GftType.Int;
        }

        return name;
    }
}
