using Gft.Compiler.Text;
using Gft.Compiler.Types;
using Gft.Runtime;

namespace Gft.Compiler.Gftil;

/// <summary>
/// The pass behind <c>--debug</c>. It follows each permission move with a <see cref="HolderNote"/>, so that a failed check can
/// name the holders in the same way under both back ends.
/// </summary>
public sealed class HolderNotes
{
    private readonly Function _function;
    private readonly TypeFlow _flow;
    private readonly Variable _frame;
    private readonly Dictionary<Variable, string> _holds = [];
    private List<Instruction> _output = [];
    private Span _span;

    private HolderNotes(Function function, Rules rules)
    {
        _function = function;
        _flow = TypeFlow.Of(function, rules);
        _span = function.Symbol.Span;
        IEnumerable<Variable?> variables = function.Instructions.Select(step => step.Defined)
            .Concat(function.Parameters).Concat(function.Blocks.Select(block => block.Handler?.Exception));
        _frame = new Variable((variables.Max(variable => variable?.Id) ?? 0) + 1, null, GftType.Dyn, _span);
    }

    /// <summary>An adapter has no place of its own, and an empty site stands for that of the call.</summary>
    private string Site => _function.ReportsAtCaller ? "" : _span.ToString();

    public static GftilProgram Insert(GftilProgram program)
    {
        Function[] functions = [.. program.Functions.Select(function => Insert(function, program.Rules))];
        return program with { Functions = functions, Main = Array.Find(functions, function => function.Symbol == program.Main?.Symbol) };
    }

    /// <summary>A copy of the function with the notes; the function itself if it has them already.</summary>
    public static Function Insert(Function function, Rules rules) => HasNotes(function) ? function : new HolderNotes(function, rules).Rewrite();

    public static bool HasNotes(Function function) => function.Blocks[0].Instructions is [HolderNote, ..];

    private Function Rewrite()
    {
        Block[] copies = BlockCopies.WithoutInstructions(_function.Blocks);
        Block prologue = new(null) { Terminator = new Jump(_span, copies[0]) };
        _output = prologue.Instructions;
        _output.Add(new HolderNote(_span, _frame, nameof(Holders.Enter), []));
        HoldAll(_flow.Before(_function.Blocks[0], 0));
        HashSet<Block?> handlers = [.. _function.Blocks.Select(block => block.Handler?.Entry)];
        foreach (Block block in _function.Blocks)
        {
            _output = copies[block.Index].Instructions;
            if (handlers.Contains(block))
            {
                Note(nameof(Holders.DropAll), _frame);
                HoldAll(_flow.Before(block, 0));
            }

            for (int i = 0; i < block.Instructions.Count; i++)
            {
                Rewrite(block.Instructions[i], _flow.Before(block, i), _flow.After(block, i));
            }

            if (block.Terminator is Return)
            {
                Note(nameof(Holders.Leave), _frame);
            }
        }

        return _function with { Blocks = ControlFlow.Arrange(prologue) };
    }

    private void Rewrite(Instruction step, FlowContext before, FlowContext after)
    {
        _span = step.Span;
        IReadOnlyList<Variable> surrendered = Transfer.Surrendered(step);
        foreach (Variable variable in surrendered.Where(variable => before[variable].ObjectPart is not null))
        {
            Note(nameof(Holders.Drop), _frame, variable.Id);
        }

        bool callsOut = step is DynamicCall or ClrInstruction;
        if ((callsOut || step is Call) && !_function.ReportsAtCaller)
        {
            Note(nameof(Holders.Resume), _frame, Site);
        }

        _output.Add(step);
        if (callsOut)
        {
            Note(nameof(Holders.Resume), _frame, Site);
        }

        NoteSlots(step);
        if (step is Split { IsHold: true } hold)
        {
            _holds[hold.Result] = $"the `hold` on {hold.Source.Description}";
        }

        foreach (Variable variable in step.Operands.Append(step.Defined).OfType<Variable>().Distinct())
        {
            Permission? was = before[variable].ObjectPart?.Permission;
            Permission? held = surrendered.Contains(variable) ? null : was;
            if (after[variable].ObjectPart?.Permission is not { } now)
            {
                NoteIf(held is not null, nameof(Holders.Drop), _frame, variable.Id);
            }
            else if (now != held)
            {
                Hold(variable, now, was is null || (step is DynamicAssert && was != now) ? Site : "");
            }
        }
    }

