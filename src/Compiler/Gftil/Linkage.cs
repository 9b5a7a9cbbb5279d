using System.Numerics;
using Gft.Compiler.Types;

namespace Gft.Compiler.Gftil;

/// <summary>How a program is divided between assemblies. Its classes and functions include those of its libraries, for the interpreter.</summary>
/// <param name="Own">Null unless the program is itself a library.</param>
/// <param name="Imported">Each after those that it uses.</param>
/// <param name="ForeignBodies">The functions whose code is in an imported library.</param>
public sealed record Linkage(Exports? Own, IReadOnlyList<Exports> Imported, IReadOnlySet<MethodSymbol> ForeignBodies);

/// <param name="Name">Identifies the function within its library.</param>
public sealed record ExportedFunction(string Name, MethodSymbol Symbol);

/// <summary>What a client compiles into its own code: a constant, or the text of a generic declaration.</summary>
public sealed record InlinedDeclaration(string Name, string Text, bool IsPrivate, bool IsGeneric);

public sealed record ExportedConstant(string Namespace, string Name, object Value, string? Documentation);

/// <summary>What other assemblies can link to in one library. It follows from the declarations alone, never from a body.</summary>
/// <param name="library">Null for the library being compiled.</param>
public sealed class Exports(string? library)
{
    public string? Library => library;

    /// <summary>The declared classes, and the instantiations that their fields and signatures lead to.</summary>
    public HashSet<ClassSymbol> Classes { get; } = [];

    /// <summary>Those that are not private, or that a public signature leads to.</summary>
    public HashSet<ClassSymbol> PublicClasses { get; } = [];

    public List<ExportedFunction> Functions { get; } = [];

    public Dictionary<FieldSymbol, MethodSymbol> Initializers { get; } = [];

    /// <summary>The initialisers that are literals, as written.</summary>
    public Dictionary<FieldSymbol, string> Literals { get; } = [];

    public List<InlinedDeclaration> Inlined { get; } = [];

    public List<ExportedConstant> PublicConstants { get; } = [];

    /// <summary>For the library being compiled: a function that is <c>new C(…)</c>, for each class that C# can make.</summary>
    public Dictionary<ClassSymbol, MethodSymbol> Factories { get; } = [];

    /// <summary>For an imported library, the version of its metadata's format.</summary>
    internal int Format { get; init; }

    /// <summary>An entry for each method of an exported state.</summary>
    internal Dictionary<MethodSymbol, InferredReceiver> Receivers { get; } = [];

    /// <summary>For the library being compiled: the code that a library of format 1 lacks, and that its hashes do not cover.</summary>
    internal HashSet<MethodSymbol> BeyondFirstFormat { get; } = [];

    /// <summary>
    /// What exported code may do when it throws, as bits. The library being compiled lists all of its own; of an imported one
    /// these are what the program relies on.
    /// </summary>
    internal Dictionary<MethodSymbol, BigInteger> Outcomes { get; } = [];

    /// <summary>For an imported library whose format lists no outcomes, the checksum that stands in for them.</summary>
    internal string? Checksum { get; init; }

    /// <summary>The functions, initialisers and methods whose code is in the library.</summary>
    internal IEnumerable<MethodSymbol> Code => Classes
        .SelectMany(@class => @class.OwnMethods)
        .Where(method => !method.IsAbstract && !method.IsAddition)
        .Concat(Functions.Select(function => function.Symbol))
        .Concat(Initializers.Values);
}
