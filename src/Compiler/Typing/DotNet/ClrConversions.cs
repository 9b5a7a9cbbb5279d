using Gft.Compiler.Diagnostics;
using Gft.Compiler.Gftil;
using Gft.Compiler.Interop;
using Gft.Compiler.Interop.Overloads;
using Gft.Compiler.Text;
using Gft.Compiler.Types;
using Gft.Compiler.Typing.Declarations;
using Gft.Runtime.DotNet.Rules;

namespace Gft.Compiler.Typing.DotNet;

/// <summary>The conversions that .NET adds to GFT's own: among its numbers and enums, to delegates, and user-defined ones.</summary>
internal sealed class ClrConversions(BodyTyper body)
{
    private static CompilerTypes Types => CompilerTypes.Instance;

    private Flow Flow => body.Flow;

    /// <summary>The type of one of two arms, as of <c>?:</c>, that the other converts to implicitly; null if neither does.</summary>
    public static GftType? Common(ValueArgument first, ValueArgument second)
    {
        (GftType a, GftType b) = (first.Type.NonNull, second.Type.NonNull);
        if ((a is not ClrType && b is not ClrType) || !a.IsUnrestricted || !b.IsUnrestricted)
        {
            return null;
        }

        bool mayBeNull = first.Type is NullableType || second.Type is NullableType;
        foreach (ConstantUse use in new[] { ConstantUse.Whole, ConstantUse.All })
        {
            bool Goes(ValueArgument arm, GftType to) =>
                Conversions.Exists(
                    new ValueArgument(arm.Type.NonNull, NumberConstants.Under(use, arm.Constant)), to);
            GftType? common = (Goes(first, b), Goes(second, a)) switch
            {
                (true, true) when first.Constant is UnsignedLiteral => b,
                (true, true) => second.Constant is UnsignedLiteral || Types.IsBetterTarget(b, a) ? a : b,
                (true, false) => b,
                (false, true) => a,
                _ => null,
            };
            if (common is not null)
            {
                return mayBeNull ? common.OrNull() : common;
            }
        }

        return null;
    }

    /// <summary>The expected type, if each arm converts to it though their own common type does not, as in <c>byte b = c ? 1 : 2</c>.</summary>
    public static GftType? Wanted(ValueArgument first, ValueArgument second, GftType? own, GftType? expected)
    {
        if (expected is null
            || own == expected
            || expected.NonNull is not (ClrType or PrimitiveType { IsNumeric: true }))
        {
            return null;
        }

        bool Goes(ValueArgument arm) =>
            (arm.Type.IsUnrestricted || arm.Type is NullType) && Types.Converts(arm.Source, expected);
        return Goes(first) && Goes(second) && (own is null || !Goes(new ValueArgument(own))) ? expected : null;
    }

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

        if (body.DotNet.Lambdas.ToDelegate(operand, type.NonNull) is { } function)
        {
            return body.Values.CopyAs(function, type, site);
        }

