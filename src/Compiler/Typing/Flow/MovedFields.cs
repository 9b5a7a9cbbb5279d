using System.Collections.Immutable;
using Gft.Compiler.Diagnostics;
using Gft.Compiler.Gftil;
using Gft.Compiler.Text;
using Gft.Compiler.Types;

namespace Gft.Compiler.Typing;

/// <summary>A field of a <c>full</c> owner whose object is in <paramref name="Holder"/> for now.</summary>
internal sealed record MovedField(FieldLocation Location, Variable Holder)
{
    public Variable Owner => Location.Owner;

    public FieldSymbol Field => Location.Field;

    /// <summary>Where the loan outlasted the operation that opened it; null while it has not.</summary>
    public Span? LeftOutAt { get; init; }

    /// <summary>An operation is about to take the object, so it must not be put back meanwhile.</summary>
    public bool IsAwaited { get; init; }

    /// <summary>It left its owner by being taken, and not by being lent.</summary>
    public bool WasTaken { get; init; }

    /// <summary>Its absence has had its error.</summary>
    public bool IsReported { get; init; }

    /// <summary>The variable of a pattern that has the holder's permission until its arm ends.</summary>
    public Variable? Alias { get; init; }
}

/// <summary>A point at which an owner must be whole.</summary>
/// <param name="Clause">What happens there, such as clause.</param>
/// <param name="IsUse">The code there is the mistake. Otherwise the mistake is the code that left the field out.</param>
internal sealed record Deadline(Span Span, string Clause, bool IsUse);

/// <summary>
/// Lets a loan of a field outlast its statement while the owner is <c>full</c>. A field that fits again is put back before
/// any step that could tell. One that does not must be assigned, or dropped by a change of state, before the owner is used as a whole.
/// </summary>
internal sealed class MovedFields(FlowTyper body)
{
    // Each field has one holder, so that the paths which meet agree on it.
    private readonly Dictionary<FieldLocation, Variable> _holders = [];

    private Flow Flow => body.Flow;

    public bool CanMove(Variable owner) => body.IsPrecise && owner.Name is not null && Flow.TypeOf(owner) is ObjectType { Access: Access.Full };

    /// <summary>The field, if its loan has outlasted the operation that opened it.</summary>
    public MovedField? Find(Variable owner, FieldSymbol field) =>
        Flow.Moved.IsEmpty ? null : Flow.Moved.Find(moved => moved.Owner == owner && moved.Field == field && moved.LeftOutAt is not null);

    /// <summary>Gives the holder of the field, which is lent now unless it is out already.</summary>
    public Variable Open(FieldLocation location, Span span)
    {
        if (!_holders.TryGetValue(location, out Variable? holder))
        {
            _holders[location] = holder = Flow.NewVariable(location.Field.Name, location.Type, span);
            holder.ScopeEnd = span.Start;
        }

        if (Entry(holder) is null)
        {
            body.Loans.Begin(location, location.Owner, holder, span);
            Flow.Moved = Flow.Moved.Add(new MovedField(location, holder));
        }

        return holder;
    }

    /// <summary>Gives the holder to an operation that will take the object's permission for good.</summary>
    public Operand Take(FieldLocation location, Span span)
    {
        Variable holder = Open(location, span);
        LeaveOut(holder, span, isAwaited: true);
        return new Operand(holder, span);
    }

    /// <summary>Records that a pattern's variable has taken the holder's permission, until the current scope is left.</summary>
    public void LendToName(Variable holder, Variable alias)
    {
        Flow.Moved = Flow.Moved.ConvertAll(moved => moved.Holder == holder ? moved with { Alias = alias, IsAwaited = false, WasTaken = false } : moved);
        Variable owner = Entry(holder)?.Owner ?? holder;
        GftType ownerType = Flow.TypeOf(owner);
        Flow.OnExit(exit => EndName(holder, alias, ownerType, exit));
        Flow.AddReunion(new Reunion(holder, alias));
        Flow.Pin(owner, "one of its fields is lent out");
    }

    /// <summary>A handler that can still name a lent field must have its owner, or it could not give the field back.</summary>
    public void RefuseOrphan(MovedField moved, Scope handler, Span step)
    {
        bool isNamedThere = moved.Alias is not null && handler.Reunions.Exists(reunion => reunion.Held == moved.Alias);
        if (isNamedThere && Flow.TypeOf(moved.Owner) is not ErrorType)
        {
            string message = $"this can throw while `{moved.Field.Name}` is lent to `{moved.Alias}`, and leave {moved.Owner.Description} unable to take it back";
            body.Report(Code.NotEnoughPermission, step, message, "move the `try` outside the pattern that names the field");
        }
    }

