using Gft.Compiler.Diagnostics;
using Gft.Compiler.Gftil;
using Gft.Compiler.Text;
using Gft.Compiler.Types;

namespace Gft.Compiler.Typing;

/// <summary>The point that typing has reached: the context Δ, and the block that translation is writing to.</summary>
internal sealed class Flow(BodyTyper body, Block entry)
{
    private Block _block = entry;

    public VariableMap<Binding> Context { get; private set; }

    public Reach Reach { get; private set; } = Reach.Live;

    public Scope Scope { get; set; } = new();

    /// <summary>The id that the next variable will have.</summary>
    public int VariableCount { get; private set; }

    public Path Path
    {
        get => new(_block, Context, Reach, Scope);
        set => (_block, Context, Reach, Scope) = value;
    }

    public Instruction? LastInstruction => _block.Instructions.Count == 0 ? null : _block.Instructions[^1];

    public List<Instruction> Instructions => _block.Instructions;

    public GftType TypeOf(Variable variable) => Context[variable]?.Type ?? variable.BaseType;

    public Variable NewVariable(string? name, GftType type, Span span) => new(VariableCount++, name, type, span);

    /// <summary>Emits the step that <paramref name="make"/> builds to define a new temporary of that type.</summary>
    public Operand Compute(GftType type, Span span, Func<Variable, Instruction> make, CauseKind cause = CauseKind.Created)
    {
        Variable result = NewVariable(null, type, span);
        Emit(make(result));
        if (!result.IsUnrestricted)
        {
            Define(result, type, new Cause(cause, span));
        }

        return new Operand(result, span);
    }

    /// <summary>The value of an expression that has had its error reported.</summary>
    public Operand Failed(Span span)
    {
        Variable result = NewVariable(null, GftType.Error, span);
        Poison(result);
        return new Operand(result, span);
    }

    public void Emit(Instruction instruction)
    {
        body.Program.Observer?.Emitted(instruction);
        _block.Instructions.Add(instruction);
    }

    public void Bind(Variable variable, Binding? binding) => Context = With(Context, variable, binding);

    public static VariableMap<Binding> With(VariableMap<Binding> context, Variable variable, Binding? binding) =>
        binding is null ? context.Remove(variable) : context.Set(variable, binding, binding.IsFragile);

    /// <summary>Gives a variable a type about which nothing more is known.</summary>
    public void Define(Variable variable, GftType type, Cause cause) =>
        Bind(variable, type == variable.BaseType ? null : new Binding(type, cause, cause) { Unfinished = body.Program.Transients.Of(type) });

    /// <summary>Gives a variable a new type after its object may have changed state.</summary>
    public void Change(Variable variable, GftType type, Cause cause)
    {
        Binding? before = Context[variable];
        if (before is null || type is DynType)
        {
            Define(variable, type, cause);
            return;
        }

        Bind(variable, before.Retyped(type, cause) with { Unfinished = body.Program.Transients.Of(type), UnfinishedFields = null, DecidedBy = null });
    }

    /// <summary>Gives a variable a new type while its object stays as it is.</summary>
    public void Retype(Variable variable, GftType type, Cause cause)
    {
        if (Context[variable] is { } before && type != variable.BaseType)
        {
            Bind(variable, before.Type == type ? before : before.Retyped(type, cause));
        }
        else
        {
            Define(variable, type, cause);
        }
    }

    /// <summary>Stops any further error about a variable whose state is no longer known.</summary>
    public void Poison(Variable variable)
    {
        if (!variable.IsUnrestricted)
        {
            Define(variable, GftType.Error, new Cause(CauseKind.Declared, variable.Span));
        }
    }

    /// <summary>Records that other code has run, and may have changed any object that it can write to.</summary>
    /// <param name="what">The code, as an error would name it if this function is <c>stable</c>.</param>
    /// <param name="changed">If given, only an object of this class has changed.</param>
    public void Demote(Cause cause, string what, ClassSymbol? changed = null)
    {
        if (body.IsStable)
        {
            string? help = cause.Callee is { IsSynthesized: false, Span.IsBuiltIn: false } callee ? $"mark `{callee.Name}` as `stable` if it changes no state" : null;
            body.Report(new Diagnostic(Code.NotStable, cause.Span, $"`{body.Name}` is `stable`, but {what} may change an object's state").WithHelp(help));
        }

        Context = Demoted(Context, cause, changed);
    }

    // Δ↓
    public static VariableMap<Binding> Demoted(VariableMap<Binding> context, Cause cause, ClassSymbol? changed = null)
    {
        foreach ((Variable variable, Binding binding) in context.MarkedEntries())
        {
            if (changed is null || binding.Type.ObjectPart?.Class.IsRelatedTo(changed) != false)
            {
                context = With(context, variable, binding.Retyped(binding.Type.Demote(), cause with { Earlier = [binding] }) with { DecidedBy = null });
            }
        }

        return context;
    }

    public Block NewBlock() => new(Scope.Handler);

    /// <summary>Ends the block with a test.</summary>
    public Fork Branch(Func<Block, Block, Terminator> test)
    {
        (Block whenTrue, Block whenFalse) = (NewBlock(), NewBlock());
        _block.Terminator = test(whenTrue, whenFalse);
        return new Fork(Path with { Block = whenTrue }, Path with { Block = whenFalse });
    }

    /// <summary>A path that starts here, but that no translated code leads to.</summary>
    public Path Detached(Reach reach) => Path with { Block = NewBlock(), Reach = reach < Reach ? reach : Reach };

    /// <summary>Ends the block for good; whatever follows cannot be reached.</summary>
    public void Terminate(Terminator terminator)
    {
        _block.Terminator = terminator;
        Path = Detached(Reach.Unreachable);
    }

    /// <summary>Goes on in a block that has the scope's handler, if this one has another.</summary>
    public void FollowHandler(Span span)
    {
        if (!ReferenceEquals(_block.Handler, Scope.Handler))
        {
            Block next = NewBlock();
            _block.Terminator = new Jump(span, next);
            _block = next;
        }
    }

    /// <summary>Runs, innermost first, the cleanups between here and a scope around this one.</summary>
    public void Leave(Scope outer, Span span)
    {
        while (Scope.Cleanup is { } cleanup && cleanup != outer.Cleanup && AffordsExit(1, span))
        {
            Scope = cleanup.Outer;
            FollowHandler(span);
            cleanup.Run(span);
        }

        Scope = outer;
    }

    /// <summary>Counts work on a way out of a scope, which multiplies with the number of ways out. False past the limit.</summary>
    public bool AffordsExit(int work, Span span)
    {
        if ((body.Output.ExitWork += work) > Limits.ExitWork)
        {
            GiveUp(span, "this function has too many branches and exits for its objects and `finally` blocks", "move part of it into another function");
        }

        return !body.Output.IsPastLimit;
    }

    /// <summary>Reports the first limit that the body passes. From then on nothing in it is typed twice.</summary>
    public void GiveUp(Span span, string message, string help)
    {
        if (!body.Output.IsPastLimit)
        {
            body.Output.IsPastLimit = true;
            body.Program.ReportAlways(new Diagnostic(Code.PastLimit, span, message).WithHelp(help));
        }
    }

    /// <summary>Continues <paramref name="path"/> with <paramref name="step"/>, and gives where that ends.</summary>
    public Path Along(Path path, Action step)
    {
        Path = path;
        step();
        return Path;
    }
}
