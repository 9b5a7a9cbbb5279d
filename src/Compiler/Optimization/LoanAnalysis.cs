using Gft.Compiler.Gftil;
using Gft.Compiler.Types;

namespace Gft.Compiler.Optimization;

/// <summary>Decides which loans need a marker, and so which locations have to be tested for one.</summary>
internal sealed class LoanAnalysis
{
    private const int LongestSilentLoan = 256;

    private readonly Layouts _layouts;
    private readonly EffectAnalysis _effects;
    private readonly bool _observesUnwinding;
    private readonly OutsideView _outside;
    private readonly ulong _exposedBits;
    private readonly HashSet<Layout> _aliasedInHeap = [];
    private readonly HashSet<Instruction> _silent = new(ReferenceEqualityComparer.Instance);
    private readonly HashSet<object> _marked = [];
    private readonly HashSet<object> _unwoundKeys = [];
    private readonly List<Lend> _forGood = [];
    private readonly HashSet<FieldSymbol> _lentStructs = [];
    private readonly Dictionary<(ClassSymbol, Layout), List<FieldSymbol>> _fieldsOnLoan = [];

    public LoanAnalysis(GftilProgram program, OutsideView outside, Layouts layouts, EffectAnalysis effects, bool optimizes)
    {
        (_layouts, _effects, _observesUnwinding) = (layouts, effects, program.ObservesUnwinding);
        _exposedBits = layouts.All.Where(layout => layout.IsExposed).Aggregate(0UL, (bits, layout) => bits | layout.Bit);
        _outside = outside;
        IEnumerable<GftType> elements = program.Functions.SelectMany(function => function.Steps())
            .Select(step => (step as ArrayOf)?.Type ?? (step as NewArray)?.Type).OfType<ArrayType>().Select(array => array.Element);
        foreach (GftType stored in program.Classes.SelectMany(@class => @class.OwnFields).Select(field => field.Type).Concat(elements))
        {
            if (stored.ObjectPart is { Access: not Access.Full } && layouts.Of(stored) is { } layout)
            {
                _aliasedInHeap.Add(layout);
            }
        }

        foreach (Function function in program.Functions)
        {
            Survey(function, optimizes);
        }
    }

    /// <summary>The loans that an exception can end, by putting the value back or abandoning the location.</summary>
    public List<(Function Function, Lend Loan)> Unwound { get; } = [];

    /// <summary>Whether nothing can look at the location during this loan, so that this lend is a read, or this restore is nothing.</summary>
    public bool IsSilent(Instruction lendOrRestore) => _silent.Contains(lendOrRestore);

    /// <param name="key">A field, or the element type of an array.</param>
    public bool MayHoldMarker(object key) => _marked.Contains(key) || IsLentOutside(key);

    /// <param name="key">As for <see cref="MayHoldMarker"/>.</param>
    public bool MayBeAbandoned(object key) => _unwoundKeys.Contains(key) || IsLentOutside(key);

    /// <summary>The fields that may be on loan when an object of that static class and layout is to change state.</summary>
    public List<FieldSymbol> FieldsOnLoan(ClassSymbol state, Layout layout)
    {
        if (!_fieldsOnLoan.TryGetValue((state, layout), out List<FieldSymbol>? fields))
        {
            bool MayBeOnLoan(FieldSymbol field) =>
                field.LendsObject() ? MayHoldMarker(field) : field.LendsStruct() && (_outside.SharesObjects || _lentStructs.Contains(field));

            _fieldsOnLoan[(state, layout)] = fields = [.. layout.PossibleFields(state).Where(MayBeOnLoan)];
        }

        return fields;
    }

    /// <summary>To be called once tracking is settled: a value that is taken for good needs a marker only to stay unreleased.</summary>
    public void SettleLoansForGood()
    {
        foreach (Lend lend in _forGood)
        {
            if (_layouts.IsCounted(lend.Location.Type))
            {
                _marked.Add(lend.Location.Key());
            }
            else
            {
                _silent.Add(lend);
            }
        }
    }

    private bool IsLentOutside(object key) => _outside.CanLend((key as FieldSymbol)?.Type ?? key as GftType);

    private void Survey(Function function, bool optimizes)
    {
        Dictionary<Variable, ulong>? bits = null;
        foreach (Block block in function.Blocks)
        {
            for (int i = 0; i < block.Instructions.Count; i++)
            {
                if (block.Instructions[i] is Lend lend)
                {
                    Decide(function, lend, Extent(lend, block, i + 1), optimizes ? bits ??= LayoutBits(function) : null);
                }
                else if (block.Instructions[i] is ClrCall call)
                {
                    _lentStructs.UnionWith(call.LentFields.Select(location => location.Field));
                }
            }
        }
    }

