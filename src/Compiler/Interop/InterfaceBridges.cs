using Gft.Compiler.Diagnostics;
using Gft.Compiler.Types;

namespace Gft.Compiler.Interop;

/// <summary>The GFT method that runs when .NET calls a method of an interface.</summary>
public sealed record Bridge(ClrMember Slot, MethodSymbol Method);

/// <summary>
/// Matches a fixed class's methods, by name, with those of the .NET interfaces that it implements.
/// A property's getter is the method with the property's name, and its setter is <c>set_Name</c>.
/// </summary>
public static class InterfaceBridges
{
    /// <summary>The .NET interfaces of a class, inherited ones included.</summary>
    public static IEnumerable<ImportedType> InterfacesOf(ClassSymbol @class) =>
        @class.AllInterfaces.OfType<ImportedType>().SelectMany(named => named.Interfaces.Prepend(named)).Distinct();

    /// <summary>A bridge for each method that the class implements. .NET can call these methods at any time.</summary>
    public static IEnumerable<Bridge> Of(ClassSymbol @class)
    {
        foreach (ClrMember slot in Slots(@class))
        {
            if (@class.FindMethod(NameOf(slot)) is { } method && WhyUnimplementable(slot) is null && Fits(method.Signature, slot))
            {
                yield return new Bridge(slot, method);
            }
        }
    }

    /// <summary>Reports what a class, whose members are all declared, lacks.</summary>
    public static void Check(ClassSymbol @class, DiagnosticBag diagnostics)
    {
        foreach (ClrMember slot in Slots(@class).OrderBy(slot => WhyUnimplementable(slot) is null))
        {
            MethodSymbol? method = @class.FindMethod(NameOf(slot));
            string wanted = $"{slot.Result} {NameOf(slot)}({string.Join(", ", slot.Parameters.Select(parameter => $"{parameter.Type} {parameter.Name}"))})";
            if (WhyUnimplementable(slot) is { } reason)
            {
                if (slot.IsAbstract)
                {
                    diagnostics.Report(Code.UnsupportedDotNet, @class.Span, $"`{@class}` cannot implement `{slot.QualifiedName}`: {reason}");
                }
            }
            else if (method is not null && !Fits(method.Signature, slot))
            {
                diagnostics.Report(Code.BadOverride, method.Span, $"`{method.Name}` does not fit `{slot.QualifiedName}`", $"declare it as `{wanted}`");
            }
            else if (method is null && slot.IsAbstract && !@class.IsAbstract && @class.Kind != ClassKind.Interface)
            {
                diagnostics.Report(Code.AbstractMisused, @class.Span, $"`{@class}` does not implement `{slot.QualifiedName}`", $"add `{wanted}`");
            }
        }
    }

    /// <summary>Whether .NET can call a method or function with this signature in place of <paramref name="slot"/>.</summary>
    public static bool Fits(Signature signature, ClrMember slot) =>
        signature.Arity == slot.Parameters.Count
        && signature.Explicit.Zip(slot.Parameters).All(pair => pair.First.Outgoing == pair.First.Incoming && Passes(pair.Second.Type, pair.First.Incoming))
        && (slot.Result == GftType.Void ? signature.Result.ObjectPart is null : Passes(signature.Result, slot.Result));

    /// <summary>Why no GFT method can stand for this interface method or delegate; null if one can.</summary>
    public static string? WhyUnimplementable(ClrMember slot) =>
        slot.IsStatic ? "GFT has no static methods"
        : slot.Arity > 0 ? "it is generic"
        : slot.Parameters.Any(parameter => parameter.Passing != ClrPassing.Value) ? "GFT has no `ref`, `in` or `out` parameters"
        : slot.WhyUnsupported();

    private static IEnumerable<ClrMember> Slots(ClassSymbol @class) => InterfacesOf(@class).SelectMany(type => type.Slots());

    private static string NameOf(ClrMember slot) => slot.IsAccessor && slot.Name.StartsWith("get_", StringComparison.Ordinal) ? slot.Name[4..] : slot.Name;

    // A null is checked for as it crosses, so `CompareTo(Node other)` implements `CompareTo(Node? other)`.
    internal static bool Passes(GftType from, GftType to) =>
        from is ErrorType || to is ErrorType
        || (from.ObjectPart is null && to.ObjectPart is null && from != GftType.Void
            && (ClrSubtyping.AreSame(from, to) || to is DynType || (!ClrSubtyping.IsValueType(from) && from.NonNull.IsSubtypeOf(to.NonNull))));
}
