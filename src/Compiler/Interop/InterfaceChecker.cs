using Gft.Compiler.Diagnostics;
using Gft.Compiler.Types;
using Mono.Cecil;

namespace Gft.Compiler.Interop;

/// <summary>Reports whatever would keep .NET from loading a class with its interfaces, or from calling their methods.</summary>
internal sealed class InterfaceChecker(ClassSymbol @class, DiagnosticBag diagnostics)
{
    /// <summary>Takes the errors that a class can have, and still load. By default they are reported like any other.</summary>
    public Action<Diagnostic> ReportStrict { get; init; } = error => diagnostics.Report(error);

    public void Check()
    {
        List<ImportedType> interfaces = [.. InterfaceBridges.InterfacesOf(@class)];
        interfaces.ForEach(CheckParents);

        // A class gets one error, so what cannot be mended comes first.
        List<InterfaceSlot> slots = [.. InterfaceSlots.Of(interfaces)];
        foreach (InterfaceSlot slot in slots.OrderBy(slot => InterfaceBridges.WhyUnimplementable(slot.Member) is null))
        {
            MethodSymbol? method = @class.FindMethod(InterfaceBridges.NameOf(slot.Member));
            if (InterfaceBridges.WhyUnimplementable(slot.Member) is { } reason)
            {
                CheckUnimplementable(slot, method, reason);
            }
            else if (method is null)
            {
                CheckMissing(slot);
            }
            else if (!InterfaceBridges.Fits(method.Signature, slot.Member) && !IsForAnother(method, slot, slots))
            {
                ReportMisfit(slot, method);
            }
        }
    }

    // GFT has no overloads, so a method stands for the one that it fits, and the others keep their bodies.
    private static bool IsForAnother(MethodSymbol method, InterfaceSlot slot, List<InterfaceSlot> slots) =>
        slot.Body == SlotBody.Inherited && slots.Exists(other =>
            InterfaceBridges.NameOf(other.Member) == method.Name && InterfaceBridges.Implements(method, other.Member));

    private static string Declaration(ClrMember slot)
    {
        IEnumerable<string> parameters = slot.Parameters.Select(parameter => $"{parameter.Type} {parameter.Name}");
        return $"{slot.Result} {InterfaceBridges.NameOf(slot)}({string.Join(", ", parameters)})";
    }

    // .NET finds two rival bodies only when the method is called.
    private static bool LoadsWithout(InterfaceSlot slot) => slot.Body == SlotBody.Ambiguous && !slot.Member.IsAbstract;

    private void CheckParents(ImportedType type)
    {
        SignatureReader reader = new(type, []);
        foreach (InterfaceImplementation parent in type.Definition.Metadata.Interfaces)
        {
            if (type.Definition.LibraryPath is not null && reader.Interface(parent) is UnsupportedType unknown)
            {
                string message = $"`{@class}` cannot implement `{type}`: {unknown.Reason}";
                diagnostics.Report(Code.UnsupportedDotNet, @class.Span, message);
            }
        }
    }

    private void CheckUnimplementable(InterfaceSlot slot, MethodSymbol? method, string reason)
    {
        bool looksImplemented = method is not null && slot.Member.ResultPassing == ClrPassing.Ref
            && InterfaceBridges.Fits(method.Signature, slot.Member);
        if (slot.Body != SlotBody.Inherited || looksImplemented)
        {
            string message = $"`{@class}` cannot implement `{slot.Member.QualifiedName}`: {reason}";
            Report(new Diagnostic(Code.UnsupportedDotNet, @class.Span, message), LoadsWithout(slot));
        }
    }

    private void CheckMissing(InterfaceSlot slot)
    {
        if (slot.Body == SlotBody.Inherited || @class.IsAbstract || @class.Kind == ClassKind.Interface)
        {
            return;
        }

        string why = slot.Sources switch
        {
            [] => "",
            [var one, var other, ..] when slot.Body == SlotBody.Ambiguous => $", which `{one}` and `{other}` both override",
            _ => $", which `{slot.Sources[0]}` makes abstract again",
        };
        string message = $"`{@class}` does not implement `{slot.Member.QualifiedName}`{why}";
        Diagnostic error = new(Code.AbstractMisused, @class.Span, message);
        Report(error.WithHelp($"add `{Declaration(slot.Member)}`"), LoadsWithout(slot));
    }

    private void ReportMisfit(InterfaceSlot slot, MethodSymbol method)
    {
        // The first release passed over these, so a class may have a method of that name for a purpose of its own.
        bool isOptional = slot.Body == SlotBody.Inherited
            && (slot.Member.Metadata is MethodDefinition { IsPublic: false }
                || slot.Member.Parameters.Any(parameter => parameter.Passing == ClrPassing.In));
        Diagnostic error = new(Code.BadOverride, method.Span, $"`{method.Name}` does not fit `{slot.Member.QualifiedName}`");
        Report(error.WithHelp($"declare it as `{Declaration(slot.Member)}`"), loads: isOptional);
    }

    private void Report(Diagnostic error, bool loads)
    {
        if (loads)
        {
            ReportStrict(error);
        }
        else
        {
            diagnostics.Report(error);
        }
    }
}
