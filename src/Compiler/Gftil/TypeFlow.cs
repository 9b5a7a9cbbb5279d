using Gft.Compiler.Types;

namespace Gft.Compiler.Gftil;

/// <summary>What an exception undoes on its way to a handler or out of a function: first the releases, then the loans.</summary>
/// <param name="Loans">Latest first.</param>
public sealed record Unwinding(IReadOnlyList<(Variable Variable, GftType Type)> Releases, IReadOnlyList<Lend> Loans)
{
    public bool IsEmpty => Releases.Count == 0 && Loans.Count == 0;

    public static Unwinding Of(FlowContext thrown, Handler? handler) => new(
        thrown.Types.Entries().FindAll(entry => entry.Value.ObjectPart is not null && handler?.Kept.GetValueOrDefault(entry.Variable)?.ObjectPart is null),
        [.. thrown.Loans.Reverse().Where(loan => handler?.OpenLoans.Contains(loan.Result) != true)]);
}

/// <summary>
/// The context at every step of a function, found in one pass. A step is named by its block and its index there; the
/// terminator's index is the number of instructions.
/// </summary>
public sealed class TypeFlow
{
    private readonly FlowContext[][] _contexts;
    private readonly FlowContext?[] _entries;

    private TypeFlow(Function function, Rules rules)
    {
        _contexts = new FlowContext[function.Blocks.Count][];
        _entries = new FlowContext?[function.Blocks.Count];
        _entries[0] = function.Parameters.Zip(function.Symbol.Signature.Parameters)
            .Aggregate(FlowContext.Empty, (context, pair) => context.With(pair.First, pair.Second.Incoming));
        foreach (Block block in function.Blocks)
        {
            Follow(block, rules);
        }
    }

    public static TypeFlow Of(Function function, Rules rules) => new(function, rules);

    public static Instruction StepAt(Block block, int index) => index < block.Instructions.Count ? block.Instructions[index] : block.Terminator;

    public FlowContext Before(Block block, int index) => _contexts[block.Index][index];

    /// <summary>After an instruction; for a terminator, see <see cref="Along"/>.</summary>
    public FlowContext After(Block block, int index) => Before(block, index + 1);

    public FlowContext Along(Block block, int successor) => Transfer.Along(_contexts[block.Index][^1], block.Terminator, successor);

    /// <summary>The context when the step has thrown, before anything is unwound.</summary>
    public FlowContext Thrown(Block block, int index) => Transfer.Thrown(Before(block, index), StepAt(block, index));

    /// <summary>What is undone if the step throws. It takes time in proportion to the size of the context.</summary>
    public Unwinding Unwinding(Block block, int index) => Gftil.Unwinding.Of(Thrown(block, index), block.Handler);

    private void Follow(Block block, Rules rules)
    {
        FlowContext[] contexts = _contexts[block.Index] = new FlowContext[block.Instructions.Count + 1];
        FlowContext entry = contexts[0] = _entries[block.Index] ?? FlowContext.Empty;
        for (int i = 0; i < block.Instructions.Count; i++)
        {
            contexts[i + 1] = Transfer.After(contexts[i], block.Instructions[i], rules);
        }

        if (block.Handler is { } handler && _entries[handler.Entry.Index] is null)
        {
            FlowContext loans = new(default, entry.Loans.FindAll(loan => handler.OpenLoans.Contains(loan.Result)));
            _entries[handler.Entry.Index] = handler.Kept.Aggregate(loans, (context, kept) => context.With(kept.Key, kept.Value));
        }

        IReadOnlyList<Block> successors = block.Terminator.Successors;
        for (int i = 0; i < successors.Count; i++)
        {
            int next = successors[i].Index;
            if (next > block.Index)
            {
                _entries[next] = _entries[next] is { } earlier ? Meet(earlier, Along(block, i)) : Along(block, i);
            }
        }
    }

    // The type null holds nothing, so no step is needed to forget it. Any other difference is the checker's to report.
    private static FlowContext Meet(FlowContext earlier, FlowContext later) =>
        earlier.Without(earlier.Types.Differences(later.Types).Where(variable => earlier[variable] is NullType && later[variable] is DynType));
}
