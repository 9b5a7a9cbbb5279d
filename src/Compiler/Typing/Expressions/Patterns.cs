using Gft.Compiler.Diagnostics;
using Gft.Compiler.Gftil;
using Gft.Compiler.Syntax;
using Gft.Compiler.Text;
using Gft.Compiler.Types;

namespace Gft.Compiler.Typing;

/// <summary>What <c>is</c> or <c>match</c> looks at.</summary>
/// <param name="Place">It is not yet released, so that a binding can borrow from it.</param>
internal sealed record Subject(Place Place, Operand Value);

/// <summary>Tests a value against a pattern, narrows it, and binds the pattern's variable.</summary>
internal sealed class Patterns(BodyTyper body)
{
    private Flow Flow => body.Flow;

    public Fork Is(Expression expression, Pattern pattern, Span span)
    {
        Subject subject = Evaluate(expression);
        Fork fork = Test(subject, pattern, TypeOf(pattern, subject), span);
        return fork with { False = Flow.Along(fork.False, () => Release(subject)) };
    }

    public Subject Evaluate(Expression expression)
    {
        Place place = body.Places.Resolve(expression);
        return new Subject(place, place.Read());
    }

    /// <summary>The type that a pattern tests for: <c>null</c>'s for <c>null</c>, and <c>Dyn</c> for <c>_</c>.</summary>
    public GftType TypeOf(Pattern pattern, Subject subject) => pattern switch
    {
        TypePattern typed => body.Resolve(typed.Type, body.Moves.TypeOf(subject.Value).NonNull.NamedClass).NonNull,
        NullPattern => GftType.Null,
        DiscardPattern => GftType.Dyn,
        _ => throw SyntaxTree.Unknown(pattern),
    };

    /// <summary>On the true exit the subject is released, or bound; on the false exit it is still there for the next pattern.</summary>
    public Fork Test(Subject subject, Pattern pattern, GftType type, Span span)
    {
        Fork fork = type switch
        {
            DynType when pattern is DiscardPattern => new Fork(Flow.Path, Flow.Detached(Reach.Unreachable)),
            DynType => TestNull(subject.Value, span).Negated,
            NullType => TestNull(subject.Value, span),
            ObjectType state => TestStates(subject.Value, state, span),
            _ => TestValue(subject.Value, type, span),
        };
        return new Fork(
            Flow.Along(fork.True, () =>
            {
                NoteField(subject);
                if (pattern is TypePattern { Binding: { } name })
                {
                    Bind(subject, name, type);
                }
                else
                {
                    Release(subject);
                }
            }),
            Flow.Along(fork.False, () => NoteField(subject)));
    }

    public void Release(Subject subject)
    {
        body.Moves.Release(subject.Value);
        subject.Place.Release();
    }

    public Fork TestNull(Operand operand, Span span)
    {
        (Variable variable, GftType type) = (operand.Variable, body.Moves.TypeOf(operand));
        if (type is NullType)
        {
            return new Fork(Flow.Path, Flow.Along(Flow.Detached(Reach.Impossible), () => Flow.Poison(variable)));
        }

        if (type is not (NullableType or DynType or ErrorType))
        {
            return new Fork(Flow.Detached(Reach.Impossible), Flow.Path);
        }

        Fork fork = Flow.Branch((whenTrue, whenFalse) => new TestNull(span, variable, whenTrue, whenFalse));
        return type is not NullableType ? fork : new Fork(variable.IsUnrestricted ? fork.True : Narrow(fork.True, variable, GftType.Null, span), Narrow(fork.False, variable, type.NonNull, span));
    }

    /// <summary>The classes that a pattern of this type tests for.</summary>
    public static IEnumerable<ClassSymbol> ClassesOf(GftType type) =>
        (type as ObjectType)?.Alternatives ?? (type.NamedClass is { } only ? [only] : []);

    /// <summary>Narrows a variable to a type that the translation knows it to have, though the context does not.</summary>
    public void Assume(Operand operand, ObjectType tested)
    {
        if (body.Moves.TypeOf(operand) is { ObjectPart: not null } type && type.Refine(tested.Class) != type)
        {
            Flow.Resume(TestState(operand, tested.Class, operand.Span).True);
        }

        body.Narrowing.Learn(operand.Variable, tested.States);
    }

    public Fork TestState(Operand operand, ClassSymbol tested, Span span)
    {
        (Variable variable, GftType type) = (operand.Variable, body.Moves.TypeOf(operand));
        if (type is NullType)
        {
            return TestNull(operand, span).Negated;
        }

        if (variable.IsUnrestricted)
        {
            body.Report(Code.TypeMismatch, span, $"`{type}` is not an object, so it is never {tested}");
        }

        ObjectType? known = type.ObjectPart;
        if (known is null || !body.Assertions.IsWithinGuarantee(operand, known, tested, span))
        {
            return Flow.Branch((whenTrue, whenFalse) => new TestState(span, variable, tested, whenTrue, whenFalse));
        }

        StateSet? possible = body.Narrowing.StatesOf(variable);
        bool mayPass = known.Class.IsRelatedTo(tested) && possible?.Within(tested).IsEmpty != true;
        bool mayFail = type is NullableType || possible?.Without(tested).IsEmpty != true;
        Fork fork = (mayPass, mayFail) switch
        {
            (false, _) => new Fork(Flow.Detached(Reach.Impossible), Flow.Path),
            (_, false) => Passed(variable, tested, span),
            _ => Flow.Branch((whenTrue, whenFalse) => new TestState(span, variable, tested, whenTrue, whenFalse)),
        };

        // An arm that cannot run is checked as if the variable had only its type.
        fork = mayPass ? fork : fork with { True = Flow.Along(fork.True, () => body.Narrowing.Forget(variable)) };
        fork = mayFail ? fork : fork with { False = Flow.Along(fork.False, () => body.Narrowing.Forget(variable)) };
        return new Fork(Narrow(fork.True, variable, type.Refine(tested), span), Flow.Along(fork.False, () => Exclude(variable, tested)));
    }

