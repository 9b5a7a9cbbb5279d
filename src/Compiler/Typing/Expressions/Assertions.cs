using Gft.Compiler.Diagnostics;
using Gft.Compiler.Gftil;
using Gft.Compiler.Interop;
using Gft.Compiler.Syntax;
using Gft.Compiler.Text;
using Gft.Compiler.Types;
using Gft.Compiler.Typing.Declarations;
using Gft.Runtime.DotNet.Rules;

namespace Gft.Compiler.Typing;

/// <summary>The expressions that state a type: <c>assert</c>, casts and <c>hold</c>.</summary>
internal sealed class Assertions(BodyTyper body)
{
    private Flow Flow => body.Flow;

    // (GTassert), and (STassert) under the static rules
    public Operand Assert(AssertExpression assert)
    {
        Operand? subject = body.Locals.Subject(assert.Subject, "assert");
        GftType type = body.Resolve(assert.Type, subject is { } known ? body.Moves.TypeOf(known).ObjectPart?.Class : null);
        if (subject is { Variable: var variable } operand)
        {
            GftType actual = Flow.TypeOf(variable);
            if (type is ErrorType || actual is ErrorType
                || (actual.ObjectPart is { } from && type.ObjectPart is { } to && from.Permission != to.Permission
                    && !body.Program.RequireGradual(assert.Span, "an `assert` that changes a permission")))
            {
                Flow.Poison(variable);
            }
            else if (!variable.IsUnrestricted && !type.IsUnrestricted)
            {
                AssertObject(variable, type, assert.Span);
            }
            else if (!actual.IsSubtypeOf(type))
            {
                AssertValue(operand, actual, type, assert.Span);
            }
        }

        return body.Values.Void(assert.Span);
    }

    public Operand Cast(CastExpression cast)
    {
        GftType type = body.Resolve(cast.Type);

        // As in C#, a cast converts the double that a real constant is, and does not read its digits again.
        bool readsDigits = NumericTypes.KindOf(type.NonNull) is NumberKind.Single or NumberKind.Decimal;
        GftType? expected = readsDigits && cast.Operand is ConditionalExpression ? null : type;
        Operand operand = body.Expressions.Evaluate(cast.Operand, expected);
        operand = readsDigits
            ? operand with { Constant = NumberConstants.Under(ConstantUse.Whole, operand.Constant) }
            : operand;
        GftType actual = body.Moves.TypeOf(operand);
        Need need = new(cast.Span, "the cast");
        if (actual.ObjectPart is { } from && type.ObjectPart is { } to)
        {
            return CastObject(operand, from, type, to, need with { IsConfined = true });
        }

        Variable result = type.IsUnrestricted && operand.Variable.IsUnrestricted ? CastValue(operand, actual, type, need) : body.Operands.TakeLast(operand, type, need);
        object? constant = ConstantValues.Whole(operand.Constant, type);
        return new Operand(body.Values.Snapshot(result, cast.Span), cast.Span) { Constant = constant };
    }

    /// <summary>Opens a <c>hold</c> that lasts until the current scope is left.</summary>
    // (TRhold)
    public void Hold(Expression subject, TypeSyntax written, Span span)
    {
        GftType type = body.Resolve(written);
        if (body.Locals.Subject(subject, "hold") is not { Variable: var variable } operand)
        {
            return;
        }

        if (type.IsUnrestricted || variable.IsUnrestricted)
        {
            body.Report(Code.TypeMismatch, type.IsUnrestricted ? written.Span : subject.Span, "`hold` keeps a permission, and only objects have those");
            return;
        }

        Span header = span with { End = written.Span.End + 1 };
        Variable held = body.Moves.Split(operand, type, new Need(header, "the `hold`") { IsConfined = true }, isHold: true);
        body.Moves.Convert(new Operand(held, subject.Span), type.Demote(), new Need(header, "the `hold`"));
        Flow.OnExit(_ => body.Moves.Merge(variable, held, new Cause(CauseKind.Asserted, header)));
        Flow.AddReunion(new Reunion(variable, held));
        Flow.Pin(variable, "it is inside its own `hold`");
    }

