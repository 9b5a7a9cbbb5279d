using Gft.Compiler.Types;

namespace Gft.Compiler.Interop.Overloads;

/// <summary>Infers a generic method's type arguments as C# does: from the values first, then from each lambda whose parameters are known.</summary>
internal sealed class TypeInference
{
    private readonly ClrMember _method;
    private readonly GftType?[] _fixed;
    private readonly List<(int Index, GftType Type, Bound Kind)> _bounds = [];

    private TypeInference(ClrMember method)
    {
        _method = method;
        _fixed = new GftType?[method.Arity];
    }

    private enum Bound
    {
        Exact,
        Lower,
        Upper,
    }

    /// <summary>The type arguments; null if the arguments do not settle them all.</summary>
    public static IReadOnlyList<GftType>? Infer(Candidate open, IReadOnlyList<ClrArgument> arguments) => new TypeInference(open.Member).Run(open, arguments);

    internal static IEnumerable<int> VariablesIn(GftType type) => type.NonNull switch
    {
        TypeVariable variable => [variable.Index],
        ArrayType array => VariablesIn(array.Element),
        ImportedType imported => imported.Arguments.SelectMany(VariablesIn),
        _ => [],
    };

    private GftType[]? Run(Candidate open, IReadOnlyList<ClrArgument> arguments)
    {
        List<(int Position, LambdaArgument Lambda, ClrMember Invoke)> waiting = [];
        for (int i = 0; i < arguments.Count; i++)
        {
            GftType declared = open.TypeAt(i);
            ClrMember? invoke = Conversions.SignatureOf(declared);
            switch (arguments[i])
            {
                case LambdaArgument lambda when invoke?.Parameters.Count == lambda.Written.Count:
                    AddParameters(invoke, lambda.Written);
                    waiting.Add((i, lambda, invoke));
                    break;
                case LambdaArgument when invoke is not null:
                    return null;
                case ValueArgument { Function: { } function } when invoke is not null:
                    AddParameters(invoke, function.Explicit.Select(parameter => parameter.Incoming));
                    Add(invoke.Result, function.Result, Bound.Lower);
                    break;
                case ValueArgument value:
                    Add(declared, value.Type, Bound.Lower);
                    break;
                case OutputArgument { Type: { } type }:
                    Add(declared, type, Bound.Exact);
                    break;
            }
        }

        while (waiting.FindIndex(each => Inputs(each.Invoke).All(index => Choose(index) is not null)) is >= 0 and var ready)
        {
            (int position, LambdaArgument lambda, ClrMember invoke) = waiting[ready];
            waiting.RemoveAt(ready);
            foreach (int index in Inputs(invoke))
            {
                _fixed[index] = Choose(index);
            }

            ClrMember partial = _method.Construct([.. _fixed.Select((type, index) => type ?? new TypeVariable(index, "T"))]);
            if (VariablesIn(invoke.Result).Any(index => _fixed[index] is null) && Conversions.SignatureOf((open with { Member = partial }).TypeAt(position)) is { } known)
            {
                GftType result = lambda.ResultFor(known);
                foreach (int index in result is ErrorType ? VariablesIn(invoke.Result) : [])
                {
                    _fixed[index] ??= result;
                }

                Add(invoke.Result, result, Bound.Lower);
            }
        }

        GftType[] chosen = [.. Enumerable.Range(0, _fixed.Length).Select(Choose).OfType<GftType>()];
        return chosen.Length == _fixed.Length ? chosen : null;
    }

    private static IEnumerable<int> Inputs(ClrMember invoke) => invoke.Parameters.SelectMany(parameter => VariablesIn(parameter.Type));

    private void AddParameters(ClrMember invoke, IEnumerable<GftType?> written)
    {
        foreach ((ClrParameter parameter, GftType? type) in invoke.Parameters.Zip(written))
        {
            Add(parameter.Type, type ?? GftType.Null, Bound.Upper);
        }
    }

    private void Add(GftType declared, GftType actual, Bound kind)
    {
        switch (declared)
        {
            case TypeVariable variable when actual is not NullType && actual != GftType.Void:
                // An object enters .NET without its permission.
                _bounds.Add((variable.Index, actual.ObjectPart is null ? actual : GftType.Dyn, kind));
                break;
            case NullableType nullable:
                Add(nullable.Inner, actual.NonNull, kind);
                break;
            case ArrayType array when ClrSubtyping.ElementOf(actual.NonNull) is { } element:
                Add(array.Element, element, Bound.Exact);
                break;
            case ImportedType generic when VariablesIn(generic).Any()
                && Supertypes.Of(actual.NonNull, generic.Definition.References).FirstOrDefault(type => type.Definition == generic.Definition) is { } match:
                for (int i = 0; i < generic.Arguments.Count; i++)
                {
                    Mono.Cecil.GenericParameter parameter = generic.Definition.Metadata.GenericParameters[i];
                    bool varies = kind == Bound.Lower && !parameter.IsNonVariant && !ClrSubtyping.IsValueType(match.Arguments[i]);
                    Add(generic.Arguments[i], match.Arguments[i], !varies ? Bound.Exact : parameter.IsCovariant ? Bound.Lower : Bound.Upper);
                }

                break;
        }
    }

    private GftType? Choose(int index)
    {
        if (_fixed[index] is { } settled)
        {
            return settled;
        }

        GftType[] Of(Bound kind) => [.. _bounds.Where(bound => bound.Index == index && bound.Kind == kind).Select(bound => bound.Type)];
        GftType[] lower = Of(Bound.Lower);
        GftType? widest = lower.FirstOrDefault(candidate => lower.All(other => Conversions.IsStandard(new ValueArgument(other), candidate)));
        return Of(Bound.Exact).FirstOrDefault()
            ?? (widest is not null && lower.Any(type => type is NullableType) ? widest.OrNull() : widest)
            ?? Of(Bound.Upper).FirstOrDefault();
    }
}
