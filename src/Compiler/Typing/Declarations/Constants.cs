using Gft.Compiler.Diagnostics;
using Gft.Compiler.Interop;
using Gft.Compiler.Interop.Overloads;
using Gft.Compiler.Syntax;
using Gft.Compiler.Text;
using Gft.Compiler.Types;
using Gft.Runtime;
using Gft.Runtime.DotNet.Rules;

namespace Gft.Compiler.Typing.Declarations;

/// <summary>Works out the values of <c>const</c> declarations, with the operators that the run time uses.</summary>
internal sealed class Constants(ProgramTyper program)
{
    private readonly Dictionary<ConstantGlobal, object?> _values = [];
    private readonly HashSet<ConstantGlobal> _evaluating = [];

    /// <summary>Null after an error.</summary>
    public object? ValueOf(ConstantGlobal constant, Span use) =>
        Find(constant, use) is { } value ? NumberConstants.ValueOf(value) : null;

    /// <summary>As <see cref="ValueOf"/>, but a <c>double</c> keeps the digits that it was written with.</summary>
    public object? Find(ConstantGlobal constant, Span use)
    {
        if (_values.TryGetValue(constant, out object? known))
        {
            return known;
        }

        if (!_evaluating.Add(constant))
        {
            return Fail(Code.NotConstant, use, $"the value of `{constant.Name.Text}` depends on itself");
        }

        NameScope scope = new(constant.File);
        ConstDeclaration declaration = constant.Declaration;
        GftType type = program.Types.Resolve(declaration.Type, scope);
        object? value = _evaluating.Count > Limits.Nesting
            ? Fail(Code.PastLimit, use, $"a constant can depend on a chain of at most {Limits.Nesting} that are declared after it")
            : Evaluate(declaration.Value, scope);
        _evaluating.Remove(constant);
        return _values[constant] = (type, value) switch
        {
            (ErrorType, _) or (_, null) => null,
            _ when type is not PrimitiveType && !IsNumber(type) =>
                Fail(Code.NotConstant, declaration.Type.Span, "a constant is a number, a `bool`, a `char` or a `string`"),
            _ => Convert(value, type, constant),
        };
    }

    // Metadata has no constants of a native integer's type.
    private static bool IsNumber(GftType type) => NumericTypes.CodeOf(type) != TypeCode.Empty;

    private object? Convert(object value, GftType type, ConstantGlobal constant)
    {
        GftType actual = ConstantValues.TypeOf(value, program.References);
        if (actual == type)
        {
            return value is UnsignedLiteral ? NumberConstants.ValueOf(value) : value;
        }

        object? narrowed = NumberConstants.NarrowReal(value, NumericTypes.KindOf(type));
        if (CompilerTypes.Instance.IsStandard(new Source<GftType>(actual, value), type)
            && !NumberConstants.Overflows(value, narrowed))
        {
            return narrowed ?? ConstantValues.Cast(value, type);
        }

        return Fail(Code.TypeMismatch, constant.Declaration.Value.Span, $"`{constant.Name.Text}` needs `{type}`, but this is `{actual}`");
    }

    private object? Evaluate(Expression expression, NameScope scope)
    {
        switch (expression)
        {
            case LiteralExpression literal:
                return ConstantValues.Of(literal);
            case NameExpression or MemberExpression when Parts(expression) is { } parts && program.Names.FindGlobal(parts, scope.File, isType: false) is ConstantGlobal other:
                return Find(other, expression.Span);
            case MemberExpression member when ImportedConstant(member, scope) is { } imported:
                return imported;
            case CastExpression cast when program.Types.Resolve(cast.Type, scope) is var type && IsNumber(type):
                return Evaluate(cast.Operand, scope) is { } number ? Cast(cast, number, type) : null;
            case UnaryExpression unary:
                return Evaluate(unary.Operand, scope) is { } operand
                    ? Apply(expression, () => ConstantValues.Apply(unary.Operator, operand))
                    : null;
            case BinaryExpression { Operator: not BinaryOperator.Coalesce } binary:
                (object? left, object? right) = (Evaluate(binary.Left, scope), Evaluate(binary.Right, scope));
                return left is null || right is null
                    ? null
                    : Apply(expression, () => ConstantValues.Apply(left, binary.Operator, right));
            default:
                return Fail(Code.NotConstant, expression.Span, "a constant is made of literals, other constants, operators and casts");
        }
    }

    private object? Cast(CastExpression cast, object value, GftType type) =>
        IsNumber(ConstantValues.TypeOf(value, program.References))
            ? Apply(cast, () => ConstantValues.Cast(value, type))
            : Mismatch(cast);

    // Such as `long.MinValue` or `Math.PI`.
    private object? ImportedConstant(MemberExpression member, NameScope scope)
    {
        if (Parts(member.Target) is not { } parts)
        {
            return null;
        }

        GftType? owner = (parts.Count == 1 ? TypeResolver.OfKeyword(parts[0].Text) : null)
            ?? program.Names.FindType(new NamedTypeSyntax(member.Target.Span, parts, []), scope);
        ClrMember? field = owner is null
            ? null
            : program.References.ViewOf(owner)?.Property(member.Name.Text)?.Getter;
        bool isUsable = field?.Result.NonNull is { } type && (type is PrimitiveType || IsNumber(type));
        return isUsable ? field?.Constant : null;
    }

    private object? Apply(Expression expression, Func<object> operation)
    {
        try
        {
            object result = operation();
            return result is string { Length: > Limits.ConstantLength } ? Fail(Code.PastLimit, expression.Span, $"a constant can be at most {Limits.ConstantLength} characters long") : result;
        }
        catch (TypestateException failure)
        {
            return failure.Code == "GFT2005" ? Fail(Code.NotConstant, expression.Span, "this constant divides by zero") : Mismatch(expression);
        }
        catch (ArithmeticException failure)
        {
            string what = failure is DivideByZeroException ? "divides by zero" : "is too big for its type";
            return Fail(Code.NotConstant, expression.Span, $"this constant {what}");
        }
    }

    /// <summary>The names of a dotted name; null for any other expression.</summary>
    public static List<Identifier>? Parts(Expression expression) => expression switch
    {
        NameExpression name => [new Identifier(name.Span, name.Name)],
        MemberExpression member when Parts(member.Target) is { } qualifier => [.. qualifier, member.Name],
        _ => null,
    };

    private object? Mismatch(Expression expression) => Fail(Code.TypeMismatch, expression.Span, "this operator does not apply to these values");

    private object? Fail(Code code, Span span, string message)
    {
        program.Diagnostics.Report(code, span, message);
        return null;
    }
}
