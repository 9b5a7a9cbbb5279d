namespace Gft.Compiler.Emit;

/// <summary>What an assembly says about itself, and what its symbols hold. None of it changes what a program does.</summary>
public sealed record OutputOptions
{
    /// <summary>The assembly's version. It is also the file and informational version, unless <see cref="Attributes"/> has those.</summary>
    public Version Version { get; init; } = new(1, 0, 0, 0);

    public IReadOnlyList<AssemblyAnnotation> Attributes { get; init; } = [];

    /// <summary>Puts the PDB inside the assembly too.</summary>
    public bool EmbedsSymbols { get; init; }

    /// <summary>The paths of the source files that the PDB holds a copy of.</summary>
    public IReadOnlyList<string> EmbeddedSources { get; init; } = [];

    /// <summary>The JSON of Source Link, which tells a debugger where to download each source file.</summary>
    public string? SourceLink { get; init; }
}
