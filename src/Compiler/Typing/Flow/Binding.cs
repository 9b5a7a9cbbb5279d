using System.Collections.Immutable;
using Gft.Compiler.Gftil;
using Gft.Compiler.Text;
using Gft.Compiler.Types;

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
}

/// <summary>Why a variable has its class or its permission, kept so that an error can tell the story.</summary>
internal sealed record Cause(CauseKind Kind, Span Span)
{
    public MethodSymbol? Callee { get; init; }

    /// <summary>What the variable was before; for a join, on each path.</summary>
    public IReadOnlyList<Binding> Earlier { get; init; } = [];
}

/// <summary>A <c>bool</c> holds the result of a call that decided the state of <paramref name="Receiver"/>.</summary>
internal sealed record Decision(Variable Receiver, Outcomes Outcomes);

/// <summary>What is known about a variable at one point. A variable with no binding has its base type.</summary>
internal sealed record Binding(GftType Type, Cause StateCause, Cause PermissionCause)
{
    /// <summary>The transient states that the object may be in.</summary>
    public ImmutableHashSet<ClassSymbol> Unfinished { get; init; } = [];

    /// <summary>The same for those of its fields about which more is known than their types say.</summary>
    public ImmutableDictionary<FieldSymbol, ImmutableHashSet<ClassSymbol>>? UnfinishedFields { get; init; }

    /// <summary>It holds only while the receiver's <see cref="DecidedBy"/> points back.</summary>
    public Decision? Decides { get; init; }

    public Variable? DecidedBy { get; init; }

    /// <summary>The variable is null, whatever its type allows. No call can make it an object.</summary>
    public bool IsNull
    {
        get => field || Type is NullType;
        init;
    }

    /// <summary>For a receiver that is presumed to keep its state: it has been <c>full</c> throughout, and nothing has changed it.</summary>
    public bool IsUndisturbed { get; init; }

    /// <summary>Whether something that an alias does could make this untrue.</summary>
    public bool IsFragile => Type.IsDemotable() || (DecidedBy is not null && Type.ObjectPart is not { Access: Access.Full });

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
            StateCause = keepsClass ? StateCause : cause,
            PermissionCause = keepsPermission ? PermissionCause : cause,
            IsUndisturbed = IsUndisturbed && after is { Access: Access.Full },
            Unfinished = Unfinished.IsEmpty || keepsClass ? Unfinished : [.. Unfinished.Where(state => after is not null && state.IsSubclassOf(after.Class))],
        };
    }

    /// <summary>The binding with other variables for those that it mentions. What it says of any that has none is forgotten.</summary>
    public Binding Renamed(IReadOnlyDictionary<Variable, Variable> renewed)
    {
        Variable? receiver = Decides is null ? null : renewed.GetValueOrDefault(Decides.Receiver);
        return this with
        {
            Decides = Decides is null || receiver is null ? null : Decides with { Receiver = receiver },
            DecidedBy = DecidedBy is null ? null : renewed.GetValueOrDefault(DecidedBy),
        };
    }
}
