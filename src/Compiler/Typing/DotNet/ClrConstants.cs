using Gft.Compiler.Gftil;
using Gft.Compiler.Text;
using Gft.Compiler.Types;

namespace Gft.Compiler.Typing.DotNet;

/// <summary>Makes the values that metadata holds: constants, enum members and defaults.</summary>
internal sealed class ClrConstants(BodyTyper body)
{
    /// <param name="value">Null for the type's zero or null.</param>
    public Operand Make(object? value, GftType type, Span span)
    {
        if (value is int or long or double or bool or char or byte or string && GftType.Of(value) is var own && (own == type.NonNull || type is DynType))
        {
            Operand literal = body.Values.Literal(value, span);
            return own == type ? literal : new Operand(body.Values.CopyAs(literal.Variable, type, span), span);
        }

        GftType made = value is null ? type : type is DynType ? body.Program.References.SystemType(value.GetType().Name) : type.NonNull;
        return new Operand(body.Values.CopyAs(body.Flow.Compute(made, span, variable => new ClrConstant(span, variable, value)).Variable, type, span), span);
    }
}
