using Gft.Compiler;
using Gft.Compiler.Gftil;

namespace Gft.Campaigns.RandomPrograms;

/// <summary>A mistake that a compiler could make, made on purpose to show that the <see cref="Oracle"/> can fail.</summary>
public abstract class PlantedFault
{
    public virtual CompilationOptions InOptions(CompilationOptions options) => options;

    /// <summary>Changes the GFTIL that every engine gets, as a fault in the typer would.</summary>
    public virtual void InTranslation(GftilProgram program)
    {
    }

    /// <summary>Changes the GFTIL that only the emitter gets.</summary>
    public virtual GftilProgram BeforeEmitting(GftilProgram program) => program;

    public virtual byte[] InOptimisedIl(byte[] image) => image;
}
