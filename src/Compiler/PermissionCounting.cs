using Gft.Compiler.Gftil;
using Gft.Compiler.Optimization;
using Gft.Compiler.Types;

namespace Gft.Compiler;

/// <summary>Tells tools which objects of a program count their permissions for the sake of a dynamic check.</summary>
public sealed class PermissionCounting(GftilProgram program)
{
    // Putting a field back after an exception reads the counts too, but gives no permission to an alias.
    private Layouts Layouts => field ??= OptimizationPasses.Plan(program, optimizes: true, countsPutBacks: false).Layouts;

    /// <summary>Whether some run-time check can look at the permissions of an object of this type.</summary>
    public bool IsCounted(GftType type) => Layouts.IsCounted(type);
}
