using Gft.Compiler.Diagnostics;
using Gft.Compiler.Gftil;
using Gft.Compiler.Text;
using Gft.Compiler.Types;

namespace Gft.Compiler.Typing;

/// <summary>Adds to an error the place where a state or a permission was lost, and the cure.</summary>
internal sealed class DiagnosticExplainer(FlowTyper body)
{
    private const string CaptureCure = "a lambda can run many times, so it cannot hold `full`: pass the object in as a parameter, or write `once` before the lambda";

    /// <summary>The states that a type allows, as a message names them.</summary>
    public static string StateOf(ObjectType type) => type.States is { } states ? Listed(states) : type.Class.Name;

    /// <summary>The states that the variable may be in, as a message names them.</summary>
    public string StateOf(Variable variable) =>
        body.Flow.TypeOf(variable).NarrowedTo(body.Narrowing.StatesOf(variable)).ObjectPart is { } type ? StateOf(type) : "Dyn";

    /// <param name="needed">The states that were needed; null if that is not what went wrong.</param>
    public Diagnostic AboutState(Diagnostic error, Variable variable, ObjectType? needed)
    {
        ClassSymbol? wanted = needed?.States?.Outline()[0] ?? needed?.Class;
        if (body.Flow.Context[variable] is not { Type.ObjectPart: { } known } binding)
        {
            return error;
        }

        (Cause cause, string name) = (binding.StateCause, variable.Description);
        if (known.Class.IsObject && binding.PermissionCause is { Kind: CauseKind.Called or CauseKind.Taken } taken && known.Permission.IsNone)
        {
            return Labelled(error, taken, $"{name} was given away here");
        }

        bool followsThrow = cause.Kind == CauseKind.Thrown || binding.Known.Origins.Exists(origin => origin.Cause.Kind == CauseKind.Thrown);
        bool hasFewStates = !binding.Known.Origins.IsEmpty && binding.States != StateSet.Of(known.Class);
        if (body.Narrowing.StatesOf(variable) is { } states && (followsThrow || hasFewStates))
        {
            return AboutPaths(error, variable, binding, states, needed);
        }

        error = Labelled(error, cause, StateLabel(cause, name, known.NarrowedTo(binding.Known.States).ObjectPart ?? known));
        foreach (Binding side in cause.Kind is CauseKind.Joined or CauseKind.Looped ? cause.Earlier : [])
        {
            error = side.StateCause.Kind is CauseKind.Joined or CauseKind.Looped || side.Type.ObjectPart is not { } part
                ? error
                : Labelled(error, side.StateCause, $"{name} is {part.Class} from here");
        }

        bool couldBe = wanted is not null && wanted.IsSubclassOf(known.Class);
        string? transition = wanted is null || known.Class.IsObject ? null : Transitions.Help(known.Class, wanted);
        bool isDecided = cause.Callee?.Signature.Outcomes is not null;
        return error
            .WithHelp(StateCure(cause, variable, known, wanted))
            .WithHelp(isDecided && couldBe ? $"the result of `{cause.Callee?.Name}` decides the state: test it before either changes" : transition)
            .WithHelp(couldBe && !isDecided ? TestHelp(variable, cause, wanted) : FinallyHelp(variable, wanted));
    }

