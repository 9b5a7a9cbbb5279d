using Gft.Compiler.Diagnostics;
using Gft.Compiler.Gftil;
using Gft.Compiler.Interop;
using Gft.Compiler.Syntax;
using Gft.Compiler.Text;
using Gft.Compiler.Types;

namespace Gft.Compiler.Typing;

/// <summary>One <c>using</c>: a <c>try</c> whose <c>finally</c> disposes of a variable, in whatever state it is by then.</summary>
internal sealed class Using(BodyTyper body, UsingStatement syntax)
{
    private const string DisposeName = "dispose";
    private const string ReadOnlyBecause = "`using` will dispose of it";

    private readonly Span _span = syntax.Span with { End = syntax.Resource.Span.End };

    private Flow Flow => body.Flow;

    private ImportedType Disposable => body.Program.References.SystemType(nameof(IDisposable));

    /// <param name="code">The statements that the variable lives through.</param>
    public void Translate(IReadOnlyList<Statement> code, Action translateCode)
    {
        body.Program.RequirePractical(syntax.Span.FirstWord, "`using`");
        body.Work.NeedsPrecision = true;
        Variable resource = Acquire();
        if (!body.IsPrecise || !CanBeDisposed(resource))
        {
            translateCode();
            return;
        }

        Flow.Pin(resource, ReadOnlyBecause);
        body.Exceptions.TryFinally(_span, code, translateCode, exit => Dispose(resource, exit));
    }

    private Variable Acquire()
    {
        if (syntax.Resource is LocalDeclaration declaration)
        {
            GftType? type = declaration.Type is null ? null : body.Resolve(declaration.Type);
            return Declare(declaration.Name, type, body.Expressions.Evaluate(declaration.Initializer, type));
        }

        Expression subject = syntax.Resource is ExpressionStatement statement ? statement.Expression : throw SyntaxTree.Unknown(syntax.Resource);
        Operand value = body.Expressions.Evaluate(subject);

        // An object variable stands for itself. Anything else is kept in a local that no program can name.
        return value is { IsTemporary: false, Variable.IsUnrestricted: false }
            ? value.Variable
            : Declare(new Identifier(subject.Span, $"the resource at {subject.Span.Start}"), null, value);
    }

    private Variable Declare(Identifier name, GftType? type, Operand value) => body.Locals.Declare(name, type, value, ReadOnlyBecause);

    private bool CanBeDisposed(Variable resource)
    {
        GftType type = Flow.TypeOf(resource).NonNull;
        bool canBe = type switch
        {
            ErrorType => false,
            NullType => true,
            ObjectType { Class: { IsObject: false } state } => state.Root.Family.Any(HasDispose),
            FixedType { Class: var @class } when HasDispose(@class) => true,
            _ => type.IsUnrestricted && type.IsSubtypeOf(Disposable),
        };
        if (!canBe && type is not ErrorType)
        {
            string help = type is DynType
                ? "give the variable a type, so that it is known which method to call"
                : "it needs a method `dispose()` in some state, or to be a .NET `IDisposable`";
            body.Report(Code.TypeMismatch, _span, $"`using` cannot dispose of `{type.ObjectPart?.Class.Name ?? $"{type}"}`", help);
        }

        return canBe;
    }

    private static bool HasDispose(ClassSymbol @class) => @class.FindMethod(DisposeName) is { Signature.Arity: 0 };

    private void Dispose(Variable resource, Span exit)
    {
        Scope outer = Flow.Scope;
        Operand operand = new(resource, _span);
        if (Flow.Reach != Reach.Live || !Flow.AffordsExit(Limits.ExitWorkOfFinally, exit))
        {
            return;
        }

        switch (Flow.TypeOf(resource))
        {
            case NullType or ErrorType:
                break;
            case NullableType:
                Fork isNull = body.Patterns.TestNull(operand, _span);
                body.Joins.Meet(outer, _span, isNull.True, Flow.Along(isNull.False, () => Dispose(resource, exit)));
                break;
            case ObjectType { Permission.IsNone: false } known when !HasLostRightToDispose(resource, known):
                DisposeOfState(operand, known);
                break;
            case FixedType { Class: var @class } when HasDispose(@class):
                CallDispose(operand);
                break;
            case { IsUnrestricted: true }:
                DisposeOfDotNet(operand);
                break;
            default:
                ReportGivenAway(resource);
                break;
        }
    }

