using Gft.Compiler.Gftil;
using Gft.Compiler.Interop;
using Gft.Compiler.Text;
using Gft.Compiler.Types;

namespace Gft.Compiler.Typing.DotNet;

/// <summary>Makes the values that metadata holds: constants, enum members and defaults.</summary>
internal sealed class ClrConstants(BodyTyper body)
{
    /// <summary>A value as metadata holds it, which for an enum or a native integer is a plain number.</summary>
    /// <param name="value">Null for the type's zero or null.</param>
    public Operand Make(object? value, GftType type, Span span)
    {
        if (value is null)
        {
            return Load(null, type, span);
        }

        bool isStoredAsNumber = NumericTypes.IsEnum(type.NonNull) || NumericTypes.IsNative(type.NonNull);
        Operand made = isStoredAsNumber ? Load(value, type.NonNull, span) : body.Values.Literal(value, span);
        return made.Variable.BaseType == type
            ? made
            : new Operand(body.Operands.TakeLast(made, type, new Need(span, "the default")), span);
    }

    private Operand Load(object? value, GftType type, Span span) =>
        body.Flow.Compute(type, span, variable => new ClrConstant(span, variable, value));
}
