using Gft.Compiler;
using Gft.Compiler.Gftil;
using Gft.Compiler.Syntax;
using Gft.Compiler.Text;
using Gft.Compiler.Types;

namespace Gft.Tools.Casts;

/// <summary>Lists the steps of a translated program that check a type or a permission when they run.</summary>
public sealed class CheckFinder
{
    private readonly GftilProgram _program;
    private readonly Adapters _adapters = new();
    private readonly Captures _captures;

    private CheckFinder(GftilProgram program) => (_program, _captures) = (program, new Captures(program));

    private PermissionCounting Counting => field ??= new(_program);

    /// <summary>The checks in these files, in their order. A check in generic code or a <c>finally</c> block is listed once.</summary>
    public static IReadOnlyList<RuntimeCheck> Find(GftilProgram program, IReadOnlyList<string> files)
    {
        Dictionary<string, int> order = files.Distinct().Index().ToDictionary(file => file.Item, file => file.Index);
        return
        [
            .. program.Functions.SelectMany(new CheckFinder(program).In).Where(check => order.ContainsKey(check.Span.Source.Path))
                .GroupBy(check => (check.Span, check.Message))
                .Select(same => same.First() with { Causes = [.. same.SelectMany(check => check.Causes).DistinctBy(cause => (cause.Span, cause.Kind))] })
                .OrderBy(check => order[check.Span.Source.Path]).ThenBy(check => check.Span.Start),
        ];
    }

    private static (CheckKind Kind, string Message, IReadOnlyList<Variable> Subjects)? Describe(Instruction instruction, DynLoops loops) => instruction switch
    {
        DynamicAssert step => (CheckKind.Assert, $"{loops.NameOf(step.Variable)} is `{step.To}`", [step.Variable]),
        Cast step => (CheckKind.Cast, $"{loops.NameOf(step.Source)} is `{step.To}`", [step.Source]),
        DynamicCall step => (CheckKind.Call, $"{step.Target.Description} {Calling(step)}", [step.Target]),
        DynamicRead step => (CheckKind.Read, $"{step.Target.Description} has a field `{step.Name}`", [step.Target]),
        DynamicSwap step => (CheckKind.Write, $"{step.Target.Description} has a field `{step.Name}` that may be given this value", [step.Target]),
        DynamicUpdate step => (CheckKind.Update, $"{step.Target.Description} may become {step.Class}", [step.Target]),
        DynamicReadElement step => (CheckKind.Element, $"{step.Target.Description} has elements", [step.Target]),
        DynamicSwapElement step => (CheckKind.Element, $"{step.Target.Description} has elements that may be given this value", [step.Target]),
        DynamicEnumerate step => (CheckKind.Foreach, $"{step.Target.Description} is a collection", [step.Target]),
        Unary { Type: DynType } step => (CheckKind.Operator, $"`{step.Operator.Spelling()}` works on its operand", step.Operands),
        Binary { Type: DynType } step when !step.Operator.IsEquality() =>
            (CheckKind.Operator, $"`{step.Operator.Spelling()}` works on its operands", step.Operands),
        NoMatch { Subject.IsUnrestricted: false } step => (CheckKind.Match, $"an arm fits {step.Subject.Description}", step.Operands),
        Duplicate { From: DynType } step => (CheckKind.Clone, $"{step.Source.Description} can be cloned", step.Operands),

        // A reclaim and the adapters of a call are described apart, and a cursor was checked when it was made.
        Reclaim or Call or DynamicAdvance or DynamicCurrent => null,

        // Typing has shown that this holds, unless one of the listed checks has let an alias take the object.
        Recover => null,

        // These can fail on a value, on a loan or inside .NET, but not on a type or a permission.
        Unary or Binary or Concat or Print or NewArray or Duplicate or Throw or NoMatch or ClrInstruction => null,
        Read or Swap or Lend or Update => null,
        { MayThrow: false, ChecksPermissions: false } => null,
        _ => throw new NotSupportedException($"{instruction.Span}: there is no case for the step {instruction.GetType().Name}"),
    };