    private void Decide(Function function, Lend lend, List<Instruction>? extent, Dictionary<Variable, ulong>? bits)
    {
        List<Instruction> ends = extent?.FindAll(step => step.Closes(lend)) ?? [];
        List<Instruction>? during = extent?.FindAll(step => !step.Closes(lend));
        bool isUnwound = _observesUnwinding && extent?.Exists(step => _effects.Of(step).Throws) != false;
        if (isUnwound && !lend.IsForGood)
        {
            Unwound.Add((function, lend));
            _unwoundKeys.Add(lend.Location.Key());
        }

        if (bits is null || during is null || isUnwound || !(during.TrueForAll(step => IsBlind(lend, step)) || IsOutOfReach(lend, during, bits)))
        {
            _marked.Add(lend.Location.Key());
        }
        else if (lend.IsForGood || ends.Exists(step => step is Update))
        {
            _forGood.Add(lend);
        }
        else
        {
            // The restore of a moved field stays: it may store another object, or also end a loan that has a marker.
            _silent.Add(lend);
            _silent.UnionWith(lend.Result.HoldsMovedField ? [] : ends);
        }
    }

    // Every step that can run from the lend to an end of the loan; null if there are too many, or the function can return first.
    private static List<Instruction>? Extent(Lend lend, Block first, int start)
    {
        List<Instruction> steps = [];
        HashSet<Block> seen = [];
        Stack<(Block, int)> pending = new([(first, start)]);
        while (pending.TryPop(out (Block Block, int Start) at))
        {
            bool hasEnded = false;
            for (int i = at.Start; i <= at.Block.Instructions.Count && !hasEnded; i++)
            {
                Instruction step = i < at.Block.Instructions.Count ? at.Block.Instructions[i] : at.Block.Terminator;
                if (steps.Count == LongestSilentLoan || step is Return || step.Defined == lend.Result || (step.Defined is { } defined && lend.Operands.Contains(defined)))
                {
                    return null;
                }

                steps.Add(step);
                hasEnded = step.Closes(lend);
            }

            foreach (Block next in hasEnded ? [] : at.Block.Terminator.Successors.Where(seen.Add))
            {
                pending.Push((next, 0));
            }
        }

        return steps;
    }

    private bool IsBlind(Lend lend, Instruction step) => step.Accessed is { } location
        ? !location.Key().Equals(lend.Location.Key())
        : (_effects.Of(step).Touches & _effects.BitOf(lend.Location)) == 0;

    // The owner is writable, so no full field holds it. If no other typed field can, and nothing is recovered from Dyn, only a variable leads to it.
    private bool IsOutOfReach(Lend lend, List<Instruction> during, Dictionary<Variable, ulong> bits)
    {
        if (lend.Location is not FieldLocation { Field: { Owner.Kind: ClassKind.State } field })
        {
            return false;
        }

        Layout layout = _layouts[field.Owner];
        if (_aliasedInHeap.Contains(layout) || (layout.IsExposed && during.Exists(step => (_effects.Of(step).Recovers & layout.Bit) != 0)))
        {
            return false;
        }

        HashSet<Variable> harmless = [lend.Result];
        bool IsHarmless(Variable variable) => harmless.Contains(variable) || (bits.GetValueOrDefault(variable) & layout.Bit) == 0;
        ILookup<Variable?, Instruction> definitions = during.ToLookup(step => step.Defined);
        foreach (Instruction step in during)
        {
            if (step is Split split && split.Source == lend.Result && split.Result.Name is null && definitions[split.Result].Count() == 1)
            {
                harmless.Add(split.Result);
            }
            else if (!step.Operands.All(IsHarmless) && !(step is Retyping or Test || (step is Read read && !field.Equals(read.Location.Key()))))
            {
                return false;
            }
        }

        return true;
    }

    private Dictionary<Variable, ulong> LayoutBits(Function function)
    {
        Dictionary<Variable, ulong> bits = [];
        ulong BitsOf(GftType type) => _layouts.Of(type)?.Bit ?? (type is NullType ? 0 : _exposedBits);
        foreach ((Variable parameter, Parameter declared) in function.Parameters.Zip(function.Symbol.Signature.Parameters))
        {
            bits[parameter] = parameter.IsUnrestricted ? 0 : BitsOf(declared.Incoming);
        }

        foreach (Instruction step in function.Steps())
        {
            if (step.Defined is { IsUnrestricted: false } defined)
            {
                bits[defined] = bits.GetValueOrDefault(defined) | BitsOf(step.DefinedType);
            }
        }

        return bits;
    }
}
