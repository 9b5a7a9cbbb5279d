using Gft.Compiler.Gftil;
using Gft.Compiler.Types;

namespace Gft.Compiler.Optimization;

/// <summary>What is decided for the program as a whole. <see cref="OptimizationPasses"/> makes it.</summary>
internal sealed class ProgramPlan
{
    /// <summary>The program's own code, without that of its libraries.</summary>
    public required GftilProgram Program { get; init; }

    public required bool Optimizes { get; init; }

    public required OutsideView Outside { get; init; }

    /// <summary>The program's own functions, then the adapters that its calls need.</summary>
    public required IReadOnlyList<Function> Functions { get; init; }

    public required CallTargets Targets { get; init; }

    public required ExposureAnalysis Exposure { get; init; }

    public required Layouts Layouts { get; init; }

    public required EffectAnalysis Effects { get; init; }

    public required LoanAnalysis Loans { get; init; }

    /// <summary>Null unless the program is optimised.</summary>
    public required Inliner? Inliner { get; init; }

    /// <summary>The type that a parameter is passed as. Dispatch has found the class of an adapter's receiver, even if that is <c>Dyn</c>.</summary>
    public GftType ParameterTypeOf(MethodSymbol method, int index) =>
        index == 0 && Targets.AdaptedBy(method) is { Owner: { Kind: ClassKind.State } owner, Signature.HasReceiver: true }
            ? ObjectType.Owning(owner)
            : method.Signature.Parameters[index].Incoming;
}
