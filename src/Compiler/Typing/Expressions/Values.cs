using Gft.Compiler.Gftil;
using Gft.Compiler.Text;
using Gft.Compiler.Types;
using Gft.Compiler.Typing.Declarations;
using Gft.Runtime.DotNet.Rules;

namespace Gft.Compiler.Typing;

/// <summary>Makes and converts values that carry no permission.</summary>
internal sealed class Values(BodyTyper body)
{
    private Flow Flow => body.Flow;

    /// <summary>A constant at its own type. The operand remembers it, since a constant converts to more types than a variable.</summary>
    public Operand Literal(object constant, Span span)
    {
        object value = NumberConstants.ValueOf(constant);
        GftType type = ConstantValues.TypeOf(value, body.Program.References);
        Instruction Load(Variable result) =>
            type is PrimitiveType ? new Constant(span, result, value, type) : new ClrConstant(span, result, value);
        return Flow.Compute(type, span, Load) with { Constant = constant };
    }

    public Operand Void(Span span) => Flow.Compute(GftType.Void, span, result => new Constant(span, result, null, GftType.Void));

    public Operand Null(Span span) => Flow.Compute(GftType.Null, span, result => new Constant(span, result, null, GftType.Null));

    /// <summary>Gives a variable whose base type is the unrestricted <paramref name="type"/>, by an implicit conversion or a check of <c>Dyn</c>.</summary>
    public Variable Convert(Operand operand, GftType type, Need need)
    {
        if (TryConvert(operand, type, need.Site) is { } converted)
        {
            return converted;
        }

        body.Mismatches.Report(operand, type, need);
        return Flow.NewVariable(null, type, operand.Span);
    }

    /// <summary>As <see cref="Convert"/>, but gives null, and emits nothing that matters, if there is no conversion.</summary>
    public Variable? TryConvert(Operand operand, GftType type, Span site)
    {
        (Variable source, GftType actual) = (operand.Variable, Flow.TypeOf(operand.Variable));
        if (source.BaseType == type)
        {
            return source;
        }

        return actual switch
        {
            ErrorType => Flow.NewVariable(null, type, operand.Span),
            DynType => Flow.Compute(type, operand.Span, result => new Cast(site, result, source, actual, type)).Variable,
            NullType when type is NullableType =>
                Flow.Compute(type, operand.Span, result => new Copy(site, result, source, actual, type)).Variable,
            NullType when type is ClrType { IsValueType: true } =>
                body.DotNet.ConvertImplicitly(operand, type, site),
            _ when !source.IsUnrestricted => null,
            _ when source.BaseType.IsSubtypeOf(type) => CopyAs(source, type, operand.Span),
            _ when actual.IsSubtypeOf(type) => CopyAs(Narrowed(operand), type, operand.Span),
            NullableType { Inner: var inner } when type is NullableType && inner.WidensTo(type.NonNull) => CopyAs(source, type, operand.Span),
            _ when actual.WidensTo(type.NonNull) || (operand.Constant is int and >= byte.MinValue and <= byte.MaxValue && type.NonNull == GftType.Byte) =>
                CopyAs(CopyAs(Narrowed(operand), type.NonNull, operand.Span), type, operand.Span),
            _ => body.DotNet.ConvertImplicitly(operand, type, site),
        };
    }

    /// <summary>An unrestricted operand as a variable whose base type is what tests have narrowed it to. Any other stays itself.</summary>
    public Variable Narrowed(Operand operand) =>
        operand.Variable.IsUnrestricted ? CopyAs(operand.Variable, Flow.TypeOf(operand.Variable), operand.Span) : operand.Variable;

    /// <summary>A variable for a step that only looks at a <c>Dyn</c> operand.</summary>
    public Variable AsDyn(Operand operand) => operand.Variable.IsUnrestricted ? CopyAs(operand.Variable, GftType.Dyn, operand.Span) : operand.Variable;

    /// <summary>An unrestricted or <c>Dyn</c> value as it is now, safe from later assignments.</summary>
    public Variable Snapshot(Variable source, Span span) =>
        source.Name is null ? source
        : source.IsUnrestricted ? Flow.Compute(source.BaseType, span, result => new Copy(span, result, source, source.BaseType, source.BaseType)).Variable
        : body.Operands.Take(new Operand(source, span), GftType.Dyn, new Need(span, "this"));

    /// <summary>Converts an unrestricted variable in a way that cannot fail.</summary>
    public Variable CopyAs(Variable source, GftType type, Span span) =>
        source.BaseType == type ? source : Flow.Compute(type, span, result => new Copy(span, result, source, source.BaseType, type)).Variable;
}
