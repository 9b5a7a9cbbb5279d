using Gft.Compiler.Gftil;
using Gft.Compiler.Types;

namespace Gft.Compiler.Optimization;

/// <summary>Summarises every function, to a fixed point over the calls between them.</summary>
internal sealed class EffectAnalysis
{
    private readonly Layouts _layouts;
    private readonly CallTargets _targets;
    private readonly OutsideView _outside;
    private readonly bool _callsBack;
    private readonly bool _isSettled;
    private readonly bool _observesUnwinding;
    private readonly Dictionary<object, ulong> _lentBits = [];
    private readonly Dictionary<Layout, ulong> _pureFields;
    private readonly Dictionary<object, Node> _nodes = [];

    // The layouts of the states that have a field which the program lends.
    private readonly ulong _lenders;

    public EffectAnalysis(IReadOnlyList<Function> functions, Layouts layouts, CallTargets targets, OutsideView outside, bool callsBack, bool observesUnwinding)
    {
        (_layouts, _targets, _outside, _callsBack, _observesUnwinding) = (layouts, targets, outside, callsBack, observesUnwinding);
        _pureFields = layouts.All.ToDictionary(
            layout => layout, layout => layout.States.SelectMany(state => state.OwnFields).Aggregate(0UL, (bits, field) => bits | PureBits(field.Type)));
        foreach (Lend lend in functions.SelectMany(function => function.Steps()).OfType<Lend>())
        {
            _lentBits.TryAdd(
                lend.Location.Key(),
                lend.Location is FieldLocation { Field.Owner: { Kind: ClassKind.State } owner } ? layouts[owner].Bit : 1UL << ~_lentBits.Count);
        }

        _lenders = outside.SharesObjects ? ulong.MaxValue : LendersIn(functions, layouts);
        foreach (Function function in functions)
        {
            _nodes[function.Symbol] = new Node();
        }

        foreach (Function function in functions)
        {
            Summarize(function, _nodes[function.Symbol]);
        }

        Propagate();
        _isSettled = true;
    }

    public Effect Of(Instruction step) => step is Call call ? NodeOf(call).Effect : OwnEffect(step);

    /// <summary>The bit of a location in <see cref="Effect.Touches"/>; none if the program never lends it.</summary>
    public ulong BitOf(Location location)
    {
        if (_outside.CanLend(location.Type))
        {
            return ulong.MaxValue;
        }

        return location.IsLendable ? _lentBits.GetValueOrDefault(location.Key()) : 0;
    }

    private static ulong LendersIn(IReadOnlyList<Function> functions, Layouts layouts)
    {
        ulong bits = 0;
        foreach (Instruction step in functions.SelectMany(function => function.Steps()))
        {
            IEnumerable<Location> lent = step is Lend lend ? [lend.Location] : (step as ClrCall)?.LentFields ?? [];
            foreach (Location location in lent)
            {
                bits |= location is FieldLocation { Field.Owner: { Kind: ClassKind.State } owner } ? layouts[owner].Bit : 0;
            }
        }

        return bits;
    }

    private void Summarize(Function function, Node node)
    {
        foreach (Parameter parameter in function.Symbol.Signature.Parameters.Where(parameter => !parameter.IsPure))
        {
            node.Effect |= new Effect { Releases = PureBits(parameter.Incoming) };
        }

        foreach (Instruction step in function.Steps())
        {
            if (step is Call call)
            {
                NodeOf(call).Callers.Add(node);
            }
            else
            {
                node.Effect |= OwnEffect(step);
            }
        }
    }

    private Node NodeOf(Call call)
    {
        IReadOnlyList<CallTarget> targets = _targets.Of(call);
        if (!_nodes.TryGetValue(targets, out Node? node))
        {
            _nodes[targets] = node = new Node();

            // .NET code can implement an interface too, and a body that is not in this program can do anything.
            // Nothing is known either of a call that is first met after the fixed point.
            bool isOpen = _isSettled || _outside.CanOverrideIn(call.DispatchClass) || (_callsBack && call.Method.Owner?.Kind == ClassKind.Interface);
            node.Effect = isOpen || targets.Any(target => !_nodes.ContainsKey(target.Entry)) ? Effect.Unknown : default;
            foreach (CallTarget target in targets)
            {
                _nodes.GetValueOrDefault(target.Entry)?.Callers.Add(node);
            }
        }

        return node;
    }

    private void Propagate()
    {
        Queue<Node> changed = new(_nodes.Values);
        while (changed.TryDequeue(out Node? callee))
        {
            foreach (Node caller in callee.Callers)
            {
                if ((caller.Effect | callee.Effect) is var wider && wider != caller.Effect)
                {
                    caller.Effect = wider;
                    changed.Enqueue(caller);
                }
            }
        }
    }

    private Effect OwnEffect(Instruction step) => step switch
    {
        DynamicAssert or Reclaim or Recover when step is Retyping check => new Effect
        {
            Checks = check.NeedsPermissionCheck() ? _layouts.BitsOf(check.To) : 0,
            Recovers = check.From is DynType ? _layouts.BitsOf(check.To) : 0,
            Throws = true,
        },
        Update update => new Effect
        {
            Touches = _layouts.BitsOf(update.From),
            Releases = _pureFields[_layouts[update.Class]],
            Throws = (_lenders & _layouts[update.Class].Bit) != 0 && MayMeetLoan(update),
        },
        Lend lend when _observesUnwinding => Visit(lend, lend.Location) with { Checks = _layouts.BitsOf(lend.Location.Type) },
        _ when step.Accessed is { } location => Visit(step, location),
        DynamicRead or DynamicReadElement => new Effect { Touches = ulong.MaxValue, Recovers = ulong.MaxValue, Throws = true },
        DynamicOperation or DynamicUpdate => Effect.Unknown,
        _ when step.HasAny(StepEffects.RunsCode | StepEffects.ChecksPermissions | StepEffects.ChangesState) => Effect.Unknown,
        _ => new Effect { Touches = step.HasAny(StepEffects.ReadsLocations) ? ulong.MaxValue : 0, Throws = step.MayThrow },
    };

    private bool MayMeetLoan(Update update)
    {
        if (update.Dropped.Count == 0)
        {
            return update.MayThrow;
        }

        IEnumerable<FieldSymbol> others = _layouts[update.Class].PossibleFields(update.From.Class).Except(update.Dropped);
        return others.Any(field => field.LendsObject() || field.LendsStruct());
    }

    private Effect Visit(Instruction step, Location location) => new()
    {
        Releases = step is Swap ? PureBits(location.Type) : 0,
        Touches = BitOf(location),
        Recovers = location.Type.ObjectPart is { Class.IsObject: true } ? ulong.MaxValue : 0,
        Throws = step is not Restore && (location is ElementLocation || BitOf(location) != 0),
    };

    private ulong PureBits(GftType type) => type.ObjectPart is { Access: Access.Pure, Permission.IsNone: false } ? _layouts.BitsOf(type) : 0;

    private sealed class Node
    {
        public Effect Effect { get; set; }

        public List<Node> Callers { get; } = [];
    }
}
