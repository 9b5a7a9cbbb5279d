using Gft.Compiler.Types;

namespace Gft.Compiler.Interop;

/// <summary>A .NET class, struct, interface, enum or delegate. <c>Dyn</c> as a type argument stands for <c>System.Object</c>.</summary>
public sealed record ImportedType(ClrDefinition Definition, IReadOnlyList<GftType> Arguments) : ClrType
{
    private IReadOnlyList<ImportedType>? _ancestors;
    private IReadOnlyList<ImportedType>? _interfaces;

    public override bool IsValueType => Definition.IsValueType;

    public override string ShortSpelling => Definition.SystemName is { } name && Keywords.Keyword(name) is { } keyword ? keyword : Spell(Definition);

    /// <summary>This type and its base classes, nearest first, down to <c>System.Object</c>.</summary>
    public IReadOnlyList<ImportedType> Ancestors => _ancestors ??= Supertypes.Ancestors(this);

    /// <summary>Every public interface that the type implements or extends.</summary>
    public IReadOnlyList<ImportedType> Interfaces => _interfaces ??= Supertypes.Interfaces(this);

    /// <summary>The integer type that an enum is made of; null for any other type.</summary>
    public GftType? Underlying =>
        Definition.IsEnum ? new SignatureReader(this, []).Plain(Definition.Metadata.Fields.First(member => !member.IsStatic).FieldType) : null;

    /// <summary>For a tuple, see <see cref="TupleNames"/>. They make no difference to equality or to spelling.</summary>
    internal IReadOnlyList<string?> ElementNames { get; init; } = [];

    public override bool Accepts(GftType other) => ClrSubtyping.Accepts(this, other);

    public bool Equals(ImportedType? other) =>
        other is not null && Definition.FullName == other.Definition.FullName && Definition.AssemblyName == other.Definition.AssemblyName
        && Arguments.SequenceEqual(other.Arguments);

    public override int GetHashCode() => Arguments.Aggregate(Definition.FullName.GetHashCode(StringComparison.Ordinal), HashCode.Combine);

    private string Spell(ClrDefinition definition)
    {
        string outer = definition.Outer is null ? "" : $"{Spell(definition.Outer)}.";
        GftType[] own = [.. Arguments.Take(definition.Arity).Skip(definition.Outer?.Arity ?? 0)];
        return own.Length == 0 ? outer + definition.Name : $"{outer}{definition.Name}<{string.Join<GftType>(", ", own)}>";
    }
}

/// <summary>A .NET array, such as <c>object[]</c>, of elements that a GFT array would store differently: see <see cref="ClrSubtyping.IsPlain"/>.</summary>
public sealed record ClrArrayType(GftType Element) : ClrType
{
    public override bool IsValueType => false;

    public override string ShortSpelling => Element is DynType ? "object[]" : $".NET {Element}[]";

    public override bool Accepts(GftType other) =>
        ClrSubtyping.ElementOf(other) is { } element && (ClrSubtyping.AreSame(element, Element) || (Element is DynType && !ClrSubtyping.IsValueType(element)));
}

/// <summary>A type parameter of a generic .NET method whose type arguments are still to be inferred. No variable has this type.</summary>
public sealed record TypeVariable(int Index, string Name) : ClrType
{
    public override bool IsValueType => false;

    public override string ShortSpelling => Name;
}

/// <summary>A type in a .NET signature that GFT cannot express. No variable has this type.</summary>
public sealed record UnsupportedType(string Name, string Reason) : ClrType
{
    public override bool IsValueType => false;

    public override string ShortSpelling => Name;
}
