using Gft.Compiler.Types;

namespace Gft.Compiler.Gftil;

/// <summary>The body of a method or function.</summary>
/// <param name="Parameters">One variable for each parameter of the signature, the receiver first.</param>
/// <param name="Blocks">The reachable blocks in reverse post-order, so the entry is first.</param>
public sealed record Function(MethodSymbol Symbol, IReadOnlyList<Variable> Parameters, IReadOnlyList<Block> Blocks)
{
    /// <summary>An adapter has no place of its own: its failed checks are reported at the call.</summary>
    public bool ReportsAtCaller { get; init; }

    /// <summary>Every step, terminators included.</summary>
    public IEnumerable<Instruction> Instructions => Blocks.SelectMany(block => block.Instructions.Append(block.Terminator));
}

/// <summary>A translated program.</summary>
/// <param name="Object">The class <c>Object</c>.</param>
/// <param name="Classes">Every other class and interface, parents first.</param>
/// <param name="Functions">The bodies of all functions and of all methods that are not abstract.</param>
/// <param name="Main">The top-level statements, whose one parameter is <c>args</c>; also among the functions. Null for a library.</param>
public sealed record GftilProgram(ClassSymbol Object, IReadOnlyList<ClassSymbol> Classes, IReadOnlyList<Function> Functions, Function? Main, Rules Rules)
{
    /// <summary>Whether any code can run after an exception. If not, unwinding need release nothing.</summary>
    public bool ObservesUnwinding { get; init; }

    /// <summary>Null for a program that neither is a library nor uses one.</summary>
    public Linkage? Linkage { get; init; }
}
