using Gft.Compiler.Syntax;
using Gft.Compiler.Types;
using Gft.Compiler.Typing.Libraries;

namespace Gft.Compiler.Typing.Declarations;

internal enum FileOrigin
{
    Program,

    /// <summary>Part of the standard library: only what the program uses is translated.</summary>
    Standard,

    /// <summary>Carried by a referenced library, whose assembly has its code.</summary>
    Imported,
}

/// <summary>What names mean at the top level of one file.</summary>
internal sealed class FileScope
{
    public FileScope(FileSyntax syntax, FileOrigin origin)
    {
        Syntax = syntax;
        Origin = origin;
        Enclosing = [.. Enumerable.Range(0, syntax.Namespace.Count + 1).Reverse().Select(length => Dotted(syntax.Namespace.Take(length)))];
        Usings = [.. syntax.Usings.Select(directive => Dotted(directive.Parts)).Distinct()];
    }

    public FileSyntax Syntax { get; }

    public FileOrigin Origin { get; }

    /// <summary>Set for an imported file.</summary>
    public ImportedLibrary? Library { get; init; }

    /// <summary>Whether the file is compiled with <c>--strict</c>. Strict and other code link freely, so each file has its own.</summary>
    public bool IsStrict { get; init; }

    /// <summary>The symbols that keep the calls of <c>Conditional</c> methods in a strict file.</summary>
    public IReadOnlyList<string> Symbols { get; init; } = ["TRACE"];

    public string Namespace => Enclosing[0];

    /// <summary>The file's namespace, and each one around it out to the global one.</summary>
    public IReadOnlyList<string> Enclosing { get; }

    public IReadOnlyList<string> Usings { get; }

    /// <summary>Whether the public names of another file can be used here. A library's code sees nothing of its clients.</summary>
    public bool Sees(FileScope other) => Origin == FileOrigin.Program || other.Origin == FileOrigin.Standard
        || (Library is not null && other.Library is { } theirs && (theirs == Library || Library.Uses.Contains(theirs.Name)));

    public static string Dotted(IEnumerable<Identifier> parts) => string.Join('.', parts.Select(part => part.Text));

    public static string Dotted(string @namespace, string name) => @namespace.Length == 0 ? name : $"{@namespace}.{name}";
}

/// <summary>What names mean inside one declaration: its file, its class, and the arguments for its type parameters.</summary>
internal sealed record NameScope(FileScope File)
{
    private static readonly Dictionary<string, GftType> NoArguments = [];

    public ClassSymbol? Class { get; init; }

    public IReadOnlyDictionary<string, GftType> TypeArguments { get; private init; } = NoArguments;

    /// <summary>Whether the code is translated only when something uses it.</summary>
    public bool IsOnDemand => TypeArguments.Count > 0 || File.Origin == FileOrigin.Standard;

    /// <summary>The library whose assembly has the code; null for the one being compiled.</summary>
    public string? Home { get; init; } = File.Library?.Name;

    public NameScope With(IReadOnlyList<Identifier> parameters, IReadOnlyList<GftType> arguments)
    {
        if (parameters.Count == 0)
        {
            return this;
        }

        Dictionary<string, GftType> bound = new(TypeArguments);
        foreach ((Identifier parameter, GftType argument) in parameters.Zip(arguments))
        {
            bound[parameter.Text] = argument;
        }

        return this with { TypeArguments = bound };
    }

    /// <summary>Whether <paramref name="syntax"/> is a bare type parameter, nullable or not.</summary>
    public bool IsTypeParameter(TypeSyntax? syntax) => syntax switch
    {
        NullableTypeSyntax nullable => IsTypeParameter(nullable.Inner),
        NamedTypeSyntax { Parts: [var name], Arguments: [] } => TypeArguments.ContainsKey(name.Text),
        _ => false,
    };
}