    private Fork Passed(Variable variable, ClassSymbol tested, Span span)
    {
        Path never = Flow.Detached(Reach.Impossible);
        body.Narrowing.Refine(variable, Flow.TypeOf(variable).Refine(tested), span, new Cause(CauseKind.Tested, span));
        return new Fork(Flow.Path, never);
    }

    private void Exclude(Variable variable, ClassSymbol tested)
    {
        body.Unfinished.SetStates(variable, body.Unfinished.Without(variable, tested));
        if (body.Narrowing.StatesOf(variable)?.Without(tested) is { IsEmpty: false } left)
        {
            body.Narrowing.Learn(variable, left);
        }
    }

    private Fork TestStates(Operand operand, ObjectType tested, Span span)
    {
        if (tested.States is null)
        {
            return TestState(operand, tested.Class, span);
        }

        Scope outer = Flow.Scope;
        List<Path> passed = [];
        foreach (ClassSymbol family in ClassesOf(tested))
        {
            Fork fork = TestState(operand, family, span);
            passed.Add(fork.True);
            Flow.Resume(fork.False);
        }

        Path failed = Flow.Path;
        body.Joins.Meet(outer, span, passed);
        return new Fork(Flow.Path, failed);
    }

    private Fork TestValue(Operand operand, GftType tested, Span span)
    {
        (Variable variable, GftType type) = (operand.Variable, body.Moves.TypeOf(operand));
        if (type.IsUnrestricted && tested is not ErrorType && type.NonNull.IsSubtypeOf(tested))
        {
            return TestNull(operand, span).Negated;
        }

        if (type is not (DynType or ErrorType) && tested is not ErrorType && !(type.IsUnrestricted && Assertions.MayBe(type, tested)))
        {
            // In generic code the answer depends on the type argument, so there it is no mistake to ask.
            if (body.Names.TypeArguments.Count == 0)
            {
                body.Report(Code.TypeMismatch, span, $"`{type}` is never `{tested}`");
            }

            return new Fork(Flow.Detached(Reach.Unreachable), Flow.Path);
        }

        Fork fork = Flow.Branch((whenTrue, whenFalse) => new TestType(span, variable, tested, whenTrue, whenFalse));
        return variable.IsUnrestricted && tested is not ErrorType && tested.IsSubtypeOf(type) ? fork with { True = Narrow(fork.True, variable, tested, span) } : fork;
    }

    private Path Narrow(Path path, Variable variable, GftType type, Span span) => Flow.Along(path, () => Flow.Retype(variable, type, new Cause(CauseKind.Tested, span)));

    private void NoteField(Subject subject)
    {
        if (subject.Place is FieldPlace { OwnerVariable: { } owner, Field: { } field })
        {
            body.Unfinished.NoteField(owner, field, body.Unfinished.FieldStates(owner, field).Intersect(body.Unfinished.StatesOf(subject.Value.Variable)), subject.Place.Span);
        }

        StateSet? left = body.Narrowing.StatesOf(subject.Value.Variable) ?? body.Narrowing.List(body.Moves.TypeOf(subject.Value));
        if (subject.Place is FieldPlace tested && left is { } states)
        {
            tested.Learn(states);
        }
    }

    private void Bind(Subject subject, Identifier name, GftType type)
    {
        const string Reason = "it names what the pattern matched";
        (Operand value, GftType actual) = (subject.Value, body.Moves.TypeOf(subject.Value));
        if (subject.Place is FieldPlace { MovesWithOwner: true } field && type is ObjectType proved)
        {
            body.Moves.Release(value);
            Operand holder = field.TakeOut() ?? Flow.Failed(name.Span);
            Assume(holder, proved);
            body.MovedFields.LendToName(holder.Variable, Alias(holder, name, Reason));
        }
        else if (subject.Place.CanLend && type is ObjectType state)
        {
            body.Moves.Release(value);
            Flow.OnExit(_ => subject.Place.Release());
            Operand lent = subject.Place.Open(name);
            body.Locals.Add(name, new Local(lent.Variable, null) { ReadOnlyBecause = Reason });
            Assume(lent, state);
        }
        else if (!value.IsTemporary && actual is ObjectType)
        {
            Variable alias = Alias(value, name, Reason);
            Flow.OnExit(_ => body.Moves.Merge(value.Variable, alias, new Cause(CauseKind.Tested, name.Span)));
            Flow.AddReunion(new Reunion(value.Variable, alias));
            Flow.Pin(value.Variable, $"it is lent to `{name.Text}`");
        }
        else
        {
            Variable source = value.Variable;
            Operand typed = type.IsUnrestricted && actual is not ErrorType && actual != type
                ? Flow.Compute(type, value.Span, result => new Copy(value.Span, result, source, source.BaseType, type))
                : value;
            body.Locals.Declare(name, actual is ObjectType ? null : type, typed, Reason);
            Release(subject);
        }
    }

    // The binding borrows all that the variable has, and hands back whatever it has left.
    private Variable Alias(Operand subject, Identifier name, string reason)
    {
        GftType type = body.Moves.TypeOf(subject);
        Variable alias = Flow.NewVariable(name.Text, type, name.Span);
        body.Moves.MoveInto(alias, body.Operands.Take(subject, type, new Need(name.Span, $"`{name.Text}`") { IsConfined = true }), name.Span);
        body.Borrows.NoteAlias(alias, subject.Variable);
        body.Locals.Add(name, new Local(alias, null) { ReadOnlyBecause = reason });
        return alias;
    }
}
