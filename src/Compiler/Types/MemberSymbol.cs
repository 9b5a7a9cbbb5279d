using Gft.Compiler.Text;

namespace Gft.Compiler.Types;

public abstract class MemberSymbol(string name, Span span)
{
    public string Name { get; } = name;

    /// <summary>Where the name is declared.</summary>
    public Span Span { get; } = span;

    /// <summary>A private member is out of reach of other classes, and of <c>Dyn</c>.</summary>
    public bool IsPrivate { get; init; }

    public string? Documentation { get; init; }

    public override string ToString() => Name;
}

public sealed class FieldSymbol(string name, ClassSymbol owner, GftType type, Span span) : MemberSymbol(name, span)
{
    public ClassSymbol Owner { get; } = owner;

    public GftType Type { get; } = type;

    /// <summary>Whether the field starts from an initialiser, and so is no argument of <c>new</c> in source code.</summary>
    public bool HasInitializer { get; init; }
}

/// <summary>A method, or a function when it has no <see cref="Owner"/>.</summary>
public sealed class MethodSymbol(string name, ClassSymbol? owner, Signature signature, Span span) : MemberSymbol(name, span)
{
    private readonly List<MethodSymbol> _overrides = [];

    public ClassSymbol? Owner { get; } = owner;

    public string Namespace { get; init; } = "";

    /// <summary>Settled once the receivers of the whole hierarchy are inferred.</summary>
    public Signature Signature { get; set; } = signature;

    public bool IsAbstract { get; init; }

    /// <summary>A call demotes nothing.</summary>
    public bool IsStable { get; set; }

    /// <summary>Made by the compiler: the top-level statements, a field initialiser, an adapter.</summary>
    public bool IsSynthesized { get; init; }

    /// <summary>
    /// A method of the standard library that a released library's copy of the class may lack. No assembly links to it: each compiles its own.
    /// </summary>
    internal bool IsAddition { get; set; }

    public MethodSymbol? Overridden { get; private set; }

    /// <summary>The methods that override this one directly.</summary>
    public IReadOnlyList<MethodSymbol> Overrides => _overrides;

    public string QualifiedName => Owner is null ? Name : $"{Owner.Name}.{Name}";

    public void Override(MethodSymbol overridden)
    {
        Overridden = overridden;
        overridden._overrides.Add(this);
    }

    /// <summary>Takes back an override whose class is withdrawn.</summary>
    public void Withdraw() => Overridden?._overrides.Remove(this);
}