    private bool HasLostRightToDispose(Variable resource, ObjectType known)
    {
        bool NeedsToWrite(ClassSymbol state) =>
            HasDispose(state) && state.FindMethod(DisposeName)?.Signature.Receiver?.Incoming.ObjectPart is { Permission.CanWrite: true };

        bool isGivenAway = !known.Permission.CanWrite && Flow.Context[resource]?.PermissionCause.Kind is CauseKind.Taken or CauseKind.Called;
        return isGivenAway && body.Narrowing.StatesOf(resource)?.States.Any(NeedsToWrite) == true;
    }

    private void DisposeOfState(Operand resource, ObjectType known)
    {
        List<ClassSymbol> states = [.. body.Narrowing.StatesOf(resource.Variable)?.States ?? []];
        List<ClassSymbol> stuck = [.. body.Unfinished.StatesOf(resource.Variable).Where(state => !HasDispose(state)).OrderBy(state => state.Span.Start)];
        if (stuck.Count > 0 && known.Permission.CanWrite)
        {
            string names = Spelling.List(stuck.Select(state => state.Name), "or");
            Diagnostic error = new(Code.WrongState, _span, $"{resource.Variable.Description} may be {names} when `using` ends, but {stuck[0]} is `transient` and has no `dispose()`");
            ObjectType finished = known.Allowing(stuck.Aggregate(known.PossibleStates, (rest, state) => rest?.Without(state)));
            body.Report(new DiagnosticExplainer(body).AboutState(error, resource.Variable, finished.States is { IsEmpty: false } ? finished : null) with
            {
                Help = [$"give {stuck[0]} a `dispose()` that finishes it, or leave that state before anything can return or throw"],
            });
            Flow.Poison(resource.Variable);
            return;
        }

        // Each test takes in a whole family, whose own overrides are found by the call.
        Scope outer = Flow.Scope;
        List<Path> ends = [];
        foreach (ClassSymbol family in states.Where(HasDispose).Select(HighestWithDispose).Distinct())
        {
            Fork fork = body.Patterns.TestState(resource, family, _span);
            ends.Add(Flow.Along(fork.True, () => CallDispose(resource)));
            Flow.Resume(fork.False);
        }

        body.Joins.Meet(outer, _span, [.. ends, Flow.Path]);
    }

    private static ClassSymbol HighestWithDispose(ClassSymbol state) =>
        state.Parent is { } parent && HasDispose(parent) ? HighestWithDispose(parent) : state;

    private void CallDispose(Operand resource) => body.Moves.Release(body.Calls.CallEvaluated(resource, new Identifier(_span, DisposeName), []));

    private void DisposeOfDotNet(Operand resource)
    {
        ClrMember dispose = Disposable.Methods(nameof(IDisposable.Dispose)).First();
        Variable receiver = body.Values.Narrowed(resource);
        if (ClrSubtyping.IsValueType(receiver.BaseType))
        {
            body.DotNet.Steps.Emit(dispose, [], GftType.Void, _span, ClrEffect.Reentrant, new() { [ClrOutput.Receiver] = new VariableAddress(receiver) });
        }
        else
        {
            body.DotNet.Steps.Emit(dispose, [body.Values.CopyAs(receiver, Disposable, _span)], GftType.Void, _span, ClrEffect.Reentrant);
        }
    }

    private void ReportGivenAway(Variable resource)
    {
        Diagnostic error = new(Code.NotEnoughPermission, _span, $"{resource.Description} may have been given away by the time that `using` disposes of it");
        if (Flow.Context[resource] is { } binding)
        {
            error = binding.LostBy is { } thrown
                ? error.WithLabel(thrown.Span, $"this can throw after giving {resource.Description} away")
                    .WithHelp("mark the parameter `borrowed`, or give it a `throw:` outcome")
                : error.WithLabel(binding.PermissionCause.Span, $"{resource.Description} gave its permission away here");
        }

        body.Report(error.WithHelp("an object that is handed on needs no `using`"));
        Flow.Poison(resource);
    }
}
