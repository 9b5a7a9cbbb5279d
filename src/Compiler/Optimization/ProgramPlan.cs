using Gft.Compiler.Gftil;
using Gft.Compiler.Types;

namespace Gft.Compiler.Optimization;

/// <summary>What is decided for the program as a whole: layouts, erasure, loans and the targets of calls.</summary>
internal sealed class ProgramPlan
{
    private Inliner? _inliner;

    public ProgramPlan(GftilProgram program, bool optimizes)
    {
        Program = program = OwnCode.Of(program);
        Optimizes = optimizes;
        bool isOpen = !optimizes || program.Main is null || IsLinked;
        Targets = new CallTargets(program);
        Exposure = new Exposure(program, Targets, isOpen);
        Functions = [.. program.Functions, .. Targets.UsedAdapters];
        Layouts = new Layouts(program, Exposure);
        Effects = new Effects(Functions, Layouts, Targets, Exposure.UsesDotNet, program.ObservesUnwinding);
        Loans = new Loans(program, Layouts, Effects, program.ObservesUnwinding, !isOpen);
        if (isOpen)
        {
            Layouts.TrackAll(IsLinked);
        }

        Erasure.ChooseTracked(program, Functions, Layouts, Exposure, Loans);
        Loans.SettleLoansForGood();
    }

    public GftilProgram Program { get; }

    public bool Optimizes { get; }

    /// <summary>Whether the program is a library or uses one. Then code that is not here can reach, check and lend anything.</summary>
    public bool IsLinked => Program.Linkage is not null;

    /// <summary>The program's own functions, then the adapters that its calls need.</summary>
    public IReadOnlyList<Function> Functions { get; }

    public CallTargets Targets { get; }

    public Exposure Exposure { get; }

    public Layouts Layouts { get; }

    public Effects Effects { get; }

    public Loans Loans { get; }

    /// <summary>The type that a parameter is passed as. Dispatch has found the class of an adapter's receiver, even if that is <c>Dyn</c>.</summary>
    public GftType ParameterTypeOf(MethodSymbol method, int index) =>
        index == 0 && Targets.AdaptedBy(method) is { Owner: { Kind: ClassKind.State } owner, Signature.HasReceiver: true }
            ? ObjectType.Owning(owner)
            : method.Signature.Parameters[index].Incoming;

    public LoweredFunction Lower(Function function)
    {
        function = Optimizes ? (_inliner ??= new Inliner(Functions, Targets)).Expand(function) : function;
        Storage storage = new(function, this);
        LoweredFunction lowered = new(function, storage, new Lowering(function, storage, this).Run());
        if (Optimizes)
        {
            if (lowered.Blocks.Any(block => block.Steps.Exists(step => step is Count or Guarded)))
            {
                new Coalescer(lowered, this).Run();
            }

            NeedlessSteps.Remove(lowered, this);
        }

        return lowered;
    }
}
