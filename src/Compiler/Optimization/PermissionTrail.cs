using Gft.Compiler.Gftil;
using Gft.Compiler.Types;

namespace Gft.Compiler.Optimization;

/// <summary>
/// Where the permission of one variable can go within its function, in whatever order. It follows only the parts that
/// could not stand beside a <c>full</c> permission whose guarantee has the given depth.
/// </summary>
internal sealed class PermissionTrail
{
    private readonly int _depth;
    private readonly HashSet<Variable> _carriers = [];
    private readonly Queue<Variable> _pending = [];
    private readonly HashSet<Instruction> _gifts = new(ReferenceEqualityComparer.Instance);

    /// <param name="uses">The steps that have each variable as an operand.</param>
    public PermissionTrail(Variable holder, ILookup<Variable, Instruction> uses, int depth)
    {
        (Holder, _depth) = (holder, depth);
        Carry(holder);
        while (_pending.TryDequeue(out Variable? carrier))
        {
            foreach (Instruction step in uses[carrier])
            {
                Follow(step, carrier);
            }
        }
    }

    public Variable Holder { get; }

    /// <summary>The arguments of calls whose callee gets such a part, and is free to keep it.</summary>
    public List<(Call Call, int Index)> Arguments { get; } = [];

    public bool StaysWithHolder => _carriers.Count == 1 && _gifts.Count == 0;

    /// <summary>Whether such a part may be out of the function's hands once the step has completed.</summary>
    public bool IsGivenBy(Instruction step) => _gifts.Contains(step);

    /// <summary>Whether a variable may bring such a part into the handler.</summary>
    public bool Reaches(Handler handler) =>
        _carriers.Any(carrier => handler.Kept.TryGetValue(carrier, out GftType? kept) && Conflicts(kept))
        || handler.Entry.Instructions.OfType<Recover>().Any(step => _carriers.Contains(step.Variable) && Conflicts(step.To));

    private bool Conflicts(GftType type) =>
        type.ObjectPart is { Permission: var permission } && (permission.CanWrite || permission.Guarantee.Depth > _depth);

    private void Carry(Variable variable)
    {
        if (_carriers.Add(variable))
        {
            _pending.Enqueue(variable);
        }
    }

    private void Follow(Instruction step, Variable carrier)
    {
        switch (step)
        {
            case Split split when Conflicts(split.Taken):
                Carry(split.Result);
                break;
            case Move move when Conflicts(move.Type):
                Carry(move.Result);
                break;
            case Merge merge when merge.Held == carrier && Conflicts(merge.HeldType):
                Carry(merge.Variable);
                break;
            case Call call:
                Pass(call, carrier);
                break;
            default:
                if (Stores(step, carrier))
                {
                    _gifts.Add(step);
                }

                break;
        }
    }

    private void Pass(Call call, Variable carrier)
    {
        foreach ((int index, Parameter parameter) in call.Method.Signature.Parameters.Index())
        {
            if (call.Arguments[index] != carrier || parameter.IsConfined || !Conflicts(parameter.Incoming))
            {
                continue;
            }

            Arguments.Add((call, index));
            bool comesBackWhole = parameter.Outgoing.ObjectPart is { Access: Access.Full } back && back.Guarantee.Depth <= _depth;
            if (!comesBackWhole)
            {
                _gifts.Add(call);
            }
        }
    }

    private bool Stores(Instruction step, Variable carrier)
    {
        bool Fills(ClassSymbol @class, IReadOnlyList<Variable> arguments) =>
            arguments.Zip(@class.Fields).Any(filled => filled.First == carrier && Conflicts(filled.Second.Type));

        switch (step)
        {
            case New creation:
                return Fills(creation.Class, creation.Arguments);
            case Update update:
                return Fills(update.Class, update.Arguments);
            case DynamicUpdate update:
                return Fills(update.Class, update.Arguments);
            case ArrayOf array:
                return Conflicts(array.Type.Element);
            case Swap swap:
                return swap.Value == carrier && Conflicts(swap.Location.Type);
            case Restore restore:
                // A borrower that goes back to its own location ends its loan.
                return restore.Value == carrier && restore.Borrower != Holder;
            case Lend or Duplicate or DynamicOperation:
                return false;
            default:
                step.RequireFreeOf(StepEffects.StoresPermissions);
                return false;
        }
    }
}