    /// <param name="wanted">The permission that was needed.</param>
    public Diagnostic AboutPermission(Diagnostic error, Variable variable, Permission wanted)
    {
        if (body.Flow.Context[variable] is not { Type.ObjectPart: { } known, PermissionCause: var cause })
        {
            return error;
        }

        string name = variable.Description;
        if (known.Access == Access.Full || (known.Permission.CanWrite && wanted.Access == known.Access))
        {
            return AboutGuarantee(error, name, known, cause, wanted);
        }

        string held = $"{known.Permission}";
        error = Labelled(error, cause, cause.Kind switch
        {
            CauseKind.Taken => $"{name} gave its permission away here, keeping {held}",
            CauseKind.Called or CauseKind.Passed => $"this call left {name} with {held}",
            CauseKind.Joined or CauseKind.Looped => $"{name} keeps only {held} on some path through here",
            CauseKind.ReadFromField => "reading a `full` field gives only `pure`",
            _ => $"{name} has {held} from here",
        });
        return error.WithHelp(cause.Kind switch
        {
            CauseKind.ReadFromField when body.IsPrecise && variable.Name is not null && !body.Parameters.Contains(variable) =>
                $"`var` only reads a field; to take it from a `full` owner, write the type: `{known with { Permission = wanted }} {variable} = …`",
            CauseKind.ReadFromField when body.Program.Rules == Rules.Practical =>
                "the field keeps its permission: swap it out with `:=:`, or use it in place through an owner that is `full` or `shared`",
            CauseKind.ReadFromField => "the field keeps its permission: swap it out with `:=:`",
            CauseKind.Taken when variable.HoldsMovedField => $"a field moves only once: assign {name} again, or let the second use take `pure`",
            CauseKind.Called when known.Permission.IsNone => "a parameter that ends as `none` takes the permission for good",
            CauseKind.Called or CauseKind.Passed when body.Program.Rules == Rules.Practical && cause.Callee is { } callee =>
                $"if `{callee.Name}` does not store it, mark the parameter `borrowed`, and the permission comes back",
            CauseKind.Called or CauseKind.Passed => $"keep the permission across the call with `hold[{variable} : …]`",
            CauseKind.Captured => CaptureCure,
            CauseKind.Declared => $"declare it with `{wanted.Keyword}`{Regain(variable, wanted, known)}",
            _ when variable.Name is not null && body.Program.Rules != Rules.Ft =>
                $"once the other reference is gone, `assert<{known with { Permission = wanted }}>({variable})` takes the permission back, with a check",
            _ => null,
        });
    }

    /// <summary>The variable can write, but only inside a guarantee that is too narrow.</summary>
    public Diagnostic AboutGuarantee(Diagnostic error, string name, ObjectType known, Cause cause, Permission wanted)
    {
        if (cause.Kind == CauseKind.Linked)
        {
            return Labelled(error, cause, $"this link pins {name} to {known.Guarantee}")
                .WithHelp($"`rem` every link that it is an end of, then win the permission back with `assert<{known with { Permission = wanted }}>`");
        }

        if (cause.Kind is not (CauseKind.Taken or CauseKind.Called or CauseKind.Passed) || !known.Guarantee.IsSubclassOf(wanted.Guarantee))
        {
            return Labelled(error, cause, $"{name} has {known.Permission} from here")
                .WithHelp($"declare it as `{wanted} {known.Class}` to let it become any {wanted.Guarantee}");
        }

        string cures = body.Program.Rules == Rules.Practical ? ", make the parameter `borrowed`," : "";
        return Labelled(error, cause, $"this pinned {name} to {known.Guarantee}: an alias may count on its staying so")
            .WithHelp($"promise the alias less, as in `pure({wanted.Guarantee}) {known.Guarantee}`{cures} or `assert<{known with { Permission = wanted }}>` once the alias is gone");
    }

    private static string Listed(StateSet states) => Listed(states.Outline());

    // The name of an abstract class would hide which states the paths have brought.
    private static string Spelled(StateSet states) => states.Outline() switch
    {
        [{ IsAbstract: true }] => Listed(states.States),
        [var family] => $"any {family}",
        var classes => Listed(classes),
    };

    private static string Listed(IEnumerable<ClassSymbol> classes)
    {
        const int MostNamed = 6;
        List<string> names = [.. classes.Select(state => state.Name)];
        return Spelling.List(names.Count <= MostNamed ? names : [.. names[..(MostNamed - 1)], $"one of {names.Count - MostNamed + 1} more"], "or");
    }

    // Shows each path that brings a state which will not do.
    private static Diagnostic AboutPaths(Diagnostic error, Variable variable, Binding binding, StateSet states, ObjectType? needed)
    {
        string name = variable.Description;
        StateSet unfit = needed?.PossibleStates is { } allowed ? states.Without(allowed) : states;
        IEnumerable<Origin> origins = binding.Known.Origins.IsEmpty ? [new Origin(states, binding.StateCause)] : binding.Known.Origins;
        foreach (Origin origin in origins.Where(origin => !origin.States.Within(unfit).IsEmpty))
        {
            string brought = Listed(origin.States.Within(states));
            error = Labelled(error, origin.Cause, origin.Cause.Kind == CauseKind.Thrown
                ? $"this can throw, and leave {name} {brought}"
                : $"on one path {name} is {brought} from here");
        }

        if (binding.StateCause.Kind is CauseKind.Joined or CauseKind.Looped)
        {
            string place = binding.StateCause.Kind == CauseKind.Looped ? "the next time round this loop," : "paths meet after this, and";
            error = Labelled(error, binding.StateCause, $"{place} {name} can be {Spelled(states)}");
        }

        ClassSymbol? wanted = needed?.PossibleStates?.Within(states).Outline().FirstOrDefault();
        ClassSymbol? target = wanted ?? needed?.States?.Outline()[0] ?? needed?.Class;
        string? transition = target is null || wanted is not null || unfit.IsEmpty ? null : Transitions.Help(unfit.CommonClass, target);
        bool followsThrow = origins.Any(origin => origin.Cause.Kind == CauseKind.Thrown);
        return error.WithHelp(transition).WithHelp(wanted is not null || followsThrow ? TestHelp(variable, binding.StateCause, target) : null);
    }

