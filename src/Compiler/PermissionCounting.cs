using Gft.Compiler.Gftil;
using Gft.Compiler.Optimization;
using Gft.Compiler.Types;

namespace Gft.Compiler;

/// <summary>Tells tools which objects of a program count their permissions when it is optimised.</summary>
public sealed class PermissionCounting(GftilProgram program)
{
    private Layouts Layouts => field ??= OptimizationPasses.Plan(program, optimizes: true).Layouts;

    /// <summary>Whether some run-time check can look at the permissions of an object of this type.</summary>
    public bool IsCounted(GftType type) => Layouts.IsCounted(type);
}
