using Gft.Compiler.Diagnostics;
using Gft.Compiler.Syntax;
using Gft.Compiler.Text;
using Gft.Compiler.Types;

namespace Gft.Compiler.Typing.Declarations;

/// <summary>Why some code may not put an object into a state.</summary>
/// <param name="Guard">The protected class: the state itself, or one above it.</param>
internal sealed record EntryRefusal(ClassSymbol State, ClassSymbol Guard, bool IsStrictOnly);

/// <summary>Says who may enter a state. To enter a state is to enter every state above it too.</summary>
internal static class ProtectedStates
{
    // The first release let any code make these, so they lack the word, and are protected only from strict code.
    private static readonly string[] Standard =
        ["NonEmptyStack", "NonEmptyQueue", "BeforeFirst", "OnItem", "AfterLast", "Reading", "Writing", "Listening", "Attached"];

    /// <summary>Null if code in that scope may enter the state.</summary>
    public static EntryRefusal? Refusal(ProgramTyper program, ClassSymbol state, NameScope scope)
    {
        EntryRefusal? found = null;
        foreach (ClassInstance guard in Guards(program, state))
        {
            if (guard.Template.File != scope.File && !IsInHierarchy(program, scope, guard.Template))
            {
                found = new EntryRefusal(state, guard.Symbol, IsStrictOnly: !guard.Symbol.IsProtected);
            }

            if (found is { IsStrictOnly: false })
            {
                break;
            }
        }

        return found;
    }

    /// <summary>Whether the library being compiled must give C# no way to make the class.</summary>
    public static bool IsClosedToCSharp(ProgramTyper program, ClassSymbol @class) =>
        Guards(program, @class).Any(guard => guard.Symbol.IsProtected || program.Placement.IsStrict(home: null));

    public static void CheckRules(ProgramTyper program, ClassTemplate template)
    {
        if (template.Declaration.Modifiers.HasFlag(Modifiers.Protected))
        {
            program.RequirePractical(template.Name.Span, "a `protected` state");
        }
    }

    public static Diagnostic Error(EntryRefusal refusal, Span span)
    {
        (ClassSymbol state, ClassSymbol guard, _) = refusal;
        string subject = state == guard ? $"`{state}` is protected" : $"`{state}` is a case of the protected `{guard}`";
        string who = refusal.IsStrictOnly
            ? $"only the methods of {guard.Root} and its states"
            : $"only the file that declares {guard}, and the methods of {guard.Root} and its states,";
        Diagnostic error = new(Code.Private, span, $"{subject}, so {who} may enter it");
        return refusal.IsStrictOnly ? error : error.WithLabel(guard.Span, "declared `protected` here");
    }

    private static IEnumerable<ClassInstance> Guards(ProgramTyper program, ClassSymbol state)
    {
        for (ClassSymbol? at = state; at is { Kind: ClassKind.State }; at = at.Parent)
        {
            if (program.Classes.InstanceOf(at) is { } instance && (at.IsProtected || IsStandardGuard(instance.Template)))
            {
                yield return instance;
            }
        }
    }

    private static bool IsStandardGuard(ClassTemplate template) =>
        template.File.Origin == FileOrigin.Standard && Standard.Contains(template.Name.Text);

    // Declarations are compared, so the type arguments make no difference.
    private static bool IsInHierarchy(ProgramTyper program, NameScope scope, ClassTemplate state) =>
        scope.Class is { } own && program.Classes.InstanceOf(own) is { } instance && RootOf(instance.Template) == RootOf(state);

    private static ClassTemplate RootOf(ClassTemplate template) =>
        template.Parent is { } parent ? RootOf(parent) : template;
}