    private static Diagnostic Labelled(Diagnostic error, Cause cause, string text) =>
        cause.Span == error.Span || error.Labels.Any(label => label.Span == cause.Span) ? error : error.WithLabel(cause.Span, text);

    private static string StateLabel(Cause cause, string name, ObjectType known) => cause.Kind switch
    {
        CauseKind.Updated or CauseKind.Called => $"{name} became {StateOf(known)} here",
        CauseKind.DemotedByCall => $"{name} was {Before(cause)}, but this may have changed it through an alias",
        CauseKind.DemotedByUpdate => $"{name} was {Before(cause)}, but this may have changed the same object",
        CauseKind.DemotedByHandler => $"{name} was {Before(cause)}, but anything may have run before the exception",
        CauseKind.Captured => $"the lambda captures {name} as `{known}`",
        CauseKind.Joined => $"paths meet after this, and {name} can be any {known.Class}",
        CauseKind.Looped => $"the next time round this loop, {name} can be any {known.Class}",
        _ => $"{name} is {StateOf(known)} from here",
    };

    private static string Before(Cause cause) =>
        cause.Earlier[0].Type.NarrowedTo(cause.Earlier[0].Known.States).ObjectPart is { } type ? StateOf(type) : "Dyn";

    private static string? TestHelp(Variable variable, Cause cause, ClassSymbol? wanted) =>
        variable.Name is not null ? $"test the state first: `if ({variable} is {wanted})`, or `match`"
        : cause.Kind == CauseKind.ReadFromField ? $"test the field first, and name it: `if ({variable.Span.Text} is {wanted} x)`"
        : null;

    private string? FinallyHelp(Variable variable, ClassSymbol? wanted) =>
        body.Flow.Scope.FinallyDepth > 0 && variable.Name is not null && wanted is not null
            ? $"a `finally` block runs on every way out, so test the state first: `if ({variable} is {wanted})`"
            : null;

    private string? StateCure(Cause cause, Variable variable, ObjectType known, ClassSymbol? wanted) => cause switch
    {
        { Kind: CauseKind.DemotedByCall, Callee: { IsSynthesized: false, Span.IsBuiltIn: false } callee } when body.Program.Rules == Rules.Practical =>
            $"{variable.Description} is only `{known.Permission.Keyword}`, so every call forgets its state; if `{callee.Name}` changes no state, mark it `stable`",
        { Kind: CauseKind.Captured } when known.Access == Access.Pure => CaptureCure,
        { Kind: CauseKind.Called, Callee: { } callee } when body.Program.Members.TemplateOf(callee) is { IsReceiverInferred: true } =>
            $"`{callee.Name}` does not say what state it leaves; give it a receiver such as `[{callee.Owner} >> {wanted?.Name ?? "…"}]`",
        { Kind: CauseKind.Joined or CauseKind.Looped, Earlier: [{ Type.ObjectPart.Class: var a }, { Type.ObjectPart.Class: var b }] }
            when known.Class.IsObject && !a.IsObject && !b.IsObject => NoCommonParent(a, b),
        _ => null,
    };

    public static string NoCommonParent(ClassSymbol a, ClassSymbol b) =>
        $"{a} and {b} have no common parent but Object; to make them states of one protocol, let both extend one class";

    private string Regain(Variable variable, Permission wanted, ObjectType known) =>
        body.Program.Rules == Rules.Ft || variable.Name is null ? "" : $", or ask for it at run time with `assert<{known with { Permission = wanted }}>({variable})`";
}
