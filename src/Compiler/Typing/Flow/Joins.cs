using System.Collections.Immutable;
using Gft.Compiler.Gftil;
using Gft.Compiler.Text;
using Gft.Compiler.Types;
using Gft.Compiler.Typing.Declarations;

namespace Gft.Compiler.Typing;

/// <summary>Brings paths together, converting each variable to the join of its types.</summary>
internal sealed class Joins(FlowTyper body)
{
    private Flow Flow => body.Flow;

    /// <summary>Takes each path out to <paramref name="scope"/>, and goes on from where they meet.</summary>
    public void Meet(Scope scope, Span span, params IReadOnlyList<Path> paths)
    {
        List<Path> arrived = [.. paths.Select(path => Flow.Along(path, () => Flow.Leave(scope, span)))];
        Reach best = arrived.Max(path => path.Reach);
        arrived.RemoveAll(path => path.Reach < best);
        arrived = arrived.Count > 1 && best != Reach.Unreachable ? body.MovedFields.Reconcile(arrived, span) : arrived;
        Flow.Resume(arrived[0]);
        if (arrived.Count == 1 || best == Reach.Unreachable
            || !arrived.TrueForAll(path => Flow.AffordsExit(arrived[0].Context.Differences(path.Context).Count, span)))
        {
            return;
        }

        VariableMap<Binding> joined = arrived[0].Context;
        foreach (Path path in arrived.Skip(1))
        {
            joined = Join(joined, path.Context, new Cause(CauseKind.Joined, span));
        }

        Block target = Flow.NewBlock();
        arrived.ForEach(path => Enter(path, target, joined, span));
        Flow.Resume(new Path(target, joined, best, scope, arrived[0].Moved));
    }

    /// <summary>The join of two contexts. It shares with the first every binding that the second does not weaken.</summary>
    public static VariableMap<Binding> Join(VariableMap<Binding> first, VariableMap<Binding> second, Cause cause)
    {
        VariableMap<Binding> joined = first;
        foreach (Variable variable in first.Differences(second))
        {
            if (Join(variable, first[variable], second[variable], cause) is var binding && !ReferenceEquals(binding, first[variable]))
            {
                joined = Flow.With(joined, variable, binding);
            }
        }

        return joined;
    }

    /// <summary>Ends <paramref name="path"/> with a jump to a block whose context is at least as weak.</summary>
    public void Enter(Path path, Block target, VariableMap<Binding> context, Span span)
    {
        foreach (Variable variable in path.Context.Differences(context))
        {
            (Binding? before, Binding? after) = (path.Context[variable], context[variable]);
            GftType to = after?.Type ?? GftType.Dyn;
            if (!variable.IsUnrestricted && before is not null && before.Type != to)
            {
                body.Unfinished.CheckJoin(variable, before, after, span);
                path.Block.Instructions.Add(new StaticAssert(span, variable, before.Type, to));
            }
        }

        path.Block.Terminator = new Jump(span, target);
    }

    /// <summary>The join of two bindings; the first itself if the second adds nothing.</summary>
    public static Binding? Join(Variable variable, Binding? a, Binding? b, Cause cause)
    {
        if (a is null || b is null)
        {
            // The other side is the base type, which is the top.
            return (a ?? b) is { Type: ErrorType } poisoned ? poisoned : null;
        }

        GftType type = a.Type.Join(b.Type);
        if (variable.IsUnrestricted && !type.IsSubtypeOf(variable.BaseType))
        {
            type = a.Type is NullableType || b.Type is NullableType ? variable.BaseType : variable.BaseType.NonNull;
        }

        // A field of an owner that is not `full` on every path could have changed.
        a = type.ObjectPart is { Access: not Access.Full } && !a.Known.Fields.IsEmpty ? a with { Known = a.Known.WithoutFields } : a;
        Binding nearest = a.Type == type || b.Type != type ? a : b;
        Binding joined = (nearest.Type == type ? nearest : nearest.Retyped(type, cause with { Earlier = [a, b] })) with
        {
            Unfinished = a.Unfinished.Union(b.Unfinished),
            UnfinishedFields = JoinFields(a.UnfinishedFields, b.UnfinishedFields),
            Known = type.ObjectPart is null ? Knowledge.None : Knowledge.Join(a, b),
            LostBy = a.LostBy ?? b.LostBy,
            IsRecovered = a.IsRecovered || b.IsRecovered,
            IsNull = a.IsNull && b.IsNull,
            IsUndisturbed = a.IsUndisturbed && b.IsUndisturbed,
        };
        bool isUnchanged = type == a.Type && joined.Unfinished == a.Unfinished && joined.UnfinishedFields == a.UnfinishedFields
            && ReferenceEquals(joined.Known, a.Known) && joined.IsRecovered == a.IsRecovered
            && ReferenceEquals(joined.LostBy, a.LostBy)
            && joined.IsNull == a.IsNull && joined.IsUndisturbed == a.IsUndisturbed;
        return isUnchanged ? a : joined;
    }

    private static ImmutableDictionary<FieldSymbol, TransientSet>? JoinFields(
        ImmutableDictionary<FieldSymbol, TransientSet>? a, ImmutableDictionary<FieldSymbol, TransientSet>? b)
    {
        if (a is null || b is null)
        {
            return null;
        }

        foreach ((FieldSymbol field, TransientSet states) in a)
        {
            a = b.TryGetValue(field, out TransientSet? others) ? a.SetItem(field, states.Union(others)) : a.Remove(field);
        }

        return a;
    }
}
