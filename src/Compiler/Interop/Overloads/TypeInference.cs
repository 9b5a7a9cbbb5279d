using Gft.Compiler.Types;
using Gft.Runtime.DotNet.Rules;

namespace Gft.Compiler.Interop.Overloads;

/// <summary>Infers a generic method's type arguments as C# does: from the values first, then from each lambda whose parameters are known.</summary>
internal sealed class TypeInference
{
    private readonly ClrMember _method;
    private readonly GftType?[] _fixed;
    private readonly TypeBounds<GftType> _bounds = new(CompilerTypes.Instance);

    private TypeInference(ClrMember method)
    {
        _method = method;
        _fixed = new GftType?[method.Arity];
    }

    /// <summary>The type arguments; null if the arguments do not settle them all.</summary>
    public static IReadOnlyList<GftType>? Infer(Candidate open, IReadOnlyList<ClrArgument> arguments) => new TypeInference(open.Member).Run(open, arguments);

    internal static IEnumerable<int> VariablesIn(GftType type) => type.NonNull switch
    {
        TypeVariable variable => [variable.Index],
        ArrayType array => VariablesIn(array.Element),
        ClrArrayType array => VariablesIn(array.Element),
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
                    Add(invoke.Result, function.Result, BoundKind.Lower);
                    break;
                case ValueArgument value:
                    Add(declared, value.Type, BoundKind.Lower);
                    break;
                case OutputArgument { Type: { } type }:
                    Add(declared, type, BoundKind.Exact);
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

                Add(invoke.Result, result, BoundKind.Lower);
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
            Add(parameter.Type, type ?? GftType.Null, BoundKind.Upper);
        }
    }

    private void Add(GftType declared, GftType actual, BoundKind kind)
    {
        if (actual is not NullType && actual != GftType.Void)
        {
            // An object enters .NET without its permission.
            _bounds.Add(declared, actual.ObjectPart is null ? actual : GftType.Dyn, kind);
        }
    }

    private GftType? Choose(int index)
    {
        if (_fixed[index] is { } settled)
        {
            return settled;
        }

        if (_bounds.Choose(index) is not { } chosen)
        {
            return null;
        }

        bool isExact = _bounds.Of(index, BoundKind.Exact).Count > 0;
        bool mayBeNull = !isExact && _bounds.Of(index, BoundKind.Lower).Exists(type => type is NullableType);
        return TupleNames.Common(mayBeNull ? chosen.OrNull() : chosen, _bounds.Of(index));
    }
}
