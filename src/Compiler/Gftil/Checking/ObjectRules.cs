using Gft.Compiler.Types;

namespace Gft.Compiler.Gftil.Checking;

/// <summary>The typing rules of the steps that make, change and call objects and arrays.</summary>
internal static class ObjectRules
{
    /// <summary>False if the step is of another kind.</summary>
    public static bool TryCheck(Instruction step, Premises premises)
    {
        switch (step)
        {
            // (TInew)
            case New @new:
                CheckState(@new.Class, @new.Arguments, premises);
                premises.Gives(@new.Result, Transfer.TypeOfNew(@new.Class));
                break;

            // (TIupdate)
            case Update update:
                premises.Has(update.Target, update.From);
                premises.Require(update.From.Permission.CanWrite, "a state change needs write access");
                premises.Require(update.Class.IsSubclassOf(update.From.Guarantee), "the new state leaves the guarantee");
                CheckState(update.Class, update.Arguments, premises);
                premises.Require(premises.Context.Loans.Count(update.Ends) == update.Dropped.Count, "a dropped field is not on loan");
                CheckNotStored(update.Target, update.Class, update.Arguments, premises);
                break;

            // (TIupdate_d)
            case DynamicUpdate update:
                premises.Shows(update.Target, GftType.Dyn);
                premises.Require(update.Class.Kind == ClassKind.State, "only a state can be changed to");
                CheckState(update.Class, update.Arguments, premises);
                break;

            // (TIfield_d), (TIswap_d), (TIinvoke_d)
            case DynamicOperation operation:
                foreach (Variable operand in operation.Operands)
                {
                    premises.Shows(operand, GftType.Dyn);
                }

                premises.Gives(operation.Result, GftType.Dyn);
                break;
            case Call call:
                CheckCall(call, premises);
                break;
            case Duplicate duplicate:
                premises.Shows(duplicate.Source, duplicate.From);
                premises.Require(duplicate.From is ObjectType or FixedType or DynType, "only an object can be cloned");
                premises.Gives(duplicate.Result, duplicate.Type);
                break;
            case NewArray array:
                premises.Has(array.Length, GftType.Int);
                premises.Require(array.Type.Element is not (ObjectType or FixedType or ArrayType), "the elements have no value to start from");
                premises.Gives(array.Result, array.Type);
                break;
            case ArrayOf array:
                premises.Stores(array.Elements, [.. array.Elements.Select(_ => array.Type.Element)]);
                premises.Require(!array.Type.Element.IsDemotable(), "the element type changes under demotion");
                premises.Gives(array.Result, array.Type);
                break;
            case ArrayLength length:
                premises.Require(length.Array.BaseType is ArrayType, "only an array has a length");
                premises.Gives(length.Result, GftType.Int);
                break;
            default:
                return TryCheckAccess(step, premises);
        }

        return true;
    }

    private static bool TryCheckAccess(Instruction step, Premises premises)
    {
        switch (step)
        {
            // (TIfield)
            case Read read:
                CheckLocation(read.Location, writes: false, premises);
                premises.Gives(read.Result, read.Location.Type.MaximalResidual());
                return true;

            // (TIswap)
            case Swap swap:
                CheckLocation(swap.Location, writes: true, premises);
                premises.Stores([swap.Value], [swap.Location.Type]);
                premises.Require(swap.Old is not null || swap.Location.Type.ObjectPart is null, "the old value's permission is dropped");
                if (swap.Old is not null)
                {
                    premises.Gives(swap.Old, swap.DefinedType);
                }

                return true;
            case Lend lend:
                CheckLocation(lend.Location, writes: true, premises);
                premises.Require(lend.Location.IsLendable, "only a full location can be lent");
                premises.Gives(lend.Result, lend.Location.Type);
                return true;
            case Restore restore:
                CheckLocation(restore.Location, writes: true, premises);
                premises.Has(restore.Value, restore.Location.Type);
                premises.Require(
                    premises.Context.Loans.Any(loan => loan.Result == restore.Borrower && loan.Location == restore.Location),
                    "no such loan is open");
                return true;
            default:
                return false;
        }
    }

    private static void CheckLocation(Location location, bool writes, Premises premises)
    {
        if (location is ElementLocation element)
        {
            premises.Has(element.Array, new ArrayType(element.Type));
            premises.Has(element.Index, GftType.Int);
        }
        else if (location is FieldLocation field)
        {
            GftType owner = premises.Context[field.Owner];
            premises.Require(owner.NamedClass?.IsSubclassOf(field.Field.Owner) == true, "the owner has no such field");
            premises.Require(!writes || owner is not ObjectType { Permission.CanWrite: false }, "writing a field needs write access");
        }
    }

    private static void CheckState(ClassSymbol @class, IReadOnlyList<Variable> arguments, Premises premises)
    {
        premises.Require(!@class.IsAbstract && @class.Kind != ClassKind.Interface, "the class is abstract");
        premises.Stores(arguments, [.. @class.Fields.Select(field => field.Type)]);
    }

    private static void CheckNotStored(Variable target, ClassSymbol @class, IReadOnlyList<Variable> arguments, Premises premises) =>
        premises.AreDistinct(arguments.Zip(@class.Fields).Where(pair => pair.First == target && pair.Second.Type is not DynType).Select(pair => pair.First).Append(target));

    // (TIinvoke)
    private static void CheckCall(Call call, Premises premises)
    {
        Signature signature = call.Method.Signature;
        premises.Require(call.Arguments.Count == signature.Parameters.Count, "the number of arguments is wrong");
        foreach ((int i, (Variable argument, Parameter parameter)) in call.Arguments.Zip(signature.Parameters).Index())
        {
            if (i == 0 && signature.HasReceiver && parameter.Incoming is FixedType)
            {
                premises.IsSubtype(premises.Context[argument], parameter.Incoming);
            }
            else
            {
                premises.Has(argument, parameter.TypeBefore(premises.Context[argument]));
            }
        }

        premises.AreDistinct(call.Arguments.Where(argument => !argument.IsUnrestricted));
        premises.Require(call.DispatchClass is not null || !call.Method.IsAbstract, "an abstract method is called directly");
        premises.Require(call.DispatchClass is null || signature.HasReceiver, "a function is dispatched");
        premises.Gives(call.Result, signature.Result);
    }
}
