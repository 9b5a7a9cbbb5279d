using Gft.Compiler.Diagnostics;
using Gft.Compiler.Text;
using Gft.Compiler.Types;

namespace Gft.Compiler.Typing.Declarations;

/// <summary>Checks each method against all that it overrides or implements, and that a concrete class leaves nothing abstract.</summary>
internal sealed class OverrideChecker(ProgramTyper program)
{
    private readonly Dictionary<ClassSymbol, List<MethodSymbol>> _unimplemented = [];

    // Md ok in C
    public void Check(ClassInstance instance)
    {
        ClassSymbol @class = instance.Symbol;
        foreach (MethodSymbol method in @class.OwnMethods)
        {
            // `Dyn` fits anything, so fitting the nearest method says nothing about those above it.
            MethodSymbol? overridden = method.Overridden;
            while (overridden is not null && Fits(method, overridden))
            {
                overridden = overridden.Overridden;
            }
        }

        List<MethodSymbol> missing = [.. Unimplemented(@class), .. CheckInterfaces(@class)];
        if (!@class.IsAbstract && missing.Find(method => method.Owner != @class) is { } first)
        {
            program.Diagnostics.Report(
                new Diagnostic(Code.AbstractMisused, @class.Span, $"`{@class}` does not implement {Spelling.List(missing.Select(m => $"`{m.Name}`").Distinct(), "or")}")
                    .WithLabel(first.Span, $"declared in `{first.Owner}`")
                    .WithHelp($"give it a body in `{@class}`, or make the class `abstract`"));
        }

        DotNetInterfaces.Check(program, @class);
    }

    private List<MethodSymbol> Unimplemented(ClassSymbol? @class)
    {
        if (@class is null)
        {
            return [];
        }

        if (!_unimplemented.TryGetValue(@class, out List<MethodSymbol>? methods))
        {
            _unimplemented[@class] = methods =
                [.. Unimplemented(@class.Parent).Where(m => @class.FindMethod(m.Name) == m), .. @class.OwnMethods.Where(m => m.IsAbstract && @class.IsAbstract)];
        }

        return methods;
    }

    private IEnumerable<MethodSymbol> CheckInterfaces(ClassSymbol @class)
    {
        foreach (MethodSymbol required in @class.AllInterfaces.OfType<FixedType>().SelectMany(type => type.Class.OwnMethods))
        {
            if (@class.FindMethod(required.Name) is not { } method || (method.Owner?.Kind == ClassKind.Interface && @class.Kind != ClassKind.Interface))
            {
                yield return required;
            }
            else if (method != required)
            {
                Fits(method, required);
            }
        }
    }

    private bool Fits(MethodSymbol method, MethodSymbol overridden)
    {
        bool isExact = program.Rules != Rules.Practical || method.Owner?.Kind != ClassKind.State;
        if (Fault(method, overridden, isExact) is not { } fault)
        {
            return true;
        }

        string verb = overridden.Owner?.Kind == ClassKind.Interface ? "implement" : "override";
        program.Diagnostics.Report(
            new Diagnostic(Code.BadOverride, method.Span, $"`{method.QualifiedName}` cannot {verb} `{overridden.QualifiedName}`: {fault}")
                .WithLabel(overridden.Span, $"`{overridden.QualifiedName}` is declared here")
                .WithHelp(isExact ? "here an override repeats the signature exactly" : "an override may accept more and promise more, but never less"));
        return false;
    }

    private static string? Fault(MethodSymbol method, MethodSymbol overridden, bool isExact)
    {
        (Signature mine, Signature theirs) = (method.Signature, overridden.Signature);
        if (mine.Arity != theirs.Arity)
        {
            return $"it takes {Spelling.Count(mine.Arity, "parameter")}, not {theirs.Arity}";
        }

        if (method.IsPrivate != overridden.IsPrivate)
        {
            return "only one of them is `private`";
        }

        if (overridden.IsStable && !method.IsStable)
        {
            return "it is not `stable`";
        }

        for (int i = 0; i < mine.Parameters.Count; i++)
        {
            if (ParameterFault(mine.Parameters[i], theirs.Parameters[i], i == 0 ? method.Owner : null, isExact) is { } fault)
            {
                return fault;
            }
        }

        if (theirs.Outcomes is { } promised && !(mine.Outcomes is { } kept && Keeps(kept, promised, true) && Keeps(kept, promised, false)))
        {
            return $"it must leave `this` {promised.SpellingWhen(true)} when it gives true, and {promised.SpellingWhen(false)} when it gives false";
        }

        return Converts(mine.Result, theirs.Result, isExact) ? null : $"it returns `{mine.Result}`, not `{theirs.Result}`";
    }

    private static bool Keeps(Outcomes kept, Outcomes promised, bool result) =>
        kept.TypeWhen(result, default).IsInStatesOf(promised.TypeWhen(result, default));

    private static string? ParameterFault(Parameter mine, Parameter theirs, ClassSymbol? receiverClass, bool isExact)
    {
        if (receiverClass is { Kind: not ClassKind.State })
        {
            return null;
        }

        GftType supplied = receiverClass is null ? theirs.Incoming : theirs.Incoming.WithClass(receiverClass);
        if (!Converts(supplied, mine.Incoming, isExact))
        {
            return $"it needs `{mine.Name}` as `{mine.Incoming}`, but callers give `{supplied}`";
        }

        // The callee gets a copy of a value, so nothing comes back.
        bool comesBack = !mine.Outgoing.IsUnrestricted || !theirs.Outgoing.IsUnrestricted;
        if (comesBack && !Converts(mine.Outgoing, theirs.Outgoing, isExact))
        {
            return $"it leaves `{mine.Name}` as `{mine.Outgoing}`, but callers expect `{theirs.Outgoing}`";
        }

        if (theirs.Thrown is { } expected && (mine.Incoming is DynType || mine.Thrown?.IsSubtypeOf(expected) != true))
        {
            return $"callers expect `{mine.Name}` to be left `{expected}` if it throws";
        }

        return theirs.IsBorrowed && !mine.IsBorrowed ? $"`{mine.Name}` must be `borrowed`" : null;
    }

    private static bool Converts(GftType from, GftType to, bool isExact)
    {
        if (from == to || from is ErrorType || to is ErrorType)
        {
            return true;
        }

        return !isExact && (from is DynType || from.IsSubtypeOf(to));
    }
}