    private void NoteSlots(Instruction step)
    {
        switch (step)
        {
            case New @new:
                DeclareFields(@new.Result, @new.Class, @new.Arguments);
                break;
            case Update update:
                Note(nameof(Holders.DropFields), update.Target);
                DeclareFields(update.Target, update.Class, update.Arguments);
                break;
            case DynamicUpdate update:
                Note(nameof(Holders.DropFields), update.Target);
                DeclareFields(update.Target, update.Class, update.Arguments);
                break;
            case Duplicate duplicate:
                Note(nameof(Holders.CopyFields), duplicate.Source, duplicate.Result, Site);
                break;
            case NewArray array:
                DeclareElements(array.Result, array.Type, []);
                break;
            case ArrayOf array:
                DeclareElements(array.Result, array.Type, array.Elements);
                break;
            case Swap swap:
                NoteAt(swap.Location, nameof(Holders.FillField), nameof(Holders.FillElement), swap.Value, Site);
                break;
            case Lend lend:
                NoteAt(lend.Location, nameof(Holders.LendField), nameof(Holders.LendElement));
                break;
            case Restore restore:
                NoteAt(restore.Location, nameof(Holders.RestoreField), nameof(Holders.RestoreElement), restore.Value, Site);
                break;
            case DynamicSwap swap:
                Note(nameof(Holders.FillField), swap.Target, swap.Name, swap.Value, Site);
                break;
            case DynamicSwapElement swap:
                Note(nameof(Holders.FillElement), swap.Target, swap.Index, swap.Value, Site);
                break;
            default:
                step.RequireFreeOf(StepEffects.StoresPermissions);
                break;
        }
    }

    private void DeclareFields(Variable owner, ClassSymbol @class, IReadOnlyList<Variable> values)
    {
        foreach ((FieldSymbol field, Variable value) in @class.Fields.Zip(values))
        {
            if (field.Type.ObjectPart is { } type)
            {
                Note(nameof(Holders.DeclareField), [owner, field.Name, $"the field `{field.Owner.Name}.{field.Name}`", .. Parts(type.Permission)]);
                Note(nameof(Holders.FillField), owner, field.Name, value, Site);
            }
        }
    }

    private void DeclareElements(Variable array, ArrayType type, IReadOnlyList<Variable> values)
    {
        if (type.Element.ObjectPart is { } element)
        {
            Note(nameof(Holders.DeclareElements), [array, $"an array of {type.Element}", .. Parts(element.Permission)]);
            foreach ((int index, Variable value) in values.Index())
            {
                Note(nameof(Holders.FillAt), array, index, value, Site);
            }
        }
    }

    private void HoldAll(FlowContext context)
    {
        foreach ((Variable variable, GftType type) in context.Types.Entries())
        {
            if (type.ObjectPart is { } known)
            {
                Hold(variable, known.Permission, "");
            }
        }
    }

    private void Hold(Variable variable, Permission permission, string site)
    {
        string name = _holds.GetValueOrDefault(variable) ?? (Subjects.Of(variable, _function) is var subject && subject.Contains('`') ? subject : "a temporary value");
        string place = _function.Symbol.IsSynthesized ? "" : $" in `{_function.Symbol.QualifiedName}`";
        Note(nameof(Holders.Hold), [_frame, variable.Id, name + place, variable, .. Parts(permission), site]);
    }

    private static object[] Parts(Permission permission) => [(int)permission.Access, permission.Guarantee.Depth, permission.Guarantee.Name];

    private void NoteAt(Location location, string onField, string onElement, params object[] more)
    {
        object[] place = location is FieldLocation field ? [field.Owner, field.Field.Name] : [.. location.Operands];
        NoteIf(location.Type.ObjectPart is not null, location is FieldLocation ? onField : onElement, [.. place, .. more]);
    }

    private void NoteIf(bool isNeeded, string method, params object[] arguments)
    {
        if (isNeeded)
        {
            Note(method, arguments);
        }
    }

    private void Note(string method, params object[] arguments) => _output.Add(new HolderNote(_span, null, method, arguments));
}
