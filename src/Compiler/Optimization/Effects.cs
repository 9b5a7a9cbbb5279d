using Gft.Compiler.Gftil;
using Gft.Compiler.Types;

namespace Gft.Compiler.Optimization;

/// <summary>What a step may do, with all that it calls. Each set is a mask of bits that several members may share.</summary>
/// <param name="Checks">The layouts whose counts it looks at.</param>
/// <param name="Releases">The layouts whose <c>pure</c> counts it lowers.</param>
/// <param name="Touches">The owners whose lendable locations it looks at.</param>
internal readonly record struct Effect(ulong Checks, ulong Releases, ulong Touches, bool Throws)
{
    public static Effect Unknown => new(ulong.MaxValue, ulong.MaxValue, ulong.MaxValue, true);

    public static Effect operator |(Effect a, Effect b) => new(a.Checks | b.Checks, a.Releases | b.Releases, a.Touches | b.Touches, a.Throws | b.Throws);
}

/// <summary>Summarises every function, to a fixed point over the calls between them.</summary>
internal sealed class Effects
{
    private readonly Layouts _layouts;
    private readonly CallTargets _targets;
    private readonly bool _callsBack;
    private readonly bool _observesUnwinding;
    private readonly Dictionary<object, ulong> _lentBits = [];
    private readonly Dictionary<object, Node> _nodes = [];

    public Effects(IReadOnlyList<Function> functions, Layouts layouts, CallTargets targets, bool callsBack, bool observesUnwinding)
    {
        (_layouts, _targets, _callsBack, _observesUnwinding) = (layouts, targets, callsBack, observesUnwinding);
        foreach (Lend lend in functions.SelectMany(function => function.Instructions).OfType<Lend>())
        {
            _lentBits.TryAdd(
                lend.Location.Key(),
                lend.Location is FieldLocation { Field.Owner: { Kind: ClassKind.State } owner } ? layouts[owner].Bit : 1UL << ~_lentBits.Count);
        }

        foreach (Function function in functions)
        {
            _nodes[function.Symbol] = new Node();
        }

        foreach (Function function in functions)
        {
            Summarize(function, _nodes[function.Symbol]);
        }

        Propagate();
    }

    public Effect Of(Instruction step) => step is Call call ? NodeOf(call).Effect : OwnEffect(step);

    /// <summary>The bit of a location in <see cref="Effect.Touches"/>; none if the program never lends it.</summary>
    public ulong BitOf(Location location) => location.IsLendable ? _lentBits.GetValueOrDefault(location.Key()) : 0;

    private void Summarize(Function function, Node node)
    {
        foreach (Instruction step in function.Instructions)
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
            bool isOpen = _callsBack && call.Method.Owner?.Kind == ClassKind.Interface;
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
        DynamicAssert or Reclaim when step is Retyping check => new(check.NeedsPermissionCheck() ? _layouts.BitsOf(check.To) : 0, PureBits(check.From), 0, true),
        Merge merge => new(0, PureBits(merge.From) | PureBits(merge.HeldType), 0, false),
        Retyping retyping => new(0, retyping is Refine ? 0 : PureBits(retyping.From), 0, false),
        Split split => new(0, split.From == split.Remainder ? 0 : PureBits(split.From), 0, false),
        Update update => new(0, 0, _layouts.BitsOf(update.From), false),
        Duplicate => new(0, 0, 0, true),
        Lend lend when _observesUnwinding => Access(lend, lend.Location) with { Checks = _layouts.BitsOf(lend.Location.Type) },
        _ when step.Location() is { } location => Access(step, location),
        DynamicRead or DynamicReadElement => new(0, 0, ulong.MaxValue, true),
        DynamicOperation or DynamicUpdate or ClrInstruction { Demotes: true } => Effect.Unknown,
        _ => new(0, 0, 0, step.MayThrow),
    } | ShowsElements(step);

    // The text of an array shows which of its elements are lent.
    private static Effect ShowsElements(Instruction step) =>
        step is Print or Concat or Binary { Type: DynType } or ClrCall && step.Operands.Any(operand => operand.BaseType.NonNull is DynType or ArrayType)
            ? new Effect(0, 0, ulong.MaxValue, false)
            : default;

    private Effect Access(Instruction step, Location location) =>
        new(0, 0, BitOf(location), step is not Restore && (location is ElementLocation || BitOf(location) != 0));

    private ulong PureBits(GftType type) => type.ObjectPart is { Access: Types.Access.Pure, Permission.IsNone: false } ? _layouts.BitsOf(type) : 0;

    private sealed class Node
    {
        public Effect Effect { get; set; }

        public List<Node> Callers { get; } = [];
    }
}
