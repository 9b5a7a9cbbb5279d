using Gft.Compiler.Diagnostics;
using Gft.Compiler.Gftil;
using Gft.Compiler.Syntax;
using Gft.Compiler.Text;
using Gft.Compiler.Types;
using Gft.Compiler.Typing.Declarations;

namespace Gft.Compiler.Typing;

/// <summary>Reports an operand that does not fit its use. The operand is then poisoned, so the fault is reported once.</summary>
internal sealed class Mismatches(FlowTyper body)
{
    private readonly DiagnosticExplainer _explainer = new(body);

    public void Report(Operand operand, GftType wanted, Need need)
    {
        GftType actual = body.Moves.TypeOf(operand);
        string name = operand.Variable.Description;
        if (actual is NullableType && wanted is not NullableType && (actual.NonNull.IsSubtypeOf(wanted) || actual.NonNull.WidensTo(wanted)))
        {
            ReportNullable(operand, $"{need.By} needs {Spelling.WithArticle($"{wanted}")}");
        }
        else if (actual.ObjectPart is { } known && wanted.ObjectPart is { } needed)
        {
            Fail(operand, FunctionTypes.IsOnce(wanted) && IsUsedUp(known) ? UsedUp(operand, operand.Span)
                : !known.IsInStatesOf(needed)
                    ? _explainer.AboutState(new Diagnostic(Code.WrongState, operand.Span, $"{name} is {_explainer.StateOf(operand.Variable)} here, but {need.By} needs it {DiagnosticExplainer.StateOf(needed)}"), operand.Variable, needed)
                    : _explainer.AboutPermission(
                        new Diagnostic(Code.NotEnoughPermission, operand.Span, $"{name} has {known.Permission} here, but {need.By} needs {needed.Permission}"),
                        operand.Variable,
                        needed.Permission));
        }
        else
        {
            bool isNarrowing = actual is PrimitiveType { IsNumeric: true } && wanted.NonNull is PrimitiveType { IsNumeric: true };
            body.Report(
                Code.TypeMismatch,
                operand.Span,
                $"{need.By} needs `{wanted}`, but this is `{actual}`",
                isNarrowing || (wanted.IsUnrestricted && wanted.IsSubtypeOf(actual)) ? $"convert it with `({wanted})`"
                : actual is NullType ? $"only a nullable type such as `{wanted.OrNull()}` can hold null"
                : actual is ArrayType && wanted is ArrayType ? "arrays are invariant: their element types must be the same"
                : null);
        }
    }

    /// <summary>A variable is not left as promised, at the end of a method or of a loan.</summary>
    public void ReportOutgoing(Variable variable, GftType promised, Span span, Label promise)
    {
        GftType actual = body.Flow.TypeOf(variable).NarrowedTo(body.Narrowing.StatesOf(variable));
        string name = variable.Description;
        Diagnostic error = new Diagnostic(Code.OutgoingTypeNotMet, span, $"{name} must be left `{promised}`, but here it is `{actual}`").WithLabel(promise.Span, promise.Text);
        if (actual.ObjectPart is { } known && promised.ObjectPart is { } needed)
        {
            bool isParameter = body.Parameters.Contains(variable);
            string Clause(GftType outgoing) => variable.Name == Parameter.ReceiverName ? $"`[… >> {outgoing}]`" : $"`… >> {outgoing} {variable}`";
            if (known.Access != Access.Full && needed.Access == Access.Full && body.Flow.Context[variable]?.PermissionCause is { Kind: CauseKind.Taken or CauseKind.Called } taken)
            {
                error = error.WithLabel(taken.Span, $"{name} gave its permission away here")
                    .WithHelp(isParameter ? $"to store or return {name}, take it from the caller for good: {Clause(body.Program.Types.None)}" : "to keep what a field holds, swap it out with `:=:`");
            }
            else if (FunctionTypes.IsOnce(promised) && !isParameter)
            {
                error = error.WithHelp("calling a once function uses it up: make the field nullable, and take the function out with `:=: null`");
            }
            else if (!known.IsInStatesOf(needed))
            {
                error = _explainer.AboutState(error, variable, needed)
                    .WithHelp(isParameter ? $"if the change is meant, say so: {Clause(actual)}" : $"if the change is meant, widen the field's type to `{promised.Join(actual)}`");
            }
            else if (!known.Permission.IsSubpermissionOf(needed.Permission))
            {
                error = _explainer.AboutPermission(error, variable, needed.Permission);
            }
        }

        body.Report(error, name);
        body.Flow.Poison(variable);
    }

