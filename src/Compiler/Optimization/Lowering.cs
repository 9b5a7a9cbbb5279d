using Gft.Compiler.Gftil;
using Gft.Compiler.Text;
using Gft.Compiler.Types;

namespace Gft.Compiler.Optimization;

/// <summary>Turns each change of type into the counts and checks that it stands for, and leaves out those of erased layouts.</summary>
internal sealed class Lowering(Function function, VariableStorage storage, ProgramPlan plan)
{
    // Each step that can throw releases all that is held there, so this can grow with the square of a function's length.

    private readonly Layouts _layouts = plan.Layouts;
    private bool? _lends;
    private int _unwound;
    private List<Instruction> _steps = [];
    private (Block Block, int Index) _at = (function.Blocks[0], 0);

    // Until an adapter makes its call, its receiver is still in the class that dispatch found.
    private bool _isDispatched = plan.Targets.AdaptedBy(function.Symbol) is { Owner.Kind: ClassKind.State };

    private TypeFlow Flow => field ??= TypeFlow.Of(function, plan.Program.Rules);

    public List<LoweredBlock> Run()
    {
        List<LoweredBlock> blocks = new(function.Blocks.Count);
        foreach (Block block in function.Blocks)
        {
            _steps = new List<Instruction>(block.Instructions.Count + 1);
            for (int i = 0; i <= block.Instructions.Count; i++)
            {
                _at = (block, i);
                Lower(TypeFlow.StepAt(block, i));
            }

            blocks.Add(new LoweredBlock(block, _steps));
        }

        return blocks;
    }

    private void Lower(Instruction step)
    {
        Span span = step.Span;
        switch (step)
        {
            case Split split:
                Gain(span, split.Source, split.Taken, split.From);
                Change(span, split.Source, split.From, split.Remainder);
                Copy(span, split.Result, split.Source);
                break;
            case Move move:
                Copy(span, move.Result, move.Source);
                break;
            case Copy copy when storage.HomeOf(copy.Result) != copy.Result:
            case Constant constant when storage.ConstantOf(constant.Result) is not null:
            case Restore when plan.Loans.IsSilent(step):
            case Refine or Recover { To: NullType }:
                break;
            case Reclaim reclaim when !_layouts.IsCounted(reclaim.To):
                break;
            case DynamicAssert or Reclaim or Recover when step is Retyping check:
                Check(check);
                break;
            case Merge merge:
                Change(span, merge.Variable, merge.From, merge.To);
                Lose(span, merge.Held, merge.HeldType);
                break;
            case Retyping retyping:
                Change(span, retyping.Variable, retyping.From, retyping.To);
                break;
            case Lend lend when plan.Loans.IsSilent(lend):
                Add(new Read(span, lend.Result, lend.Location));
                break;
            case Read read:
                Add(read);
                Gain(span, read.Result, read.Location.Type.MaximalResidual(), read.Location.Type);
                break;
            case New or Duplicate when step.Defined is { } fresh:
                Add(step);
                Gain(span, fresh, step.DefinedType, GftType.Dyn);
                break;
            case Update update:
                Layout layout = _layouts[update.Class];
                if (plan.Loans.FieldsOnLoan(update.From.Class, layout).Except(update.Dropped).Any())
                {
                    Add(new CheckLoans(span, update.Target, update.From.Class, layout, update.Dropped), throws: true);
                }

                _steps.Add(update);
                break;
            case Call:
                _isDispatched = false;
                Add(step);
                break;
            case Constant or Gftil.Copy or Terminator or Swap or Lend or Restore or ArrayOf or DynamicUpdate:
                // These hand permissions on as they are, or their own code counts them.
                Add(step);
                break;
            default:
                step.RequireFreeOf(StepEffects.Retypes);
                Add(step);
                break;
        }
    }

    // (GEassert_d)
    private void Check(Retyping check)
    {
        Lose(check.Span, check.Variable, check.From);
        bool isKnownByDispatch = _isDispatched && check.Variable == function.Parameters[0] && check.To.ObjectPart?.States is null;
        if (check.NeedsClassCheck() && !isKnownByDispatch)
        {
            Add(new CheckClass(check.Span, check.Variable, check.From, check.To), throws: true);
        }

        GftType needed = check.To.ObjectPart is { Class.IsObject: true } && check.From.ObjectPart is { } known ? check.To.WithClass(known.Class) : check.To;
        if (check.NeedsPermissionCheck() && _layouts.IsCounted(needed) && needed.ObjectPart is { Permission: var permission })
        {
            Add(new CheckPermission(check.Span, check.Variable, _layouts.Of(needed), needed is NullableType, permission, check.From is DynType), throws: true);
        }

        Gain(check.Span, check.Variable, needed, check.From);
    }

    private void Copy(Span span, Variable result, Variable source)
    {
        if (storage.HomeOf(result) != storage.HomeOf(source))
        {
            _steps.Add(new Assign(span, result, source));
        }
    }

    private void Change(Span span, Variable variable, GftType from, GftType to)
    {
        if (from.ObjectPart?.Permission != to.ObjectPart?.Permission)
        {
            Gain(span, variable, to, from);
            Lose(span, variable, from);
        }
    }

    private void Gain(Span span, Variable variable, GftType type, GftType source)
    {
        if (source is not NullType && CountOf(span, variable, type, 1) is { } count)
        {
            _steps.Add(count);
            if (type.ObjectPart is { Access: Access.Shared } shared && source.ObjectPart?.Permission != shared.Permission)
            {
                _steps.Add(new Share(span, variable, count.Layout, count.MayBeNull, shared.Guarantee.Depth));
            }
        }
    }

    private void Lose(Span span, Variable variable, GftType type)
    {
        if (CountOf(span, variable, type, -1) is { } count)
        {
            _steps.Add(count);
        }
    }

    private Count? CountOf(Span span, Variable variable, GftType type, int sign) =>
        _layouts.IsCounted(type) && type.ObjectPart is { Permission: var permission }
            ? new Count(span, variable, _layouts.Of(type), type is NullableType, Counter.Of(permission), sign * Counter.WeightOf(permission))
            : null;

    private bool HasOpenLoan()
    {
        _lends ??= plan.Loans.Unwound.Count > 0 && function.Steps().Exists(step => step is Lend);
        return _lends.Value && !Flow.Before(_at.Block, _at.Index).Loans.IsEmpty;
    }

    private void Add(Instruction step) => Add(step, plan.Program.ObservesUnwinding && plan.Effects.Of(step).Throws);

    private void Add(Instruction step, bool throws)
    {
        // An exception that leaves the top-level statements ends the program.
        bool endsProgram = _at.Block.Handler is null && function.Symbol == plan.Program.Main?.Symbol;
        if (!throws || endsProgram || !plan.Program.ObservesUnwinding || !(_layouts.AnyIsTracked || HasOpenLoan()))
        {
            _steps.Add(step);
            return;
        }

        Unwinding unwinding = Flow.Unwinding(_at.Block, _at.Index);
        List<Count> counts = [.. unwinding.Releases.Select(held => CountOf(step.Span, held.Variable, held.Type, -1)).OfType<Count>()];
        if ((_unwound += counts.Count) > Limits.HeldAcrossThrows)
        {
            throw new UnwindingLimitException(step.Span);
        }

        bool isLeftToCoalescer = plan.Optimizes && _layouts.AnyIsTracked;
        _steps.Add(isLeftToCoalescer || counts.Count + unwinding.Loans.Count > 0 ? new Guarded(step, counts, unwinding.Loans) : step);
    }
}
