using Gft.Compiler.Syntax;
using Gft.Compiler.Types;

namespace Gft.Compiler.Typing.Declarations;

/// <summary>A top-level declaration, before any type in it is resolved.</summary>
internal abstract class Global(Declaration declaration, FileScope file)
{
    public Identifier Name { get; } = declaration.Name;

    public FileScope File { get; } = file;

    public bool IsPrivate { get; } = declaration.Modifiers.HasFlag(Modifiers.Private);

    public string FullName => FileScope.Dotted(File.Namespace, Name.Text);

    public bool IsVisibleFrom(FileScope other) => IsPrivate ? other == File : other.Sees(File);
}

/// <summary>A class as declared. It has one instance for each list of type arguments, so exactly one if it is not generic.</summary>
internal sealed class ClassTemplate(ClassDeclaration declaration, FileScope file) : Global(declaration, file)
{
    public ClassDeclaration Declaration { get; } = declaration;

    public int Arity => Declaration.TypeParameters.Count;

    public ClassKind Kind { get; } =
        declaration.IsInterface ? ClassKind.Interface : declaration.Modifiers.HasFlag(Modifiers.Fixed) ? ClassKind.Fixed : ClassKind.State;

    public ClassOrigin Origin { get; init; }

    public ClassTemplate? Parent { get; set; }

    /// <summary>How the declaration names <see cref="Parent"/>.</summary>
    public NamedTypeSyntax? ParentSyntax { get; set; }

    /// <summary>Whether what it extends had an error, so that members may be missing through no fault of their users.</summary>
    public bool HasUnknownParent { get; set; }

    /// <summary>The states below this one that are instantiated along with it.</summary>
    public List<ClassTemplate> Substates { get; } = [];

    /// <summary>Whether it is among its parent's <see cref="Substates"/>.</summary>
    public bool IsSubstate => Kind == ClassKind.State && Parent?.Arity == Arity;

    /// <summary>Whether each assembly that needs an instance makes its own.</summary>
    public bool IsCopied => Arity > 0 || File.Origin == FileOrigin.Standard;

    public Dictionary<TypeList, ClassSymbol> Instances { get; } = [];

    public ClassTemplate FamilyHead
    {
        get
        {
            ClassTemplate head = this;
            while (head is { IsSubstate: true, Parent: { } parent })
            {
                head = parent;
            }

            return head;
        }
    }
}

internal sealed class FunctionGlobal(MethodDeclaration declaration, FileScope file) : Global(declaration, file)
{
    public MethodTemplate Template { get; } = new(declaration, new NameScope(file));
}

internal sealed class ConstantGlobal(ConstDeclaration declaration, FileScope file) : Global(declaration, file)
{
    public ConstDeclaration Declaration { get; } = declaration;
}

/// <summary>A function, or a method of one class, as declared.</summary>
internal sealed class MethodTemplate(MethodDeclaration declaration, NameScope scope)
{
    public MethodDeclaration Declaration { get; } = declaration;

    public NameScope Scope { get; } = scope;

    public string Name => Declaration.Name.Text;

    public bool IsGeneric => Declaration.TypeParameters.Count > 0;

    /// <summary>Whether each assembly that needs an instance makes its own. An ordinary method goes with its class.</summary>
    public bool IsCopied => IsGeneric || Scope is { Class: null, File.Origin: FileOrigin.Standard };

    public Dictionary<TypeList, MethodSymbol> Instances { get; } = [];

    /// <summary>The receiver: written, inherited or inferred.</summary>
    public Parameter? Receiver { get; set; }

    public Outcomes? Outcomes { get; set; }

    public bool IsReceiverInferred { get; set; }
}

/// <summary>A list of types that compares by value.</summary>
internal readonly record struct TypeList(IReadOnlyList<GftType> Types)
{
    public static TypeList Empty { get; } = new([]);

    /// <summary>Equal lists share an instantiation, which must not keep the tuple names of whichever came first.</summary>
    public IReadOnlyList<GftType> Types { get; init; } = [.. Types.Select(Interop.TupleNames.Without)];

    /// <summary>The library whose copy of an instantiation this names; null for the program's own.</summary>
    public string? Home { get; init; }

    public bool Equals(TypeList other) => Home == other.Home && Types.SequenceEqual(other.Types);

    public override int GetHashCode() => Types.Aggregate(0, HashCode.Combine);

    /// <summary><c>&lt;A, B&gt;</c>, or nothing if the list is empty.</summary>
    public override string ToString() => Types.Count == 0 ? "" : $"<{string.Join(", ", Types)}>";
}