    /// <summary>The class of <paramref name="target"/> has no such field or method.</summary>
    public void ReportMissing(Operand target, Identifier member, Span span)
    {
        GftType type = body.Moves.TypeOf(target);
        ClassSymbol? @class = (type as FixedType)?.Class ?? type.ObjectPart?.Class;
        if (member.Text.Length == 0 || (@class is not null && body.Program.Classes.IsBroken(@class)))
        {
            body.Flow.Poison(target.Variable);
            return;
        }

        IEnumerable<ClassSymbol> relatives = @class is null || body.Program.Diagnostics.IsCrowded ? [] : @class.Root.Family;
        List<ClassSymbol> having = [.. relatives.Where(relative => Declares(relative, member.Text))];
        string? suggestion = having.Count > 0 ? null : Spelling.Suggest(member.Text, relatives.SelectMany(relative => relative.OwnFields.Concat<MemberSymbol>(relative.OwnMethods)).Select(m => m.Name));
        string name = target.Variable.Description;
        if (type is not ObjectType known)
        {
            body.Report(
                Code.UnknownName, member.Span, $"`{type}` has no member named `{member.Text}`",
                @class?.Origin == ClassOrigin.TypeParameter ? $"`{type}` can be any type, so it has no members; pass in a function for what you need"
                : having.Count > 0 ? $"{having[0]} has one: test for it with `is {having[0]}`" : suggestion);
        }
        else if (member.Text == ClassSymbol.InvokeName && IsUsedUp(known))
        {
            Fail(target, UsedUp(target, span));
        }
        else
        {
            ClassSymbol? earlier = body.Flow.Context[target.Variable]?.StateCause.Earlier.Select(binding => binding.Type.ObjectPart?.Class).FirstOrDefault();
            having = having.Count > 1 && having.Find(state => earlier?.IsSubclassOf(state) == true) is { } lost ? [lost] : having;
            string message = having.Count == 0
                ? $"{name} is {_explainer.StateOf(target.Variable)}, which has no member named `{member.Text}`"
                : $"{name} is {_explainer.StateOf(target.Variable)} here, but `{member.Text}` needs it {Spelling.List(having.Select(state => state.Name), "or")}";
            Diagnostic error = new(Code.WrongState, span, message);
            Fail(target, having.Count == 0 ? error.WithHelp(suggestion) : _explainer.AboutState(error, target.Variable, Having(having)));
        }
    }

    /// <param name="doing">The write, as in "assign `count`".</param>
    public void ReportNotWritable(Operand target, ObjectType known, string doing, Span span)
    {
        Diagnostic error = new(Code.NotEnoughPermission, span, $"{target.Variable.Description} has {known.Permission} here, but it takes `full` or `shared` to {doing}");
        Fail(target, _explainer.AboutPermission(error, target.Variable, known.Permission with { Access = Access.Full }));
    }

