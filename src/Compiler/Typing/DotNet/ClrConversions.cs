using Gft.Compiler.Gftil;
using Gft.Compiler.Interop;
using Gft.Compiler.Interop.Overloads;
using Gft.Compiler.Text;
using Gft.Compiler.Types;

namespace Gft.Compiler.Typing.DotNet;

/// <summary>The conversions that .NET adds to GFT's own: among its numbers and enums, to delegates, and user-defined ones.</summary>
internal sealed class ClrConversions(BodyTyper body)
{
    private Flow Flow => body.Flow;

    /// <summary>The one of two types, as of the arms of <c>?:</c>, that the other converts to implicitly; null if neither does.</summary>
    public static GftType? Common(GftType a, GftType b) =>
        (a is ClrType || b is ClrType) && a is not NullableType && b is not NullableType && a.IsUnrestricted && b.IsUnrestricted
            ? Conversions.Exists(new ValueArgument(a), b) ? b : Conversions.Exists(new ValueArgument(b), a) ? a : null
            : null;

    /// <summary>Null, with nothing emitted, if there is no conversion.</summary>
    public Variable? Convert(Operand operand, GftType type, Span site, bool isCast)
    {
        GftType actual = body.Moves.TypeOf(operand);
        if (actual.NonNull is not ClrType && type.NonNull is not ClrType)
        {
            return null;
        }

        if (ClrSubtyping.AreSame(actual, type) && (actual is not NullableType || type is NullableType))
        {
            return Reinterpret(operand, type).Variable;
        }

        if (actual is NullableType && isCast && Converter(new ValueArgument(actual.NonNull), type.NonNull, site, isCast) is { } checkedFirst)
        {
            Operand present = Flow.Compute(actual.NonNull, site, result => new Cast(site, result, operand.Variable, operand.Variable.BaseType, actual.NonNull));
            return body.Values.CopyAs(checkedFirst(present).Variable, type, site);
        }

        Variable? converted = body.DotNet.Lambdas.ToDelegate(operand, type.NonNull)
            ?? Converter(new ValueArgument(actual, operand.Constant), actual is NullableType ? type : type.NonNull, site, isCast)?.Invoke(operand).Variable;
        return converted is null ? null : body.Values.CopyAs(converted, type, site);
    }

    /// <summary>The unchecked cast of one machine number or enum to another.</summary>
    public Operand Number(Operand operand, GftType type) => body.Moves.TypeOf(operand) == type ? operand : Reinterpret(operand, type);

    private Operand Reinterpret(Operand operand, GftType type)
    {
        Variable source = body.Values.Narrowed(operand);
        return Flow.Compute(type, operand.Span, result => new ClrConvert(operand.Span, result, source));
    }

    private Func<Operand, Operand>? Converter(ValueArgument value, GftType to, Span site, bool isCast)
    {
        if (NumericTypes.IsMachineNumber(value.Type) && NumericTypes.IsMachineNumber(to))
        {
            return isCast || Conversions.IsStandard(value, to) ? operand => new Operand(body.Values.Narrowed(Number(operand, to)), operand.Span) : null;
        }

        if (NumericTypes.CodeOf(to) == TypeCode.Decimal && value.Constant is double real && NumericTypes.AsDecimal(real) is { } exact)
        {
            return _ => body.DotNet.Constants.Make(exact, to, site);
        }

        return Conversions.UserDefined(value, to.NonNull, isCast) is { Parameters: [var parameter] } conversion && (value.Type is not NullableType || parameter.Type is NullableType)
            ? operand => body.DotNet.Steps.Operator(
                conversion, [body.Operands.TakeLast(operand, parameter.Type, new Need(site, "the conversion"))], ClrSubtyping.IsValueType(to) ? to.NonNull : to, site)
            : null;
    }
}