    /// <summary>Whether an object with this guarantee could ever be of the class; reports it if not.</summary>
    public bool IsWithinGuarantee(Operand operand, ObjectType known, ClassSymbol tested, Span span)
    {
        if (tested.IsRelatedTo(known.Guarantee))
        {
            return true;
        }

        string message = $"{operand.Variable.Description} is guaranteed to stay {Spelling.WithArticle(known.Guarantee.Name)}, so it is never {tested}";
        body.Report(Code.WrongState, span, message, tested.Root == known.Class.Root ? null : DiagnosticExplainer.NoCommonParent(known.Class, tested));
        Flow.Poison(operand.Variable);
        return false;
    }

    /// <summary>Whether a value of the unrestricted type <paramref name="from"/> could turn out to be a <paramref name="to"/>.</summary>
    public static bool MayBe(GftType from, GftType to)
    {
        static bool IsInterface(GftType type) => type is FixedType { Class.Kind: ClassKind.Interface } || DotNetInterfaces.IsInterface(type);
        static bool IsOpen(GftType type) => type is FixedType or ClrType { IsValueType: false };
        (from, to) = (from.NonNull, to.NonNull);
        return to.IsUnrestricted && (to.IsSubtypeOf(from) || from.IsSubtypeOf(to) || (IsOpen(from) && IsOpen(to) && (IsInterface(from) || IsInterface(to))));
    }

    private void AssertObject(Variable variable, GftType type, Span span)
    {
        Cause? loss = Flow.Context[variable]?.LostBy;
        body.Handlers.AllowUse(variable);
        body.Moves.Assert(variable, type, new Cause(CauseKind.Asserted, span));
        if (loss is not null && Flow.LastInstruction is DynamicAssert check && check.Span == span)
        {
            Flow.ReplaceLast(check with { LostAt = loss.Span });
        }

        body.Narrowing.Forget(variable);
    }

    private void AssertValue(Operand operand, GftType actual, GftType type, Span span)
    {
        Variable variable = operand.Variable;
        if (!variable.IsUnrestricted || !MayBe(actual, type))
        {
            body.Operands.Take(operand, type, new Need(span, "the `assert`"));
            return;
        }

        Flow.Compute(type, span, result => new Cast(span, result, variable, variable.BaseType, type));
        if (type.IsSubtypeOf(variable.BaseType))
        {
            Flow.Define(variable, type, new Cause(CauseKind.Asserted, span));
        }
    }

    private Operand CastObject(Operand operand, ObjectType from, GftType type, ObjectType to, Need need)
    {
        if (IsWithinGuarantee(operand, from, to.Class, need.Site))
        {
            GftType actual = body.Moves.TypeOf(operand);
            GftType refined = actual is NullableType && type is NullableType ? actual.Refine(to.Class).OrNull() : actual.Refine(to.Class);
            refined = to.States is null ? refined : refined.NarrowedTo(StateSet.Both(refined.ObjectPart?.PossibleStates, to.States));
            body.Moves.Assert(operand.Variable, refined, new Cause(CauseKind.Asserted, need.Site));
            if (!refined.IsSubtypeOf(type))
            {
                body.Mismatches.Report(operand, type, need);
            }
        }

        return operand;
    }

    private Variable CastValue(Operand operand, GftType actual, GftType type, Need need)
    {
        Variable source = body.Values.Narrowed(operand);
        Variable Checked(GftType to) => Flow.Compute(to, need.Site, result => new Cast(need.Site, result, source, source.BaseType, to)).Variable;
        if (actual.NonNull is PrimitiveType { IsNumeric: true } number
            && type.NonNull is PrimitiveType { IsNumeric: true })
        {
            if (actual is NullableType && type is NullableType)
            {
                return body.Values.CopyAs(source, type, need.Site);
            }

            return body.Values.CopyAs(body.Values.CopyAs(actual is NullableType ? Checked(number) : source, type.NonNull, need.Site), type, need.Site);
        }

        if ((body.Values.TryConvert(operand, type, need.Site) ?? (MayBe(actual, type) ? Checked(type) : body.DotNet.ConvertExplicitly(operand, type, need.Site))) is { } result)
        {
            return result;
        }

        body.Report(Code.TypeMismatch, need.Site, $"`{actual}` cannot be cast to `{type}`", type == GftType.String ? "to get its text, write `\"\" + x`" : null);
        return Flow.NewVariable(null, type, need.Site);
    }
}