    public void ReportLeavesGuarantee(Operand target, ObjectType known, ClassSymbol next, Span span)
    {
        string name = target.Variable.Description;
        Diagnostic error = new(Code.LeavesGuarantee, span, $"{name} must stay {Spelling.WithArticle(known.Guarantee.Name)}, so it cannot become {next}");
        Permission wider = known.Permission with { Guarantee = known.Guarantee.CommonAncestor(next) };
        Fail(target, wider.Guarantee.IsObject && !next.IsObject ? error.WithHelp(DiagnosticExplainer.NoCommonParent(known.Class, next))
            : body.Flow.Context[target.Variable] is { } binding ? _explainer.AboutGuarantee(error, name, known, binding.PermissionCause, wider)
            : error);
    }

    /// <summary>A field is still out, and does not fit its type, at a point where its owner must be whole.</summary>
    public void ReportMovedField(MovedField moved, Deadline deadline)
    {
        (FieldSymbol field, Binding? held) = (moved.Field, body.Flow.Context[moved.Holder]);
        GftType actual = body.Flow.TypeOf(moved.Holder).NarrowedTo(held?.States);
        bool isGone = moved.IsAwaited || actual.ObjectPart is not { Access: Access.Full };
        Code code = isGone && (moved.WasTaken || moved.Alias is not null) ? Code.NotEnoughPermission : Code.OutgoingTypeNotMet;
        Cause? change = held?.StateCause is { Kind: CauseKind.Called or CauseKind.Updated or CauseKind.Thrown } cause ? cause : null;
        Span left = (isGone ? held?.PermissionCause.Span : change?.Span ?? moved.LeftOutAt) ?? deadline.Span;
        string state = isGone ? "has been taken" : $"is `{actual}`";
        string story = held?.LostBy is not null ? "may be given away by this, if it throws" : isGone ? "is taken here" : $"is left `{actual}` here";
        Diagnostic error = deadline.IsUse
            ? new Diagnostic(code, deadline.Span, $"{deadline.Clause} here, but the field `{field.Name}` {state}").WithLabel(left, $"`{field.Name}` {story}")
            : new Diagnostic(code, left, $"the field `{field.Name}` {story}, and not mended before {deadline.Clause}").WithLabel(deadline.Span, $"{deadline.Clause} here");

        string? other = (isGone, FunctionTypes.IsOnce(field.Type)) switch
        {
            (_, true) => "calling a once function uses it up: make the field nullable, and take the function out with `:=: null`",
            (false, _) => $"if the change is meant to last, widen the field's type to `{field.Type.Join(actual)}`",
            _ => null,
        };
        string? wayBack = !isGone && actual.ObjectPart is { } now && field.Type.ObjectPart is { } wanted
            ? Transitions.Help(now.Class, wanted.Class)
            : null;
        body.Report(
            error.WithLabel(field.Span, $"the field `{field.Name}` holds `{field.Type}`")
                .WithHelp(wayBack)
                .WithHelp($"first assign `{field.Name}`, or change the state of {moved.Owner.Description} with `<-`")
                .WithHelp(other),
            field.Name);
    }

    /// <summary>A step can throw while a parameter is not as its <c>throw:</c> outcome promises.</summary>
    public void ReportThrown(Variable variable, Binding? left, Parameter parameter, Cause step)
    {
        GftType actual = left?.Type.NarrowedTo(left.States) ?? GftType.Dyn;
        string name = variable.Description;
        bool isChangedByStep = left?.StateCause.Span == step.Span;
        string state = isChangedByStep ? $"this can leave it `{actual}`" : $"it is `{actual}` by then";
        state = left?.LostBy is null ? state : "its permission may be gone";
        Diagnostic error = new Diagnostic(Code.OutgoingTypeNotMet, step.Span, $"{name} must be left `{parameter.Thrown}` if this throws, but {state}")
            .WithLabel(parameter.Span, "promised here");
        if (left is { StateCause.Span: var changed } && changed != step.Span && changed != parameter.Span)
        {
            error = error.WithLabel(changed, $"{name} is `{actual}` from here");
        }

        GftType wider = parameter.Thrown?.Join(actual) ?? actual;
        wider = wider.NarrowedTo(StateSet.Either(parameter.Thrown?.ObjectPart?.PossibleStates, left?.States));
        string cure = isChangedByStep ? $"catch the exception and mend {name} there" : $"move this step before {name} changes";
        body.Report(error.WithHelp($"{cure}, or promise less: `throw: {wider}`"), name);
    }

