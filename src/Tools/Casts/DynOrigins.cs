using Gft.Compiler.Gftil;
using Gft.Compiler.Text;
using Gft.Compiler.Types;

namespace Gft.Tools.Casts;

/// <summary>Follows a <c>Dyn</c> value back through one function, along every path, to the nearest declarations that make it so.</summary>
internal sealed class DynOrigins(Function function, Rules rules, Captures captures)
{
    private readonly ILookup<Block, Block> _predecessors =
        function.Blocks.SelectMany(block => block.Terminator.Successors.Select(next => (next, block))).ToLookup(edge => edge.next, edge => edge.block);

    private readonly ILookup<Block?, Block> _guarded = function.Blocks.ToLookup(block => block.Handler?.Entry);
    private readonly HashSet<(Variable, Block, int)> _seen = [];
    private readonly Queue<(Variable Variable, Block Block, int Index)> _pending = [];
    private readonly List<CheckCause> _found = [];

    private TypeFlow Flow => field ??= TypeFlow.Of(function, rules);

    /// <summary>The causes for those of the variables that are <c>Dyn</c> before a step.</summary>
    public List<CheckCause> Of(IEnumerable<Variable> variables, Block block, int index)
    {
        _seen.Clear();
        _found.Clear();
        Follow(variables, block, index);
        while (_pending.TryDequeue(out (Variable Variable, Block Block, int Index) next))
        {
            Trace(next.Variable, next.Block, next.Index);
        }

        return [.. _found.Distinct()];
    }

    private void Follow(IEnumerable<Variable> variables, Block block, int index)
    {
        foreach (Variable variable in variables.Where(variable => Flow.Before(block, index)[variable] is DynType && _seen.Add((variable, block, index))))
        {
            _pending.Enqueue((variable, block, index));
        }
    }

    private void Trace(Variable variable, Block block, int index)
    {
        if (captures.SiteOf(function, variable) is { } site)
        {
            _found.AddRange(new DynOrigins(site.Function, rules, captures).Of([site.Value], site.Block, site.Index));
            return;
        }

        if (DeclaredCause(variable) is { } declared)
        {
            _found.Add(declared);
            return;
        }

        for (int i = index - 1; i >= 0; i--)
        {
            if (block.Instructions[i] is var step && step.Defined == variable)
            {
                FromDefinition(step, variable, block, i);
                return;
            }

            if (Flow.Before(block, i)[variable] is not DynType)
            {
                FromLoss(variable, block, i);
                return;
            }
        }

        foreach (Block earlier in _predecessors[block])
        {
            Follow([variable], earlier, earlier.Instructions.Count);
        }

        foreach (Block guarded in _guarded[block])
        {
            FromGuarded(variable, guarded, block);
        }
    }

    private void FromGuarded(Variable variable, Block guarded, Block handler)
    {
        IEnumerable<int> steps = Enumerable.Range(0, guarded.Instructions.Count + 1);
        Follow([variable], guarded, guarded.Instructions.Count);
        if (guarded.Handler is { IsPrecise: true })
        {
            // Such a handler gives back each variable that was typed at every step, so the cause is in the guarded code.
            steps.ToList().ForEach(i => Follow([variable], guarded, i));
        }
        else if (steps.Any(i => Flow.Before(guarded, i)[variable] is not DynType))
        {
            _found.Add(Causes.OfPlainHandler(variable, TypeFlow.StepAt(handler, 0).Span));
        }
    }

    private static FieldSymbol? ArrayField(Location location, Block block) =>
        block.Instructions.Find(step => step.Defined == location.Operands[0]) is Read { Result.Name: null, Location: FieldLocation { Field: var field } } ? field : null;

    private CheckCause? DeclaredCause(Variable variable) =>
        function.Parameters.Zip(function.Symbol.Signature.Parameters).FirstOrDefault(pair => pair.First == variable).Second is { Incoming: DynType } parameter
            ? Causes.OfParameter(parameter, function.Symbol, isOutgoing: false, variable.Span)
            : Causes.IsDeclaredDyn(variable) ? Causes.OfLocal(variable) : null;

    private void FromDefinition(Instruction definition, Variable variable, Block block, int index)
    {
        switch (definition)
        {
            case Read read:
                _found.Add(Causes.OfLocation(read.Location, ArrayField(read.Location, block)));
                break;
            case Swap swap:
                _found.Add(Causes.OfLocation(swap.Location, ArrayField(swap.Location, block)));
                break;
            case Call call:
                _found.Add(Causes.OfResult(call.Method, call.Span));
                break;
            case ClrCall step when Causes.IsOfRelationship(step):
                _found.Add(new CheckCause(CauseKind.Relationship, step.Span, "a set or a link holds no permission to give, so a state comes out of it as `Dyn`"));
                break;
            case ClrInstruction step:
                _found.Add(new CheckCause(CauseKind.DotNet, step.Span, ".NET gives an `object` here, which is `Dyn`"));
                break;
            case DynamicOperation operation:
                Follow([operation.Target], block, index);
                break;
            case var _ when definition.Operands.Any(operand => Flow.Before(block, index)[operand] is DynType):
                Follow(definition.Operands, block, index);
                break;
            case var _ when variable.Name is not null:
                _found.Add(Causes.OfLocal(variable));
                break;
        }
    }

    // The step at the index has made a typed variable Dyn.
    private void FromLoss(Variable variable, Block block, int index)
    {
        Span span = block.Instructions[index].Span;
        int user = block.Instructions.FindIndex(index, step => step is Call or DynamicOperation && step.Span == span && step.Operands.Contains(variable));
        switch (user < 0 ? null : block.Instructions[user])
        {
            case Call call:
                Parameter parameter = call.Arguments.Zip(call.Method.Signature.Parameters).First(pair => pair.First == variable).Second;
                _found.Add(Causes.OfParameter(parameter, call.Method, isOutgoing: true, span));
                break;
            case DynamicOperation operation:
                Follow([operation.Target], block, user);
                break;
            case null when Causes.IsAssert(span):
                _found.Add(Causes.Written(span));
                break;
        }
    }
}
