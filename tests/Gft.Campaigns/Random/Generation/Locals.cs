using System.Collections.Immutable;
using Gft.Compiler.Types;

namespace Gft.Campaigns.RandomPrograms.Generation;

/// <summary>What a reference probably holds when the program runs. Aliases share one.</summary>
internal sealed class Guess(GftType type)
{
    public GftType Type { get; set; } = type;

    public ClassSymbol? Class => Type.ObjectPart?.Class ?? (Type as FixedType)?.Class;
}

internal sealed record Local(string Name, GftType Type, Guess Guess)
{
    /// <summary>The type at which it is assigned; null if it cannot be.</summary>
    public GftType? Declared { get; init; }

    /// <summary>No permission may be split off it for good.</summary>
    public bool IsBorrowed { get; init; }

    /// <summary>Not to be named for now.</summary>
    public bool IsHidden { get; init; }

    /// <summary>A receiver that is used only for its fields, so that its method is inferred to keep the state.</summary>
    public bool IsForFields { get; init; }

    public ObjectType? Object => Type as ObjectType;
}

/// <summary>The generator's own, approximate, view of the variables in scope. The compiler has the last word.</summary>
internal sealed class Locals
{
    public ImmutableArray<Local> All { get; set; } = [];

    public IEnumerable<Local> Visible => All.Where(local => !local.IsHidden && !local.IsForFields);

    public Local this[string name] => All.First(local => local.Name == name);

    public void Add(Local local) => All = All.Add(local);

    public void Change(Func<Local, Local> change) => All = ImmutableArray.CreateRange(All, change);

    public void Change(string name, Func<Local, Local> change) => Change(local => local.Name == name ? change(local) : local);

    public void Set(string name, GftType type) => Change(name, local => local with { Type = type });

    public void Split(string name, GftType taken) => Set(name, this[name].Type.Split(taken));

    public void Demote(ClassSymbol? relatedTo = null) => Change(local =>
        local.Type.IsDemotable() && (relatedTo is null || local.Type.ObjectPart!.Class.IsRelatedTo(relatedTo)) ? local with { Type = local.Type.Demote() } : local);

    /// <summary>Goes on where the paths meet, with the first <paramref name="count"/> variables.</summary>
    public void Join(int count, params IReadOnlyList<ImmutableArray<Local>> paths) => All =
    [
        .. paths[0].Take(count).Select((local, i) => local with
        {
            Type = paths.Select(path => path[i].Type).Aggregate((one, other) => one.Join(other)),
            IsHidden = paths.Any(path => path[i].IsHidden),
        }),
    ];

    /// <summary>Whether a check of the variable against the type will probably pass.</summary>
    public bool WouldPass(Local local, GftType type) => type.ObjectPart is not { } wanted
        ? local.Guess.Type.IsSubtypeOf(type)
        : local.Guess.Type.ObjectPart?.Class.IsSubclassOf(wanted.Class) == true && All.All(other =>
            other.Guess != local.Guess || other.Name == local.Name || other.Type.ObjectPart?.Permission.IsCompatibleWith(wanted.Permission) != false);
}
