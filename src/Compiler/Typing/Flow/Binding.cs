using System.Collections.Immutable;
using Gft.Compiler.Gftil;
using Gft.Compiler.Text;
using Gft.Compiler.Types;
using Gft.Compiler.Typing.Declarations;

namespace Gft.Compiler.Typing;

internal enum CauseKind
{
    Declared,
    Created,
    Updated,
    Called,
    Passed,
    Taken,
    Linked,
    Captured,
    Asserted,
    Tested,
    ReadFromField,
    DemotedByCall,
    DemotedByUpdate,
    DemotedByHandler,
    Joined,
    Looped,
    LetGo,
    Thrown,
}

/// <summary>Why a variable has its class or its permission, kept so that an error can tell the story.</summary>
internal sealed record Cause(CauseKind Kind, Span Span)
{
    public MethodSymbol? Callee { get; init; }

    /// <summary>What the variable was before; for a join, on each path.</summary>
    public IReadOnlyList<Binding> Earlier { get; init; } = [];
}

/// <summary>What is known about a variable at one point. A variable with no binding has its base type.</summary>
internal sealed record Binding(GftType Type, Cause StateCause, Cause PermissionCause)
{
    /// <summary>The transient states that the object may be in.</summary>
    public TransientSet Unfinished { get; init; } = [];

    /// <summary>The same for those of its fields about which more is known than their types say.</summary>
    public ImmutableDictionary<FieldSymbol, TransientSet>? UnfinishedFields { get; init; }

    public Knowledge Known { get; init; } = Knowledge.None;

    /// <summary>The states that the object may be in; null if they cannot be listed.</summary>
    public StateSet? States => Type.ObjectPart is { } part ? StateSet.Both(Known.States, part.PossibleStates) : null;

    /// <summary>For a variable that is <c>Dyn</c> only because an exception may have taken its permission: the step that threw.</summary>
    public Cause? LostBy { get; init; }

    /// <summary>The variable has been through a handler.</summary>
    public bool IsRecovered { get; init; }

    /// <summary>The variable is null, whatever its type allows. No call can make it an object.</summary>
    public bool IsNull
    {
        get => field || Type is NullType;
        init;
    }

    /// <summary>For a receiver that is presumed to keep its state: it has been <c>full</c> throughout, and nothing has changed it.</summary>
    public bool IsUndisturbed { get; init; }

    public bool IsFragile
    {
        get
        {
            if (Type.ObjectPart is not { Access: not Access.Full } part)
            {
                return false;
            }

            bool knowsFewerStates = Known.States is not null && Known.States != part.PossibleStates;
            return Type.IsDemotable() || knowsFewerStates || !Known.Implied.IsEmpty;
        }
    }

    /// <summary>What is left of a variable whose permission a step that threw may have given away.</summary>
    public static Binding Lost(Cause cause) => new(GftType.Dyn, cause, cause) { LostBy = cause };

    /// <summary>The binding at another type for the same object, which has not changed state.</summary>
    public Binding Retyped(GftType type, Cause cause)
    {
        (ObjectType? before, ObjectType? after) = (Type.ObjectPart, type.ObjectPart);
        bool keepsClass = before is not null && before.Class == after?.Class;
        bool keepsPermission = before is not null && before.Permission == after?.Permission;
        return this with
        {
            Type = type,
            IsNull = IsNull,
            Known = after is null ? Knowledge.None : after.Access == Access.Full ? Known : Known.WithoutFields,
            LostBy = after is null ? LostBy : null,
            StateCause = keepsClass ? StateCause : cause,
            PermissionCause = keepsPermission ? PermissionCause : cause,
            IsUndisturbed = IsUndisturbed && after is { Access: Access.Full },
            Unfinished = after is null ? [] : Unfinished.Within(after.Class),
        };
    }

    /// <summary>The binding after its object may have changed state.</summary>
    public Binding Changed(GftType type, Cause cause, TransientSet unfinished) => Retyped(type, cause) with
    {
        Unfinished = IsNull ? [] : unfinished,
        UnfinishedFields = null,
        Known = Knowledge.None,
        IsUndisturbed = false,
    };

    /// <summary>What is known once another reference to the object has been merged in, at the type that the two come to.</summary>
    public Binding Merged(Binding held, GftType merged, Cause cause)
    {
        bool knowsBetter = Type.ObjectPart is { Access: Access.Full } || held.Type.ObjectPart is not { Access: Access.Full };
        if (!knowsBetter)
        {
            return held.Retyped(merged, cause) with { Known = held.Known.Copied };
        }

        Binding own = Type == merged ? this : Retyped(merged, cause);
        return held.Known.States is null ? own : own with { Known = own.Known.Within(held.States) };
    }

    /// <summary>The binding with other variables for those that it mentions. What it says of any that has none is forgotten.</summary>
    public Binding Renamed(IReadOnlyDictionary<Variable, Variable> renewed) => this with
    {
        Known = Known.Throughout(known => known.Implied.Aggregate(known, (result, each) =>
        {
            Knowledge rest = result.WithImplication(each.Key, null);
            return renewed.TryGetValue(each.Key, out Variable? now) ? rest.WithImplication(now, each.Value) : rest;
        })),
    };
}
