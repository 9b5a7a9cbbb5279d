using Gft.Compiler.Interop;
using Gft.Compiler.Types;

namespace Gft.Compiler.Gftil.Checking;

/// <summary>The typing rules of the steps that involve no permission.</summary>
internal static class ValueRules
{
    public static void Check(Instruction step, Premises premises)
    {
        switch (step)
        {
            // (TIvoid)
            case Constant constant:
                premises.Require(
                    constant.Value is null ? constant.Type is NullType || constant.Type == GftType.Void : constant.Type == GftType.Of(constant.Value),
                    "the constant is of another type");
                premises.Gives(constant.Result, constant.Type);
                break;
            case Copy copy:
                premises.Shows(copy.Source, copy.From);
                premises.Require(copy.To.ObjectPart is null || copy.From is NullType, "a copy carries no permission");
                premises.Require(CanCopy(copy.From, copy.To), "there is no such conversion");
                premises.Gives(copy.Result, copy.To);
                break;
            case Cast cast:
                premises.Shows(cast.Source, cast.From);
                premises.Require(cast.To.IsUnrestricted, "a cast gives an unrestricted value");
                premises.Gives(cast.Result, cast.To);
                break;
            case Unary unary:
                premises.Shows(unary.Operand, unary.Type);
                premises.Require(Applies(unary.Operator, unary.Type), "the operator does not apply to the type");
                premises.Gives(unary.Result, unary.Type);
                break;
            case Binary binary:
                premises.Shows(binary.Left, binary.Type);
                premises.Shows(binary.Right, binary.Operator.IsShift() && binary.Type is not DynType ? GftType.Int : binary.Type);
                premises.Require(Applies(binary.Operator, binary.Type), "the operator does not apply to the type");
                premises.Gives(binary.Result, binary.Operator.IsComparison() ? GftType.Bool : binary.Type);
                break;
            case Concat concat:
                premises.Gives(concat.Result, GftType.String);
                break;
            case Print or HolderNote:
                break;
            case ClrInstruction foreign:
                premises.Stores(step.Operands, foreign.OperandTypes);
                premises.Require(foreign.OperandTypes.All(type => type.ObjectPart is null), "a permission leaves the program");
                foreach (Address address in (foreign as ClrCall)?.Addresses.Values ?? [])
                {
                    CheckAddress(address, premises);
                }

                break;
            default:
                premises.Fail("there is no rule for this step");
                break;
        }
    }

    private static void CheckAddress(Address address, Premises premises)
    {
        premises.Require(ClrSubtyping.IsValueType(address.Root.Type), "only a value is changed in place");
        if (address.Root is LocationAddress { Location: ElementLocation element })
        {
            premises.Has(element.Array, new ArrayType(element.Type));
            premises.Has(element.Index, GftType.Int);
        }
        else if (address.Root is LocationAddress { Location: FieldLocation field } stored)
        {
            GftType owner = premises.Context[field.Owner];
            ClassSymbol? @class = (owner as ObjectType)?.Class ?? (owner as FixedType)?.Class;
            Access access = owner.ObjectPart?.Access ?? Access.Full;
            premises.Require(@class?.IsSubclassOf(field.Field.Owner) == true, "the owner has no such field");
            premises.Require(field.Type.IsMutableStruct(), "the field holds no mutable struct");
            premises.Require(access != Access.Pure, "changing a struct in a field needs write access");
            premises.Require(stored.IsOwnerShared == (access == Access.Shared), "the owner's access is misstated");
        }
    }

    // Whether a test has proved a conversion downwards is left to the interpreter's audit.
    private static bool CanCopy(GftType from, GftType to) =>
        from.IsSubtypeOf(to) || to.IsSubtypeOf(from.OrNull())
        || (from.NonNull, to.NonNull) is (PrimitiveType { IsNumeric: true }, PrimitiveType { IsNumeric: true })
            or (FixedType, FixedType) or (ClrType, _) or (_, ClrType);

    private static bool Applies(UnaryOperator op, GftType type) => type is DynType || op switch
    {
        UnaryOperator.Not => type == GftType.Bool,
        UnaryOperator.Complement => IsWhole(type),
        _ => IsWhole(type) || type == GftType.Double,
    };

    private static bool Applies(BinaryOperator op, GftType type) => op switch
    {
        BinaryOperator.AndAlso or BinaryOperator.OrElse or BinaryOperator.Coalesce => false,
        _ when type is DynType => true,
        _ when op.IsEquality() => type.IsUnrestricted,
        _ when op.IsShift() => IsWhole(type),
        _ when op.IsBitwise() => IsWhole(type) || type == GftType.Bool,
        _ => IsWhole(type) || type == GftType.Double,
    };

    private static bool IsWhole(GftType type) => type == GftType.Int || type == GftType.Long;
}
