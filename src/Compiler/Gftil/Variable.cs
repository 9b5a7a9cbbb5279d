using Gft.Compiler.Text;
using Gft.Compiler.Types;

namespace Gft.Compiler.Gftil;

/// <summary>
/// A parameter, local or temporary of one function. One whose <see cref="BaseType"/> is unrestricted has that type for good.
/// Any other has the base type <c>Dyn</c>, and is <c>Dyn</c> wherever the context gives it no object type or <c>null</c>.
/// </summary>
public sealed class Variable(int id, string? name, GftType baseType, Span span)
{
    /// <summary>Unique within the function, but not dense.</summary>
    public int Id { get; } = id;

    /// <summary>The name in the source; null for a temporary.</summary>
    public string? Name { get; } = name;

    public GftType BaseType { get; } = baseType.IsUnrestricted ? baseType : GftType.Dyn;

    /// <summary>The declaration, or the expression whose value a temporary holds.</summary>
    public Span Span { get; } = span;

    /// <summary>For debuggers: the offset at which the name goes out of scope.</summary>
    internal int ScopeEnd { get; set; } = int.MaxValue;

    /// <summary>It holds a field whose loan outlasts a statement, so that several lends and several ends may belong together.</summary>
    internal bool HoldsMovedField { get; set; }

    public bool IsUnrestricted => BaseType is not DynType;

    /// <summary>How messages name the variable: by its name, or by its expression if that is short.</summary>
    public string Description => Name is not null ? $"`{Name}`" : IsQuotable(Span) ? $"`{Span.Text}`" : "this value";

    public override string ToString() => Name ?? $"t{Id}";

    private static bool IsQuotable(Span span) => span.End - span.Start is > 0 and <= 40 && !span.Text.AsSpan().ContainsAny('\n', '\r');
}
