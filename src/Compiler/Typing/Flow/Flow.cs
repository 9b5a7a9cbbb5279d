using System.Collections.Immutable;
using Gft.Compiler.Diagnostics;
using Gft.Compiler.Gftil;
using Gft.Compiler.Text;
using Gft.Compiler.Types;

namespace Gft.Compiler.Typing;

/// <summary>The point that typing has reached: the context Δ, and the block that translation is writing to.</summary>
internal sealed partial class Flow
{
    private readonly FlowTyper _body;
    private Block _block;

    public Flow(FlowTyper body)
    {
        _body = body;
        _block = Entry;
    }

    public Block Entry { get; } = new(null);

    public VariableMap<Binding> Context { get; private set; }

    public Reach Reach { get; private set; } = Reach.Live;

    public Scope Scope { get; private set; } = new();

    /// <summary>The fields of <c>full</c> owners that are on loan on this path, each owner before what it holds.</summary>
    public ImmutableList<MovedField> Moved { get; set; } = [];

    /// <summary>The id that the next variable will have.</summary>
    public int VariableCount { get; private set; }

    public Path Path
    {
        get => new(_block, Context, Reach, Scope, Moved);
        private set => (_block, Context, Reach, Scope, Moved) = value;
    }

    public Instruction? LastInstruction => _block.Instructions.Count == 0 ? null : _block.Instructions[^1];

    /// <summary>The steps of the current block so far.</summary>
    public IReadOnlyList<Instruction> Instructions => _block.Instructions;

    public bool IsTrial => _body.Work.IsTrial;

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
        Prepare(instruction);
        _body.Program.Observer?.Emitted(instruction);
        _block.Instructions.Add(instruction);
        _body.Decisions.NoteWrites(instruction);
    }

    /// <summary>Takes back a step of the current block.</summary>
    public void Retract(int index) => _block.Instructions.RemoveAt(index);

    public void ReplaceLast(Instruction instruction)
    {
        _block.Instructions[^1] = instruction;
        _body.Decisions.NoteWrites(instruction);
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
    /// <param name="rest">How the code that follows is checked.</param>
    public void Terminate(Terminator terminator, Reach rest = Reach.Unreachable)
    {
        Prepare(terminator);
        _block.Terminator = terminator;
        Path = Detached(rest);
    }

    /// <summary>Counts work on a way out of a scope, which multiplies with the number of ways out. False past the limit.</summary>
    public bool AffordsExit(int work, Span span)
    {
        if ((_body.Work.ExitWork += work) > Limits.ExitWork)
        {
            GiveUp(span, "this function has too many branches and exits for its objects and `finally` blocks", "move part of it into another function");
        }

        return !_body.Work.IsPastLimit;
    }

    /// <summary>Reports the first limit that the body passes. From then on nothing in it is typed twice.</summary>
    public void GiveUp(Span span, string message, string help)
    {
        if (!_body.Work.IsPastLimit)
        {
            _body.Work.IsPastLimit = true;
            Diagnostic error = new Diagnostic(Code.PastLimit, span, message).WithHelp(help);
            _body.Program.Diagnostics.Report(error);
            _body.Work.OnKeep(() => _body.Program.ReportAlways(error));
        }
    }

    /// <summary>Goes on from the end of another path.</summary>
    public void Resume(Path path) => Path = path;

    /// <summary>Continues <paramref name="path"/> with <paramref name="step"/>, and gives where that ends.</summary>
    public Path Along(Path path, Action step)
    {
        Path = path;
        step();
        return Path;
    }

    /// <summary>Types code only to learn something of it. Its translation, its lambdas and its errors are thrown away.</summary>
    public (T Result, bool HasErrors) Trial<T>(Func<T> work)
    {
        Path before = Path;
        (int, int) mark = _body.Output.Mark;
        bool wasTrial = IsTrial;
        DiagnosticBag errors = new();

        Path = Detached(Reach) with { Scope = Scope with { Watcher = null } };
        _body.Work.IsTrial = true;
        T result = _body.Program.Tentatively(errors, work);

        _body.Work.IsTrial = wasTrial;
        _body.Output.Withdraw(mark);
        Path = before;
        return (result, errors.HasErrors);
    }

    // What must hold before any step, and where its exception goes.
    private void Prepare(Instruction step)
    {
        if (!_body.IsPrecise)
        {
            return;
        }

        _body.MovedFields.Before(step);
        _body.Handlers.RefuseLostOperands(step);
        if (step.MayThrow)
        {
            SwitchTo(_body.ThrowPaths.Follow(step) ?? Scope.Handler, step.Span);
        }
    }
}