    /// <summary>A variable is used though an exception may have taken its permission.</summary>
    public void ReportLost(Variable variable, Cause thrown, Span span)
    {
        string name = variable.Description;
        string? cure = thrown.Callee is { } callee
            ? $"if `{callee.Name}` never keeps it, say what an exception leaves with a `throw:` outcome"
            : "if the function never keeps it, mark its parameter `borrowed`";
        body.Report(new Diagnostic(Code.NotEnoughPermission, span, $"{name} may have no permission here, after an exception")
            .WithLabel(thrown.Span, $"this can throw after giving {name} away")
            .WithHelp(cure)
            .WithHelp($"or take it back with a check: `assert<State>({variable})`, naming the state that you expect"));
    }

    public void ReportNoMerge(Variable variable, GftType held, Cause cause)
    {
        string message = $"{variable.Description} is `{body.Flow.TypeOf(variable)}` here, and no object can also be `{held}`";
        Diagnostic error = new Diagnostic(Code.NotEnoughPermission, cause.Span, message)
            .WithHelp(cause.Callee is { } callee ? $"`{callee.Name}` promises `{held}`, so this call could never return" : $"`{held}` is held until here, so this code could never get this far");
        Fail(new Operand(variable, cause.Span), error);
    }

    /// <param name="use">What cannot be done with null, as a clause.</param>
    public void ReportNullable(Operand operand, string use)
    {
        string name = operand.Variable.Description;
        GftType type = body.Moves.TypeOf(operand);
        string help = operand.IsTemporary
            ? $"a test narrows only a variable, so bind it: `if (… is {type.ObjectPart?.Class.Name ?? $"{type.NonNull}"} x)`"
            : $"test it first: `if ({operand.Variable} != null)`";
        Fail(operand, new Diagnostic(Code.MayBeNull, operand.Span, $"{name} {(type is NullType ? "is" : "may be")} null here, but {use}").WithHelp(type is NullType ? null : help));
        if (operand.Variable.IsUnrestricted)
        {
            body.Flow.Define(operand.Variable, type.NonNull, new Cause(CauseKind.Tested, operand.Span));
        }
    }

    private static ObjectType Having(List<ClassSymbol> classes)
    {
        StateSet? states = classes.Select(StateSet.Of).Aggregate(StateSet.Either);
        return classes.Count == 1 || states is null ? ObjectType.Fresh(classes[0]) : ObjectType.Fresh(classes[0].Root).Allowing(states);
    }

    private bool Declares(ClassSymbol @class, string name) =>
        (@class.FindMember(name) is not null || body.Program.Classes.FindMethod(@class, name) is not null)
        && (@class.Parent is null || !body.Program.IsMember(@class.Parent, name));

    private static bool IsUsedUp(ObjectType type) =>
        type.Class.IsObject || (type.Class.Origin == ClassOrigin.OnceFunction && type.Class.FindMethod(ClassSymbol.InvokeName) is null);

    private Diagnostic UsedUp(Operand function, Span span)
    {
        string name = function.Variable.Description;
        Diagnostic error = new(Code.WrongState, span, $"{name} can be called only once, and may be used up by now");
        return body.Flow.Context[function.Variable]?.StateCause is { } cause && cause.Span != span
            ? error.WithLabel(cause.Span, cause.Kind is CauseKind.Joined or CauseKind.Looped ? $"some path through here uses {name} up" : $"{name} was used up here")
            : error;
    }

    private void Fail(Operand operand, Diagnostic error)
    {
        body.Report(error);
        body.Flow.Poison(operand.Variable);
    }
}
