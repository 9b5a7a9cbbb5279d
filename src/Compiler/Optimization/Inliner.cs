using Gft.Compiler.Gftil;
using Gft.Compiler.Text;
using Gft.Compiler.Types;

namespace Gft.Compiler.Optimization;

/// <summary>
/// Replaces calls of plain functions by their steps, so that <see cref="StoreForwarding"/> sees a run of protocol steps whole.
/// A plain function is short, has no branch, cannot fail and moves no permission; so no stack trace or check can tell.
/// Everything else is left to the JIT's inliner.
/// </summary>
internal sealed class Inliner(IReadOnlyList<Function> functions, CallTargets targets)
{
    private const int LongestBody = 48;
    private const int DeepestNesting = 8;
    private const int LongestCaller = 1000;

    // Above the ids that the typer gives out.
    private const int FirstId = 1 << 30;

    private readonly Dictionary<MethodSymbol, Function> _straight = functions.Where(function => function.Blocks.Count == 1).ToDictionary(function => function.Symbol);
    private readonly Dictionary<MethodSymbol, List<Instruction>?> _bodies = [];
    private int _variables = FirstId;
    private int _nesting;

    public Function Expand(Function function)
    {
        // A lone call gains nothing that the JIT would not find.
        bool IsWorthIt(Block block) => block.Instructions.OfType<Call>().Where(call => PlainTarget(call) is not null).Skip(1).Any();
        if (function.Blocks.Sum(block => block.Instructions.Count) > LongestCaller || !function.Blocks.Any(IsWorthIt))
        {
            return function;
        }

        Block[] copies = BlockCopies.WithoutInstructions(function.Blocks);
        foreach (Block block in function.Blocks)
        {
            copies[block.Index].Instructions.AddRange(IsWorthIt(block) ? Expanded(block.Instructions) : block.Instructions);
        }

        return function with { Blocks = copies };
    }

    private List<Instruction> Expanded(List<Instruction> steps) =>
        [.. steps.SelectMany(step => step is Call call && PlainTarget(call) is ({ } callee, { } body) ? Instantiate(call, callee, body) : [step])];

    private (Function Callee, List<Instruction> Body)? PlainTarget(Call call)
    {
        if (call.Method.Owner is { Kind: not ClassKind.State } || targets.Of(call) is not [var target] || _straight.GetValueOrDefault(target.Entry) is not { ReportsAtCaller: false } callee)
        {
            return null;
        }

        // The entry is there while the body is looked at, so that recursion is not plain.
        if (_nesting < DeepestNesting && _bodies.TryAdd(callee.Symbol, null) && callee.Blocks[0].Instructions.Count <= LongestBody)
        {
            _nesting++;
            List<Instruction> steps = Expanded(callee.Blocks[0].Instructions);
            _nesting--;
            bool isPlain = steps.Count <= LongestBody && callee.Symbol.Signature.Result is PrimitiveType && callee.Blocks[0].Terminator is Return
                && steps.TrueForAll(step => IsPlain(step) && (step.Defined is not { } defined || !callee.Parameters.Contains(defined)));
            _bodies[callee.Symbol] = isPlain ? steps : null;
        }

        return _bodies.GetValueOrDefault(callee.Symbol) is { } body ? (callee, body) : null;
    }

    private static bool IsPlain(Instruction step) => step.Defined is null or { IsUnrestricted: true } && step switch
    {
        Constant or Copy { From: PrimitiveType } or Unary { Type: PrimitiveType } or Binary { Type: PrimitiveType } => !step.MayThrow,
        Read or Swap => step.Accessed is FieldLocation { Type.IsUnrestricted: true },
        Update update => !update.MayThrow && update.Arguments.All(argument => argument.IsUnrestricted),
        StaticAssert { From: ObjectType from, To: ObjectType to } => from.Permission == to.Permission,
        _ => false,
    };

    private List<Instruction> Instantiate(Call call, Function callee, List<Instruction> body)
    {
        Span span = call.Span;
        Dictionary<Variable, Variable> renamed = callee.Parameters.Zip(call.Arguments).ToDictionary();
        Variable Use(Variable variable) => renamed[variable];
        Variable Define(Variable variable) => renamed[variable] = new Variable(_variables++, null, variable.BaseType, span);
        FieldLocation Field(Location location) => new(Use(location.Operands[0]), ((FieldLocation)location).Field);

        // An initialiser's members are set in order, so the operands are renamed before the result, which may be one of them.
        List<Instruction> steps = body.ConvertAll<Instruction>(step => step switch
        {
            Constant s => s with { Span = span, Result = Define(s.Result) },
            Copy s => s with { Span = span, Source = Use(s.Source), Result = Define(s.Result) },
            Unary s => s with { Span = span, Operand = Use(s.Operand), Result = Define(s.Result) },
            Binary s => s with { Span = span, Left = Use(s.Left), Right = Use(s.Right), Result = Define(s.Result) },
            Read s => s with { Span = span, Location = Field(s.Location), Result = Define(s.Result) },
            Swap s => s with { Span = span, Location = Field(s.Location), Value = Use(s.Value), Old = s.Old is null ? null : Define(s.Old) },
            Update s => s with { Span = span, Target = Use(s.Target), Arguments = [.. s.Arguments.Select(Use)] },
            StaticAssert s => s with { Span = span, Variable = Use(s.Variable) },
            _ => throw new ArgumentException($"{step} is not plain.", nameof(body)),
        });
        GftType type = callee.Symbol.Signature.Result;
        steps.Add(callee.Blocks[0].Terminator is Return { Value: { } value } ? new Copy(span, call.Result, Use(value), type, type) : new Constant(span, call.Result, null, type));
        return steps;
    }
}
