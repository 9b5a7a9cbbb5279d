using Gft.Compiler.Gftil;
using Gft.Compiler.Text;
using Gft.Compiler.Types;

namespace Gft.Compiler.Typing.Losses;

/// <summary>
/// Follows objects through the blocks of one function: the one being checked, or a callee on its behalf. Handlers
/// are not
/// entered, so a step that merely might throw loses nothing.
/// </summary>
internal sealed class FunctionWalk(Inquiry inquiry, Function function, FunctionWalk? caller = null, Call? site = null)
{
    private const int DeepestCall = 4;

    private readonly Dictionary<(object Place, Span Step), Node> _nodes = [];
    private readonly Dictionary<Call, FunctionWalk> _callees = new(ReferenceEqualityComparer.Instance);

    public Inquiry Inquiry => inquiry;

    public Function Function => function;

    /// <summary>Whether this is the function being checked. Only its own losses are reported.</summary>
    public bool IsOutermost => caller is null;

    private int Depth => caller is null ? 0 : caller.Depth + 1;

    private HashSet<Block> LoopHeads => field ??=
        [.. function.Blocks.SelectMany(block => block.Terminator.Successors.Where(next => next.Index <= block.Index))];

    /// <summary>The place in the function being checked that a step of this one belongs to.</summary>
    public Span PlaceOf(Instruction step) => caller is null || site is null ? step.Span : caller.PlaceOf(site);

    /// <param name="place">The variable or the field that the step gives the object to.</param>
    public Node NodeFor(object place, Instruction step, GftType type)
    {
        if (!_nodes.TryGetValue((place, step.Span), out Node? node))
        {
            bool isCollection = type.NamedClass is not { } @class || inquiry.Types.IsCollection(@class);
            _nodes[(place, step.Span)] = node = new Node(type, isCollection);
        }

        return node;
    }

    /// <summary>Null if the call is recursive, or too deep to follow.</summary>
    public FunctionWalk? Into(Call call, Function callee)
    {
        if (Depth == DeepestCall || IsWithin(callee))
        {
            return null;
        }

        bool isKnown = _callees.TryGetValue(call, out FunctionWalk? walk) && ReferenceEquals(walk.Function, callee);
        return isKnown ? walk : _callees[call] = new FunctionWalk(inquiry, callee, this, call);
    }

    /// <summary>Gives what is known at the end of each block that has no successor and is reached.</summary>
    public List<(Block Block, WalkPoint Point)> Run(WalkPoint start)
    {
        Dictionary<Block, WalkPoint> looped = [];
        while (true)
        {
            if (IsOutermost)
            {
                inquiry.Findings.Clear();
            }

            List<(Block, WalkPoint)> exits = [];
            if (!Pass(start, looped, exits) || inquiry.IsExhausted)
            {
                return exits;
            }
        }
    }

    private bool IsWithin(Function other) => ReferenceEquals(function, other) || caller?.IsWithin(other) == true;

    // Gives whether a loop has brought anything new to its head.
    private bool Pass(WalkPoint start, Dictionary<Block, WalkPoint> looped, List<(Block, WalkPoint)> exits)
    {
        bool hasChanged = false;
        Dictionary<Block, WalkPoint> reached = new() { [function.Blocks[0]] = start };
        foreach (Block block in function.Blocks)
        {
            if (!reached.TryGetValue(block, out WalkPoint? entry) || !inquiry.Affords(block.Instructions.Count + 1))
            {
                continue;
            }

            if (new StepFollower(this, block, Join(looped.GetValueOrDefault(block), entry)).FollowAll() is not { } end)
            {
                continue;
            }

            if (block.Terminator.Successors.Count == 0)
            {
                exits.Add((block, end));
            }

            foreach ((int exit, Block next) in block.Terminator.Successors.Index())
            {
                if (Along(block, exit, end) is not { } point)
                {
                    continue;
                }

                bool isBackward = next.Index <= block.Index;
                Dictionary<Block, WalkPoint> arrivals = isBackward ? looped : reached;
                WalkPoint? earlier = arrivals.GetValueOrDefault(next);
                arrivals[next] = Join(earlier, point);
                hasChanged |= isBackward && earlier?.IsSameAs(arrivals[next]) != true;
            }
        }

        return hasChanged;
    }

    private WalkPoint Join(WalkPoint? earlier, WalkPoint later) =>
        earlier is not null && inquiry.Affords(later.Heap.Objects.Count) ? earlier.Join(later, IsOutermost) : later;

    // Null if the object's state rules that exit out.
    private WalkPoint? Along(Block block, int exit, WalkPoint point)
    {
        if (block.Terminator is not Test test || point.Variables[test.Subject] is not { } value)
        {
            return point;
        }

        FollowedObjects? heap = test is TestState { Class: var tested }
            ? point.Heap.Narrow(value.Node, tested, isIn: exit == 0)
            : point.Heap;
        if (heap is null)
        {
            return null;
        }

        // A loop that empties its collection says so itself, on the way back to its head.
        bool isOnlyExit =
            test is TestState other && point.Heap.Narrow(value.Node, other.Class, isIn: exit != 0) is null;
        if (IsOutermost && !isOnlyExit && !LoopHeads.Contains(block))
        {
            foreach (Node subject in value.Subjects)
            {
                heap = heap.Change(subject, facts => facts with { Doubts = facts.Doubts.Add((block, exit)) });
            }
        }

        return point with { Heap = heap };
    }
}