    /// <summary>The operation that a field was lent to is over. False if the field is to be given back now.</summary>
    public bool StaysOut(Variable holder, Span span)
    {
        if (Entry(holder) is not { } moved)
        {
            return true;
        }

        if (HasField(moved) && !Fits(moved, Flow.Context, Flow.Moved))
        {
            LeaveOut(holder, span, isAwaited: false);
            return true;
        }

        Flow.Moved = Flow.Moved.Remove(moved);
        return false;
    }

    /// <summary>Assigns a field that is out, which ends its loan.</summary>
    /// <param name="taken">A temporary of the field's type.</param>
    public void Refill(MovedField moved, Variable taken, Span span)
    {
        body.Moves.Release(moved.Holder, span, "is overwritten");
        Flow.Moved = Flow.Moved.RemoveAll(other => other.Holder == moved.Holder);
        Flow.Emit(new Restore(span, moved.Location, taken) { Borrower = moved.Holder });
        body.Moves.Consume(taken);
    }

    /// <summary>Releases what is left of the fields that are out, because their owner is about to change state.</summary>
    public List<FieldSymbol> Drop(Variable owner, Span span)
    {
        List<MovedField> dropped = [.. Flow.Moved.Where(moved => moved.Owner == owner && !IsBusy(moved))];
        foreach (MovedField moved in dropped)
        {
            body.Moves.Release(moved.Holder, span, "is lost to this state change");
            body.Unfinished.NoteField(owner, moved.Field, [], span);
            Flow.Moved = Flow.Moved.RemoveAll(other => other.Holder == moved.Holder);
        }

        return dropped.ConvertAll(moved => moved.Field);
    }

    public void EndStatement()
    {
        if (Flow.Moved.Exists(moved => moved.IsAwaited))
        {
            Flow.Moved = Flow.Moved.ConvertAll(moved => moved with { IsAwaited = false });
        }
    }

    /// <summary>Puts back each field that fits again.</summary>
    public void Settle(Span span) => Settle(span, inUse: []);

    /// <summary>The method ends, so every field must be back.</summary>
    public void RequireAllBack(Span exit, string clause = "the method ends")
    {
        EndStatement();
        Settle(exit);
        Refuse(Flow.Moved, new Deadline(exit, clause, IsUse: false));
    }

    public void Before(Instruction step)
    {
        if (Flow.Moved.IsEmpty || step is Refine or Recover)
        {
            return;
        }

        List<Variable> wholes = [.. UsedAsWholes(step).Where(variable => Flow.Moved.Exists(moved => moved.Owner == variable))];
        if (wholes.Count > 0 || (step is not (Restore or Lend) && step.HasAny(StepEffects.RunsCode | StepEffects.ReadsLocations)))
        {
            Settle(step.Span, inUse: step.Operands);
        }

        foreach (Variable owner in wholes)
        {
            // A field that a pattern has named is an ordinary loan, during which its owner may be used.
            Deadline deadline = step is Release
                ? new(step.Span, $"{owner.Description} is dropped", IsUse: false)
                : new(step.Span, $"{owner.Description} is used as a whole", IsUse: true);
            ImmutableList<MovedField> missing = Flow.Moved.FindAll(moved => moved.Owner == owner && moved is { LeftOutAt: not null, Alias: null });
            Refuse(missing, deadline, staysOut: step is Call);
        }
    }

    /// <summary>Makes paths that are about to meet agree on which fields are out.</summary>
    public List<Path> Reconcile(List<Path> paths, Span span) => paths.TrueForAll(path => path.Moved.IsEmpty)
        ? paths
        : Align(paths.ConvertAll(path => Flow.Along(path, () => Settle(span))), span);

    /// <summary>The same for the way into a loop, whose fields stay out, and the way back to its head.</summary>
    public (Path Entry, Path Back) ReconcileLoop(Path entry, Path back, Span span)
    {
        if (entry.Moved.IsEmpty && back.Moved.IsEmpty)
        {
            return (entry, back);
        }

        List<Path> aligned = Align([entry, Flow.Along(back, () => Settle(span))], span);
        return (aligned[0], aligned[1]);
    }

    /// <summary>Whether the holder could be put back. One that has become <c>Dyn</c> in the open is checked then.</summary>
    public static bool Fits(MovedField moved, VariableMap<Binding> context, ImmutableList<MovedField> all)
    {
        if (all.Exists(inner => inner.Owner == moved.Holder))
        {
            return false;
        }

        return context[moved.Holder] is not { } held
            || (held.Type is DynType ? held.LostBy is null : held.Type.NarrowedTo(held.States).IsSubtypeOf(moved.Field.Type));
    }

    // A step that reaches through the owner to one field, or only shows or compares it, cannot miss another.
    private static IEnumerable<Variable> UsedAsWholes(Instruction step) => step switch
    {
        Swap swap => [swap.Value],
        Restore restore => [restore.Value],
        Read or Lend or Print or Concat or Binary or ClrInstruction => [],
        _ => step.Operands,
    };

