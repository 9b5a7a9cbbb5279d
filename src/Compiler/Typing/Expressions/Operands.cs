using Gft.Compiler.Gftil;
using Gft.Compiler.Types;

namespace Gft.Compiler.Typing;

/// <summary>Uses an operand at any type: a value is converted, and a permission is split off.</summary>
internal sealed class Operands(BodyTyper body)
{
    /// <summary>Gives a variable of exactly <paramref name="type"/>; it is a temporary unless the type is unrestricted.</summary>
    public Variable Take(Operand operand, GftType type, Need need) =>
        type.IsUnrestricted ? body.Values.Convert(operand, type, need) : body.Moves.Split(operand, type, need);

    /// <summary>Takes <paramref name="type"/> and releases what is left of a temporary.</summary>
    public Variable TakeLast(Operand operand, GftType type, Need need)
    {
        Variable taken = Take(operand, type, need);
        if (taken != operand.Variable)
        {
            body.Moves.Release(operand);
        }

        return taken;
    }
}
