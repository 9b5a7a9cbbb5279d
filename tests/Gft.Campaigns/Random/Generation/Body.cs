using System.Collections.Immutable;
using Gft.Compiler.Types;

namespace Gft.Campaigns.RandomPrograms.Generation;

/// <summary>A type that a variable must have again when the routine, loan or round of a loop ends.</summary>
internal sealed record Promise(string Name, GftType Type, bool IsForLoop = false);

/// <summary>Where in a body the generator is.</summary>
internal sealed record Position
{
    public int Depth { get; init; }

    /// <summary>How many variables were declared outside the current block.</summary>
    public int Outer { get; init; }

    public ImmutableList<Promise> Promises { get; init; } = [];

    /// <summary>The variables at each <c>break</c> and <c>continue</c>; null where there can be none.</summary>
    public List<ImmutableArray<Local>>? Exits { get; init; }

    /// <summary>How often the loops around may run this place.</summary>
    public int Rounds { get; init; } = 1;

    public bool CanReturn { get; init; }

    public bool IsInTry { get; init; }

    /// <summary>A failed check is caught at once, so it may as well be a likely one.</summary>
    public bool IsGuarded { get; init; }
}

/// <summary>Writes the statements of one body. A statement is tried against <see cref="Locals"/>, and dropped if it does not fit.</summary>
internal sealed class Body
{
    private readonly List<ImmutableArray<Local>> _history = [];
    private bool _isRejected;

    public Body(World world, Routine? routine = null)
    {
        (World, Routine) = (world, routine);
        Position = new Position { CanReturn = routine is not null };
        (Values, Places, Calls, Objects, Dynamics) = (new(this), new(this), new(this), new(this), new(this));
        (Conditions, Control, Exceptions, Closures, Relationships) = (new(this), new(this), new(this), new(this), new(this));
        (Callbacks, Collections) = (new(this), new(this));
    }

    public World World { get; }

    /// <summary>Null for the top-level statements.</summary>
    public Routine? Routine { get; }

    public Dice Dice => World.Dice;

    public Profile Profile => World.Profile;

    public Locals Locals { get; } = new();

    public Position Position { get; set; }

    /// <summary>Roughly how many statements one run of the body executes, with those of its callees.</summary>
    public int Work { get; set; }

    public bool IsStable => Routine?.IsStable == true;

    public bool Invokes => !IsStable && Routine?.Invokes != false;

    public Values Values { get; }

    public Places Places { get; }

    public Calls Calls { get; }

    public ObjectStatements Objects { get; }

    public DynamicStatements Dynamics { get; }

    public Conditions Conditions { get; }

    public ControlStatements Control { get; }

    public ExceptionStatements Exceptions { get; }

    public Closures Closures { get; }

    public Relationships Relationships { get; }

    public CallbackStatements Callbacks { get; }

    public CollectionStatements Collections { get; }

    public void Require(bool condition) => _isRejected |= !condition;

    /// <summary>Gives null, and leaves the variables as they were, if what is written does not fit.</summary>
    public T? Attempt<T>(Func<T?> write)
        where T : class
    {
        (ImmutableArray<Local> before, bool wasRejected) = (Locals.All, _isRejected);
        _isRejected = false;
        T? written = write();
        if (written is null || _isRejected || !Position.Promises.TrueForAll(CanKeep))
        {
            (Locals.All, written) = (before, null);
        }

        _isRejected = wasRejected;
        return written;
    }

    public T At<T>(Position position, Func<T> write)
    {
        Position outer = Position;
        Position = position;
        T written = write();
        Position = outer;
        return written;
    }

    /// <summary>Writes a nested scope.</summary>
    public List<Node> Scope(Func<List<Node>> write)
    {
        int count = Locals.All.Length;
        List<Node> nodes = At(Position with { Depth = Position.Depth + 1, Outer = count }, write);
        Locals.All = Locals.All[..count];
        return nodes;
    }

    public List<Node> Block(int most = 3) => Scope(() => Statements(Dice.Between(1, most)));

    public List<Node> Statements(int count)
    {
        List<Node> nodes = [];
        for (int tries = count * 12; tries > 0 && nodes.Count < count; tries--)
        {
            if ((World.Uses(Features.NearMisses, 15) ? NearMiss() : Repertoire.Any(this)) is { } node)
            {
                Work += Position.Rounds;
                nodes.Add(node);
                _history.Add(Locals.All);
            }
        }

        return nodes;
    }

    /// <summary>The state changes that give the variables their promised types.</summary>
    public List<Node> Keep(IEnumerable<Promise> promises) =>
    [
        .. from promise in promises.Reverse()
           let local = Locals[promise.Name]
           where local.Object is { Permission.CanWrite: true } && !local.Type.IsSubtypeOf(promise.Type) && CanKeep(promise)
           select new Node(Objects.Update(local, World.ConcreteBelow(promise.Type.ObjectPart!.Class), Values.Fresh)) { IsEssential = true },
    ];

    private bool CanKeep(Promise promise) => Locals[promise.Name] switch
    {
        { Type: DynType } => Profile.IsDynamic,
        var local when local.Type.IsSubtypeOf(promise.Type) => true,
        { Object: { Permission.CanWrite: true } now, IsHidden: false, IsForFields: false } => !IsStable && promise.Type.ObjectPart is { } owed
            && now.Permission.IsSubpermissionOf(owed.Permission) && owed.Class.IsSubclassOf(now.Guarantee),
        _ => false,
    };

    // A statement for the type that a variable had a little earlier. If it needs what has been lost since, the compiler must refuse it.
    private Node? NearMiss()
    {
        ImmutableArray<Local> now = Locals.All;
        Local? earlier = Dice.Any(_history.TakeLast(6).SelectMany(locals => locals).Where(then =>
            Locals.Visible.Any(local => local.Name == then.Name && local.Type is not DynType && !local.Type.IsSubtypeOf(then.Type))));
        if (earlier is null)
        {
            return null;
        }

        Locals.Change(local => local.Name == earlier.Name ? local with { Type = earlier.Type } : local with { IsHidden = local.IsHidden || !local.Type.IsUnrestricted });
        ImmutableArray<Local> stale = Locals.All;
        Node? node = null;
        for (int tries = 0; tries < 8 && node?.Mentions(earlier.Name) != true; tries++)
        {
            Locals.All = stale;
            node = Repertoire.Any(this);
        }

        Locals.All = now;
        node?.Construct = "near miss";
        return node;
    }
}