    private static string Calling(DynamicCall call) =>
        $"{(call.Name == ClassSymbol.InvokeName ? "is a function" : $"has a method `{call.Name}`")} that accepts this call";

    private IEnumerable<RuntimeCheck> In(Function function)
    {
        DynOrigins origins = new(function, _program.Rules, _captures);
        DynLoops loops = new(function);

        // The store of links is untyped, but an object always comes out at the class that it went in with.
        HashSet<(Variable, Span)> stored = [.. function.Instructions.OfType<ClrCall>().Where(Causes.IsOfRelationship).Select(call => (call.Result, call.Span))];
        bool CannotFail(Instruction step) => loops.Drives(step) || (step is Cast { To.NonNull: FixedType } cast && stored.Contains((cast.Source, cast.Span)));
        foreach (Block block in function.Blocks)
        {
            for (int i = 0; i <= block.Instructions.Count; i++)
            {
                Instruction step = TypeFlow.StepAt(block, i);
                if (!CannotFail(step) && Describe(step, loops) is var (kind, message, subjects))
                {
                    List<CheckCause> causes = step is DynamicAssert { LostAt: { } thrower } regained
                        ? [Causes.OfLoss(regained.Variable, thrower)]
                        : CausesOf(step, origins.Of(subjects, block, i));
                    yield return new RuntimeCheck(kind, step.Span, message, causes);
                }

                foreach (RuntimeCheck check in step switch { Call call => InAdapters(call), Reclaim reclaim => InReclaim(reclaim), _ => [] })
                {
                    yield return check;
                }
            }
        }
    }

    private static List<CheckCause> CausesOf(Instruction step, List<CheckCause> traced) =>
        traced.Count > 0 ? traced
        : step is DynamicAssert { From: not DynType } or Cast { From: not DynType } ? [Causes.Written(step.Span)]
        : [new CheckCause(CauseKind.Join, step.Span, "a typed value has become `Dyn`, by a cast or where paths with different types meet")];

    // Where no permission of the hierarchy is ever checked, none can have been kept.
    private IEnumerable<RuntimeCheck> InReclaim(Reclaim step) => !Counting.IsCounted(step.To) ? [] :
    [
        new RuntimeCheck(CheckKind.Reclaim, step.Span, $"{step.Variable.Description} gets `{step.To.ObjectPart?.Permission}` back", [
            new CheckCause(CauseKind.Borrow, step.Span, $"{step.Variable.Description} is borrowed here, and another check may give its permission to an alias")]),
    ];

    private IEnumerable<RuntimeCheck> InAdapters(Call call) =>
        from running in (call.Method.Overrides.Count > 0 ? call.DispatchClass?.Family ?? [] : []).Select(@class => @class.FindMethod(call.Method.Name)).OfType<MethodSymbol>().Distinct()
        let adapter = _adapters.ForOverride(call.Method, running)
        from step in adapter?.Instructions ?? []
        where step is DynamicAssert or Cast
        select InAdapter(call, running, adapter, step);

    private static RuntimeCheck InAdapter(Call call, MethodSymbol running, Function adapter, Instruction step)
    {
        Variable subject = step.Operands[0];
        GftType needed = step is Cast cast ? cast.To : ((DynamicAssert)step).To;
        bool isReturning = adapter.Instructions.TakeWhile(other => !ReferenceEquals(other, step)).Any(other => other is Call);
        int position = adapter.Parameters.ToList().FindIndex(parameter => parameter.Name == subject.Name);
        MethodSymbol untyped = isReturning ? running : call.Method;
        CheckCause cause = position < 0 ? Causes.OfResult(running, call.Span) : Causes.OfParameter(untyped.Signature.Parameters[position], untyped, isReturning, call.Span);
        string part = position < 0 ? "the result" : position == 0 ? "the receiver" : $"the argument `{subject.Name}`";
        return new RuntimeCheck(CheckKind.Override, call.Span, $"{part} {(isReturning && position >= 0 ? "comes back as" : "is")} `{needed}` when {Causes.NameOf(running)} runs", [cause]);
    }
}