    private MovedField? Entry(Variable holder) => Flow.Moved.Find(moved => moved.Holder == holder);

    private bool IsBusy(MovedField moved) => body.Loans.IsBorrower(moved.Holder);

    private bool HasField(MovedField moved) =>
        CanMove(moved.Owner) && body.Narrowing.Fit(moved.Owner, moved.Field.Owner, moved.Holder.Span).ObjectPart?.Class.IsSubclassOf(moved.Field.Owner) == true;

    private void EndName(Variable holder, Variable alias, GftType ownerType, Span exit)
    {
        // The field has been dropped or assigned meanwhile, so the name has the object for itself.
        if (Entry(holder) is not { } moved || moved.Alias != alias)
        {
            body.Moves.Release(alias, exit, "goes out of scope");
            return;
        }

        body.Moves.Merge(holder, alias, new Cause(CauseKind.Tested, alias.Span));
        Flow.Moved = Flow.Moved.Replace(moved, moved with { Alias = null });
        if (!StaysOut(holder, alias.Span))
        {
            body.Loans.GiveBack(new OpenLoan(holder, moved.Location, moved.Owner, alias.Span), ownerType, exit);
        }
    }

    private void LeaveOut(Variable holder, Span span, bool isAwaited)
    {
        holder.HoldsMovedField = true;
        Flow.Moved = Flow.Moved.ConvertAll(moved =>
            moved.Holder == holder ? moved with { LeftOutAt = moved.LeftOutAt ?? span, IsAwaited = isAwaited, WasTaken = moved.WasTaken || isAwaited } : moved);
    }

    private void Settle(Span span, IReadOnlyList<Variable> inUse)
    {
        foreach (MovedField moved in Flow.Moved.Reverse())
        {
            bool isFree = Flow.Moved.Contains(moved) && !moved.IsAwaited && !IsBusy(moved) && !inUse.Contains(moved.Holder);
            if (isFree && moved.LeftOutAt is not null && Fits(moved, Flow.Context, Flow.Moved))
            {
                Flow.Moved = Flow.Moved.Remove(moved);
                body.Loans.GiveBack(new OpenLoan(moved.Holder, moved.Location, moved.Owner, span), Flow.TypeOf(moved.Owner), span);
            }
        }
    }

    private List<Path> Align(List<Path> paths, Span span)
    {
        List<MovedField> all = [.. paths.SelectMany(path => path.Moved).Where(moved => moved.LeftOutAt is not null).DistinctBy(moved => moved.Holder)];
        foreach (MovedField moved in all.OrderBy(moved => moved.Holder.Id))
        {
            bool isPossible = true;
            paths = paths.ConvertAll(path => Flow.Along(path, () => isPossible &= CanBeOut(moved)));
            paths = paths.ConvertAll(path => Flow.Along(path, () =>
            {
                if (isPossible)
                {
                    LeaveOut(Open(moved.Location, span), moved.LeftOutAt ?? span, isAwaited: false);
                }
                else
                {
                    Deadline deadline = new(span, "this path meets one on which the owner has lost it", IsUse: true);
                    Refuse(Flow.Moved.FindAll(own => own.Holder == moved.Holder), deadline);
                }
            }));
        }

        return paths;
    }

    private bool CanBeOut(MovedField moved) => Entry(moved.Holder) is { } own ? own.Alias == moved.Alias : moved.Alias is null && HasField(moved);

    /// <param name="staysOut">The code that follows may still mend the field, and should draw no error for that.</param>
    private void Refuse(ImmutableList<MovedField> missing, Deadline deadline, bool staysOut = false)
    {
        foreach (MovedField moved in missing.Where(moved => Entry(moved.Holder) is not null))
        {
            // A holder may wait only for a field of its own.
            ImmutableList<MovedField> inner = Flow.Moved.FindAll(other => other.Owner == moved.Holder);
            bool isExplained = moved.IsReported || Flow.TypeOf(moved.Owner) is ErrorType || Flow.TypeOf(moved.Holder) is ErrorType;
            if (!isExplained && (inner.IsEmpty || !Fits(moved, Flow.Context, [])))
            {
                body.Mismatches.ReportMovedField(moved, deadline);
            }

            Refuse(inner, deadline, staysOut);
            if (staysOut)
            {
                Flow.Moved = Flow.Moved.ConvertAll(other => other.Holder == moved.Holder ? other with { IsReported = true } : other);
                continue;
            }

            Flow.Moved = Flow.Moved.RemoveAll(other => other.Holder == moved.Holder);
            Flow.Poison(moved.Holder);
        }
    }
}
