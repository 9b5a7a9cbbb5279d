using Gft.Compiler.Emit;
using Gft.Compiler.Interop;
using Gft.Compiler.Types;

namespace Gft.Compiler;

public sealed record CompilationOptions
{
    public Rules Rules { get; init; }

    /// <summary>A failed check also names the references that hold a conflicting permission.</summary>
    public bool Debug { get; init; }

    public bool Optimize { get; init; } = true;

    /// <summary>Makes GFT3001 an error, and with <see cref="Strict"/> every other warning too.</summary>
    public bool WarningsAsErrors { get; init; }

    /// <summary>Turns on the rules that would refuse a program of an earlier release, or change what it does.</summary>
    public bool Strict { get; init; }

    public bool IsLibrary { get; init; }

    public TargetFramework Framework { get; init; } = TargetFramework.Default;

    public OutputOptions Output { get; init; } = new();

    /// <summary>Symbols that keep the calls of <c>Conditional</c> methods in strict code, beside TRACE and, with <see cref="Debug"/>, DEBUG.</summary>
    public IReadOnlyList<string> Defines { get; init; } = [];

    /// <summary>The paths of .NET assemblies and GFT libraries that the program may use.</summary>
    public IReadOnlyList<string> References { get; init; } = [];

    /// <summary>What an earlier compilation read from the same <see cref="References"/>, to save reading them again. One thread at a time may use it.</summary>
    public ReferenceSet? LoadedReferences { get; init; }

    /// <summary>For editors: keep what typing finds at each place, and type the program even after syntax errors.</summary>
    public bool KeepsSemantics { get; init; }

    /// <summary>With <see cref="KeepsSemantics"/>, stops typing with an <see cref="OperationCanceledException"/>.</summary>
    public CancellationToken Cancellation { get; init; }

    /// <summary>A kind of inferred fact to believe unverified. Only the tests set it, to show that the random programs find the hole.</summary>
    internal Typing.Declarations.ReceiverClaim? Unverified { get; init; }

    internal Typing.Declarations.PlantedMistake Mistake { get; init; }

    internal IReadOnlyList<string> Symbols => [.. Defines.Concat(Debug ? ["DEBUG", "TRACE"] : ["TRACE"]).Distinct().Order(StringComparer.Ordinal)];
}
