using Gft.Compiler.Gftil;
using Gft.Compiler.Types;

namespace Gft.Compiler.Optimization;

/// <summary>
/// Finds the values that one function uses at an opaque type. It goes by uses and not by asserts, because a variable also becomes
/// <c>Dyn</c> when an exception unwinds it, and because one that merely lets go exposes nothing.
/// </summary>
internal sealed class EscapeAnalysis
{
    private readonly HashSet<Variable> _leaked = [];
    private readonly List<GftType> _types = [];

    /// <summary>The types that the leaked values had when they were defined.</summary>
    public static List<GftType> Of(Function function)
    {
        EscapeAnalysis leaks = new();
        foreach (Instruction step in function.Steps())
        {
            leaks.Visit(step, function.Symbol.Signature);
        }

        if (leaks._leaked.Count > 0)
        {
            IEnumerable<(Variable? Variable, GftType Type)> definitions = function.Parameters
                .Select((parameter, i) => ((Variable?)parameter, function.Symbol.Signature.Parameters[i].Incoming))
                .Concat(function.Steps().Select(step => (step.Defined, step.DefinedType())));
            leaks._types.AddRange(definitions.Where(each => each.Variable is { } variable && leaks._leaked.Contains(variable)).Select(each => each.Type));
        }

        return leaks._types;
    }

    private static bool IsOpaque(GftType type) => type.NonNull is DynType or ClrType or ObjectType { Class.IsObject: true };

    private void Visit(Instruction step, Signature signature)
    {
        switch (step)
        {
            case Copy copy:
                Use(copy.Source, copy.From);
                Use(copy.Source, copy.To);
                break;
            case Split split:
                Use(split.Source, split.From);
                Use(split.Source, split.Taken);
                break;
            case Move move:
                Use(move.Source, move.Type);
                break;
            case DynamicAssert or Reclaim when step is Retyping check:
                Use(check.Variable, check.From);
                break;
            case Call call:
                for (int i = 0; i < call.Arguments.Count; i++)
                {
                    Use(call.Arguments[i], call.Method.Signature.Parameters[i].Incoming);
                }

                break;
            case New creation:
                UseAsFields(creation.Class, creation.Arguments);
                break;
            case Update update:
                Use(update.Target, update.From);
                UseAsFields(update.Class, update.Arguments);
                break;
            case DynamicUpdate update:
                Leak(update.Target);
                UseAsFields(update.Class, update.Arguments);
                break;
            case Swap swap:
                Use(swap.Value, swap.Location.Type);
                break;
            case ArrayOf array:
                foreach (Variable element in array.Elements)
                {
                    Use(element, array.Type.Element);
                }

                break;
            case Duplicate duplicate:
                Use(duplicate.Source, duplicate.From);
                break;
            case Return { Value: { } value }:
                Use(value, signature.Result);
                break;
            case Cast or DynamicOperation or ClrInstruction:
                foreach (Variable operand in step.Operands)
                {
                    Leak(operand);
                }

                break;
        }
    }

    private void UseAsFields(ClassSymbol @class, IReadOnlyList<Variable> arguments)
    {
        foreach ((FieldSymbol field, Variable argument) in @class.Fields.Zip(arguments))
        {
            Use(argument, field.Type);
        }
    }

    private void Use(Variable variable, GftType type)
    {
        if (IsOpaque(type))
        {
            Leak(variable);
        }
    }

    private void Leak(Variable variable)
    {
        if (!variable.IsUnrestricted)
        {
            _leaked.Add(variable);
        }
        else if (variable.BaseType is not PrimitiveType)
        {
            _types.Add(variable.BaseType);
        }
    }
}
