using Gft.Compiler.Diagnostics;
using Gft.Compiler.Types;
using Mono.Cecil;

namespace Gft.Compiler.Interop;

/// <summary>The GFT method that runs when .NET calls a method of an interface.</summary>
public sealed record Bridge(ClrMember Slot, MethodSymbol Method);

/// <summary>
/// Matches a fixed class's methods, by name, with those of the .NET interfaces that it implements.
/// A property's getter is the method with the property's name, and its setter is <c>set_Name</c>.
/// </summary>
public static class InterfaceBridges
{
    /// <summary>The .NET interfaces of a class, inherited ones included. No two are one type at run time.</summary>
    public static IEnumerable<ImportedType> InterfacesOf(ClassSymbol @class)
    {
        List<ImportedType> found = [];
        foreach (ImportedType named in @class.AllInterfaces.OfType<ImportedType>())
        {
            foreach (ImportedType type in named.Interfaces.Prepend(named))
            {
                if (!found.Exists(other => ClrSubtyping.AreSame(type, other)))
                {
                    found.Add(type);
                }
            }
        }

        return found;
    }

    /// <summary>A bridge for each method that the class implements. .NET can call these methods at any time.</summary>
    public static IEnumerable<Bridge> Of(ClassSymbol @class)
    {
        foreach (ClrMember slot in InterfacesOf(@class).SelectMany(type => type.Slots()))
        {
            if (@class.FindMethod(NameOf(slot)) is { } method && Implements(method, slot))
            {
                yield return new Bridge(slot, method);
            }
        }
    }

    /// <summary>Reports what a class, whose members are all declared, lacks.</summary>
    public static void Check(ClassSymbol @class, DiagnosticBag diagnostics) =>
        new InterfaceChecker(@class, diagnostics).Check();

    /// <summary>Whether .NET can call a method or function with this signature in place of <paramref name="slot"/>.</summary>
    public static bool Fits(Signature signature, ClrMember slot) =>
        signature.Arity == slot.Parameters.Count
        && signature.Explicit.Zip(slot.Parameters).All(pair => Takes(pair.First, pair.Second))
        && (slot.Result == GftType.Void ? signature.Result.ObjectPart is null : Passes(signature.Result, slot.Result));

    /// <summary>Why no GFT method can stand for this interface method or delegate; null if one can.</summary>
    public static string? WhyUnimplementable(ClrMember slot) => slot switch
    {
        { IsStatic: true } => "GFT has no static methods",
        { Arity: > 0 } => "it is generic",
        { Metadata: MethodDefinition { IsPublic: false, IsFamily: false, IsFamilyOrAssembly: false } } =>
            "it is internal to its assembly",
        _ when slot.Parameters.Any(parameter => parameter.Passing is ClrPassing.Out or ClrPassing.Ref) =>
            "GFT has no `ref` or `out` parameters",
        { ResultPassing: ClrPassing.Ref } or { ResultPassing: ClrPassing.In, Owner.Definition.IsDelegate: true } =>
            "GFT has no `ref` results",
        _ => slot.WhyUnsupported(),
    };

    internal static bool Implements(MethodSymbol method, ClrMember slot) =>
        WhyUnimplementable(slot) is null && Fits(method.Signature, slot);

    internal static string NameOf(ClrMember slot) =>
        slot.IsAccessor && slot.Name.StartsWith("get_", StringComparison.Ordinal) ? slot.Name[4..] : slot.Name;

    // A null is checked for as it crosses, so `CompareTo(Node other)` implements `CompareTo(Node? other)`.
    internal static bool Passes(GftType from, GftType to) =>
        from is ErrorType || to is ErrorType
        || (from.ObjectPart is null && to.ObjectPart is null && from != GftType.Void
            && (ClrSubtyping.AreSame(from, to) || to is DynType || (!ClrSubtyping.IsValueType(from) && from.NonNull.IsSubtypeOf(to.NonNull))));

    private static bool Takes(Parameter own, ClrParameter given) =>
        own.Outgoing == own.Incoming && Passes(given.Type, own.Incoming);
}
