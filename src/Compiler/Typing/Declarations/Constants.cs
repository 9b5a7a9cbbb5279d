using Gft.Compiler.Diagnostics;
using Gft.Compiler.Gftil;
using Gft.Compiler.Syntax;
using Gft.Compiler.Text;
using Gft.Compiler.Types;
using Gft.Runtime;

namespace Gft.Compiler.Typing.Declarations;

/// <summary>Works out the values of <c>const</c> declarations, with the operators that the run time uses.</summary>
internal sealed class Constants(ProgramTyper program)
{
    private readonly Dictionary<ConstantGlobal, object?> _values = [];
    private readonly HashSet<ConstantGlobal> _evaluating = [];

    /// <summary>Null after an error.</summary>
    public object? ValueOf(ConstantGlobal constant, Span use)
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
            (not PrimitiveType, _) => Fail(Code.NotConstant, declaration.Type.Span, "a constant is a number, a `bool`, a `char` or a `string`"),
            _ when GftType.Of(value) == type || GftType.Of(value).WidensTo(type) || (type == GftType.Byte && value is int and >= 0 and <= 255) => Cast(value, type),
            _ => Fail(Code.TypeMismatch, declaration.Value.Span, $"`{constant.Name.Text}` needs `{type}`, but this is `{GftType.Of(value)}`"),
        };
    }

    private object? Evaluate(Expression expression, NameScope scope)
    {
        switch (expression)
        {
            case LiteralExpression literal:
                return literal.Value;
            case NameExpression or MemberExpression when Parts(expression) is { } parts && program.Names.FindGlobal(parts, scope.File, isType: false) is ConstantGlobal other:
                return ValueOf(other, expression.Span);
            case CastExpression cast when program.Types.Resolve(cast.Type, scope) is PrimitiveType { IsNumeric: true } type:
                return Evaluate(cast.Operand, scope) is not { } number ? null : GftType.Of(number).IsNumeric ? Cast(number, type) : Mismatch(expression);
            case UnaryExpression unary:
                return Evaluate(unary.Operand, scope) is { } operand ? Apply(expression, site => DynArithmetic.Apply(unary.Operator, Dyn.FromObject(operand), site)) : null;
            case BinaryExpression { Operator: not BinaryOperator.Coalesce } binary:
                (object? left, object? right) = (Evaluate(binary.Left, scope), Evaluate(binary.Right, scope));
                return left is null || right is null ? null : Apply(expression, site => DynArithmetic.Apply(binary.Operator, Dyn.FromObject(left), Dyn.FromObject(right), site));
            default:
                return Fail(Code.NotConstant, expression.Span, "a constant is made of literals, other constants, operators and casts");
        }
    }

    private object? Apply(Expression expression, Func<string, Dyn> operation)
    {
        try
        {
            object? result = Dyn.ToObject(operation(""));
            return result is string { Length: > Limits.ConstantLength } ? Fail(Code.PastLimit, expression.Span, $"a constant can be at most {Limits.ConstantLength} characters long") : result;
        }
        catch (TypestateException failure)
        {
            return failure.Code == "GFT2005" ? Fail(Code.NotConstant, expression.Span, "this constant divides by zero") : Mismatch(expression);
        }
    }

    private static List<Identifier>? Parts(Expression expression) => expression switch
    {
        NameExpression name => [new Identifier(name.Span, name.Name)],
        MemberExpression member when Parts(member.Target) is { } qualifier => [.. qualifier, member.Name],
        _ => null,
    };

    private static object Cast(object value, GftType type)
    {
        if (GftType.Of(value) == type)
        {
            return value;
        }

        long whole = value is double fraction ? (type == GftType.Long ? (long)fraction : (int)fraction) : Dyn.ToLong(Dyn.FromObject(value), "");
        return (type as PrimitiveType)?.Kind switch
        {
            Primitive.Int => (int)whole,
            Primitive.Long => whole,
            Primitive.Char => (char)whole,
            Primitive.Byte => (byte)whole,
            _ => (object)(double)whole,
        };
    }

    private object? Mismatch(Expression expression) => Fail(Code.TypeMismatch, expression.Span, "this operator does not apply to these values");

    private object? Fail(Code code, Span span, string message)
    {
        program.Diagnostics.Report(code, span, message);
        return null;
    }
}
