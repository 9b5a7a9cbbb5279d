using Gft.Compiler.Gftil;
using Gft.Compiler.Types;

namespace Gft.Compiler.Optimization;

/// <summary>The passes between GFTIL and the emitter, in their order: first on the whole program, and then on each function.</summary>
internal static class OptimizationPasses
{
    /// <param name="countsPutBacks">False only to ask which layouts a dynamic check can reach. No code can be emitted from that plan.</param>
    public static ProgramPlan Plan(GftilProgram whole, bool optimizes, bool countsPutBacks = true)
    {
        GftilProgram program = OwnCode.Of(whole);
        OutsideView outside = new(program);
        bool assumesAnything = !optimizes || outside.HasUnknownCallers;

        CallTargets targets = new(program, outside);
        ExposureAnalysis exposure = new(program, outside, targets, exposesEverything: assumesAnything);

        // Finding what is exposed has asked for every adapter that can run.
        List<Function> functions = [.. program.Functions, .. targets.UsedAdapters];
        Layouts layouts = new(program, exposure);
        EffectAnalysis effects = new(functions, layouts, targets, outside, exposure.UsesDotNet, program.ObservesUnwinding);
        LoanAnalysis loans = new(program, outside, layouts, effects, optimizes: !assumesAnything);

        // These settle the two things that depend on each other: which layouts have counts, and which loans need a marker.
        if (assumesAnything)
        {
            layouts.TrackAll(outside.SharesObjects);
        }

        List<GftType> putBack = assumesAnything || !countsPutBacks
            ? []
            : new PutBackAnalysis(functions, layouts, targets, effects).ContestedTypes(loans);
        CountErasure.ChooseTracked(program, functions, layouts, exposure, putBack);
        loans.SettleLoansForGood();

        return new ProgramPlan
        {
            Program = program,
            Optimizes = optimizes,
            Outside = outside,
            Functions = functions,
            Targets = targets,
            Exposure = exposure,
            Layouts = layouts,
            Effects = effects,
            Loans = loans,
            Inliner = optimizes ? new Inliner(functions, targets) : null,
        };
    }

    public static LoweredFunction Lower(Function function, ProgramPlan plan)
    {
        Function inlined = plan.Inliner?.Expand(function) ?? function;
        VariableStorage storage = new(inlined, plan);
        LoweredFunction lowered = new(inlined, storage, new Lowering(inlined, storage, plan).Run());
        if (!plan.Optimizes)
        {
            return lowered;
        }

        if (lowered.Blocks.Any(block => block.Steps.Exists(step => step is Count or Guarded)))
        {
            new CountCoalescer(lowered, plan).Run();
        }

        DeadCodeElimination.Remove(lowered, plan);
        return lowered;
    }
}
