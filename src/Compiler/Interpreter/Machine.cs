using System.Runtime.ExceptionServices;
using Gft.Compiler.Gftil;
using Gft.Compiler.Interpreter.DotNet;
using Gft.Compiler.Text;
using Gft.Compiler.Types;
using Gft.Runtime;

namespace Gft.Compiler.Interpreter;

/// <summary>
/// Runs unoptimised GFTIL rule by rule, on real multisets of permissions. It is the executable definition of the language,
/// which emitted code must agree with.
/// </summary>
public sealed class Machine
{
    private readonly GftilProgram _program;

    public Machine(GftilProgram program, MachineOptions options)
    {
        _program = program;
        Options = options;
        Code = new CodeTable(program.Rules, options.Debug);
        Mirrors = new MirrorTable(this, program);
        Entries = new CallbackEntries(this);
        Heap = new Heap(this, remembers: options.Audit);
        ValueConversions = new ValueConversions(this);
        Evaluator = new Evaluator(this);
        Auditor = options.Audit ? new Auditor(Heap, ValueConversions) : null;
        Load(program.Functions);
    }

    public MachineOptions Options { get; }

    internal CodeTable Code { get; }

    internal Heap Heap { get; }

    internal MirrorTable Mirrors { get; }

    internal CallbackEntries Entries { get; }

    internal ValueConversions ValueConversions { get; }

    internal Evaluator Evaluator { get; }

    internal Auditor? Auditor { get; }

    internal DotNetSteps DotNet => field ??= new DotNetSteps(this);

    /// <summary>Runs the top-level statements, reports a run-time error as a compiled program would, and gives the exit status.</summary>
    public int Run(string[] args)
    {
        Function main = _program.Main ?? throw new InvalidOperationException("A library has no top-level statements to run.");
        if (LargeStack.Run(() => new Activation(this).Run(main, [Dyn.FromReference(args)], null)) is not { } failure)
        {
            return Environment.ExitCode;
        }

        (Options.Error ?? Console.Error).Write(ErrorReport.Of(failure));
        return Host.RunTimeErrorStatus;
    }

    /// <summary>Adds functions to a machine that is already in use.</summary>
    public void Load(IEnumerable<Function> functions)
    {
        foreach (Function function in functions)
        {
            Code.Add(function);
        }
    }

    /// <summary>Calls a function, whose arguments must hold the permissions of its incoming types. What it throws comes through.</summary>
    /// <param name="site">Where an adapter reports a failed check.</param>
    public Dyn Call(Function function, IReadOnlyList<Dyn> arguments, string? site = null)
    {
        Activation activation = new(this);
        if (activation.Run(function, arguments, site) is { } failure)
        {
            ExceptionDispatchInfo.Throw(failure);
        }

        return activation.Result;
    }

    /// <summary>Calls a method as the class of its receiver, the first argument, implements it.</summary>
    public Dyn Call(MethodSymbol method, IReadOnlyList<Dyn> arguments, string? site = null) =>
        Call(method.Signature.HasReceiver && arguments[0].Reference is IInstance receiver ? Code.Dispatch(method, receiver.Class) : Code.BodyOf(method), arguments, site);
}