        Func<Operand, Operand>? convert = Converter(
            new ValueArgument(actual, operand.Constant), type, site, isCast);
        return (convert ?? FromNullable(actual, type, site, isCast))?.Invoke(operand).Variable;
    }

    /// <summary>The unchecked cast of one number or enum to another.</summary>
    public Operand Number(Operand operand, GftType type)
    {
        GftType actual = body.Moves.TypeOf(operand);
        Operand result;
        if (actual == type)
        {
            result = operand with { Variable = body.Values.Narrowed(operand) };
        }
        else if (NumericTypes.IsMachineNumber(actual) && NumericTypes.IsMachineNumber(type))
        {
            result = Reinterpret(operand, type);
        }
        else
        {
            result = ThroughDecimal(operand, actual, type);
        }

        return result with { Constant = ConstantValues.Whole(operand.Constant, type) };
    }

    private Operand Reinterpret(Operand operand, GftType type)
    {
        Variable source = body.Values.Narrowed(operand);
        return Flow.Compute(type, operand.Span, result => new ClrConvert(operand.Span, result, source));
    }

    // `decimal` has a method for each primitive, and an enum or a native integer goes through the one that stores it.
    private Operand ThroughDecimal(Operand operand, GftType actual, GftType type)
    {
        ReferenceSet references = body.Program.References;
        GftType Stored(GftType each) =>
            references.FindType("System", NumericTypes.StorageOf(each).ToString(), []) ?? each;
        (GftType from, GftType to) = (Stored(actual), Stored(type));
        ImportedType owner = references.SystemType(nameof(Decimal));
        ClrMember method = owner.Operators("op_Implicit").Concat(owner.Operators("op_Explicit"))
            .First(each => each.Parameters[0].Type == from && each.Result == to);
        return Number(
            body.DotNet.Steps.Operator(method, [Number(operand, from).Variable], to, operand.Span), type);
    }

    private Func<Operand, Operand>? FromNullable(GftType actual, GftType type, Span site, bool isCast)
    {
        if (actual is not NullableType { Inner: var inner }
            || Converter(new ValueArgument(inner), type, site, isCast) is not { } convert)
        {
            return null;
        }

        if (type is NullableType && ClrSubtyping.IsValueType(actual))
        {
            return operand =>
                new LiftedOperators(body).IfPresent(
                    operand, site, convert, () => body.DotNet.Constants.Make(null, type, site));
        }

        Operand Checked(Operand operand) =>
            Flow.Compute(inner, site, result => new Cast(site, result, operand.Variable, operand.Variable.BaseType, inner));
        return isCast ? operand => convert(Checked(operand)) : null;
    }

    private Func<Operand, Operand>? Converter(ValueArgument value, GftType type, Span site, bool isCast)
    {
        if (Types.IsNumberOrEnum(value.Type) && Types.IsNumberOrEnum(type.NonNull))
        {
            return isCast || Conversions.IsStandard(value, type) ? operand => Standard(operand, type, site) : null;
        }

        if (Conversions.UserDefined(value, type, isCast) is not { Parameters: [var parameter] } conversion
            || (value.Type is NullableType or NullType && parameter.Type is not NullableType))
        {
            return null;
        }

        return operand =>
        {
            // Annotations allow a null result for the sake of a null operand, so the target decides.
            GftType reference = type is NullableType ? conversion.Result.OrNull() : conversion.Result.NonNull;
            GftType result = ClrSubtyping.IsValueType(conversion.Result) ? conversion.Result : reference;
            Variable argument = Standard(operand, parameter.Type, site).Variable;
            return Standard(body.DotNet.Steps.Operator(conversion, [argument], result, site), type, site);
        };
    }

    // What may come on either side of a user-defined conversion, and is known to exist.
    private Operand Standard(Operand operand, GftType type, Span site)
    {
        GftType actual = body.Moves.TypeOf(operand);
        if (Types.IsNumberOrEnum(actual) && Types.IsNumberOrEnum(type.NonNull))
        {
            Operand number = NarrowReal(operand, type.NonNull) ?? Number(operand, type.NonNull);
            return new Operand(body.Values.CopyAs(number.Variable, type, site), operand.Span);
        }

        Variable source = body.Values.Narrowed(operand);
        Variable converted = body.Values.TryConvert(operand, type, site)
            ?? Flow.Compute(type, site, result => new Cast(site, result, source, source.BaseType, type)).Variable;
        return new Operand(converted, operand.Span);
    }

    private Operand? NarrowReal(Operand operand, GftType type)
    {
        object? narrowed = NumberConstants.NarrowReal(operand.Constant, NumericTypes.KindOf(type));
        if (NumberConstants.Overflows(operand.Constant, narrowed))
        {
            Diagnostic error = new(Code.TypeMismatch, operand.Span, "this number is too big for `float`");
            body.ReportStrict(error.WithHelp("the largest is about 3.4e38"));
        }

        return narrowed is null ? null : body.Values.Literal(narrowed, operand.Span);
    }
}
