using Gft.Compiler.Diagnostics;
using Gft.Compiler.Gftil;
using Gft.Compiler.Syntax;
using Gft.Compiler.Text;
using Gft.Compiler.Types;

namespace Gft.Compiler.Typing;

/// <summary>Declares, finds and assigns named variables.</summary>
internal sealed class Locals(BodyTyper body)
{
    private Flow Flow => body.Flow;

    public Local? Find(string name) => Flow.Scope.Names.GetValueOrDefault(name);

    /// <summary><c>T x = a</c>, or <c>var x = a</c> with no <paramref name="written"/> type.</summary>
    // (TRlet)
    public Variable Declare(Identifier name, GftType? written, Operand value, string? readOnlyBecause = null)
    {
        GftType actual = body.Moves.TypeOf(value);
        if (written is null && actual is NullType)
        {
            body.Report(Code.TypeMismatch, value.Span, $"`null` does not say what type `{name.Text}` has", $"write the type, as in `string? {name.Text} = null;`");
            written = GftType.Error;
        }

        // A copy of a nullable variable that a test has narrowed can be made null again.
        GftType? declared = written ?? (actual.ObjectPart is not null ? null : value.Variable.BaseType is NullableType ? actual.OrNull() : actual);
        Variable variable = Flow.NewVariable(name.Text, declared ?? actual, name.Span);
        Store(variable, declared, value, value.Span, () => { });
        Add(name, new Local(variable, declared) { Home = Flow.Scope, ReadOnlyBecause = readOnlyBecause });
        ReleaseOnExit(variable);
        return variable;
    }

    /// <summary>Brings a name into scope.</summary>
    public void Add(Identifier name, Local local)
    {
        if (Find(name.Text) is { Variable.Span.IsBuiltIn: false } earlier)
        {
            body.Program.ReportDuplicate(name, earlier.Variable.Span, "a local cannot reuse the name of a local or parameter in scope");
        }

        if (Flow.Scope.Names.Count == Limits.Locals)
        {
            body.Report(Code.PastLimit, name.Span, $"at most {Limits.Locals} variables can be in scope at once", "move part of it into another function");
        }

        local.Variable.ScopeEnd = Flow.Scope.End;
        Flow.AddName(name.Text, local);
        body.Observer?.Declared(body, name);
    }

    public void ReleaseOnExit(Variable variable)
    {
        if (!variable.IsUnrestricted)
        {
            Flow.OnExit(exit => body.Moves.Release(variable, exit, "goes out of scope"));
        }
    }

    /// <summary><c>x = a</c>.</summary>
    public void Assign(Local local, Operand value, Span target, Span statement)
    {
        Variable variable = local.Variable;
        if ((local.ReadOnlyBecause ?? Flow.Scope.Pinned.GetValueOrDefault(variable)) is { } reason)
        {
            body.Report(Code.NotAssignable, target, $"{variable.Description} cannot be assigned: {reason}");
            body.Moves.Release(value);
            Flow.Poison(variable);
            return;
        }

        Store(variable, local.DeclaredType, value, statement, () => body.Moves.Release(variable, statement, "is overwritten"));
    }

    /// <summary>The variable that <c>this</c> or a name stands for in <c>assert</c> and <c>hold</c>; null after an error.</summary>
    public Operand? Subject(Expression syntax, string keyword)
    {
        Operand operand = body.Expressions.Evaluate(syntax);
        if (operand.IsTemporary && body.Moves.TypeOf(operand) is not ErrorType)
        {
            body.Report(Code.NotAssignable, syntax.Span, $"`{keyword}` works on a variable, and `{syntax.Span.Text}` is not one", "put it in a local first");
        }

        body.Moves.Release(operand);
        return operand.IsTemporary ? null : operand;
    }

    private void Store(Variable variable, GftType? declared, Operand value, Span site, Action releaseOld)
    {
        GftType actual = body.Moves.TypeOf(value);
        if (declared is null && actual.IsUnrestricted)
        {
            body.Report(Code.TypeMismatch, value.Span, $"{variable.Description} began as an object, so it cannot hold {Spelling.WithArticle($"{actual}")}", "declare it `Dyn` to allow both");
            actual = GftType.Error;
        }

        bool isKnownNotNull = declared is NullableType && actual is not (NullableType or NullType or DynType);
        GftType type = declared is null ? actual : isKnownNotNull && !declared.IsUnrestricted ? declared.NonNull : declared;
        Variable taken = body.Operands.TakeLast(value, type, new Need(site, variable.Description));
        if (!variable.IsUnrestricted)
        {
            releaseOld();
        }

        body.Moves.MoveInto(variable, taken, site);
        if (declared?.ObjectPart is not null)
        {
            body.Narrowing.Forget(variable);
        }

        if (isKnownNotNull && variable.IsUnrestricted)
        {
            Flow.Define(variable, type.NonNull, new Cause(CauseKind.Declared, site));
        }
    }
}
