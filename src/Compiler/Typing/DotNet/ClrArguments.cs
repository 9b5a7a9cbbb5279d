using Gft.Compiler.Gftil;
using Gft.Compiler.Interop;
using Gft.Compiler.Interop.Overloads;
using Gft.Compiler.Syntax;
using Gft.Compiler.Text;
using Gft.Compiler.Types;

namespace Gft.Compiler.Typing.DotNet;

/// <summary>The arguments of one use of a .NET member. Values are evaluated at once; lambdas wait until the overload is known.</summary>
internal sealed class ClrArguments
{
    private readonly BodyTyper _body;
    private readonly List<Argument> _all = [];
    private bool _isPassed;

    /// <param name="members">The overloads. Where they agree on a parameter's type, it guides the argument.</param>
    public ClrArguments(BodyTyper body, IReadOnlyList<Expression> syntax, IReadOnlyList<ClrMember> members)
    {
        _body = body;
        foreach (Expression argument in syntax)
        {
            _all.Add(argument switch
            {
                LambdaExpression lambda => new Argument(lambda.Span, body.DotNet.Lambdas.Describe(lambda)) { Lambda = lambda },
                OutArgument output => Of(new OutTarget(body, output)),
                _ =>
                    Of(Evaluate(argument, IsGuided(argument) ? AgreedType(members, _all.Count, syntax.Count) : null)),
            });
        }
    }

    private ClrArguments(ClrArguments rest, Operand receiver)
    {
        _body = rest._body;
        _all = [new Argument(receiver.Span, new ValueArgument(receiver.Variable.BaseType) { IsReceiver = true }) { Value = receiver }, .. rest._all];
    }

    /// <summary>A variable counts with the type that it has once all the arguments are evaluated.</summary>
    public IReadOnlyList<ClrArgument> Described =>
        field ??= [.. _all.Select(each => each is { Value: { } value, Description: ValueArgument known } ? known with { Type = _body.Moves.TypeOf(value) } : each.Description)];

    public bool HaveError => Described.Any(argument =>
        argument is ValueArgument { Type: ErrorType } or OutputArgument { Type: ErrorType } || (argument is LambdaArgument lambda && lambda.Written.Any(type => type is ErrorType)));

    public Span SpanOf(int index) => _all[index].Span;

    /// <summary>The arguments of an extension method.</summary>
    public ClrArguments After(Operand receiver) => new(this, receiver);

    public Operand Call(Candidate chosen, Receiver? receiver, Span span)
    {
        ClrMember member = chosen.Member;
        List<Variable> passed = Pass(chosen, span);
        IEnumerable<GftType> given = Described.Select((argument, i) => argument is ValueArgument { Type: not DynType } value ? value.Type : chosen.TypeAt(i));
        bool followsValue = member.ResultFollows is { } name
            && member.Parameters.Zip(Described).Any(pair => pair.First.Name == name && pair.Second is ValueArgument { Type: not (NullableType or NullType or DynType) });
        List<OutTarget> outputs = [.. _all.Select(argument => argument.Output).OfType<OutTarget>()];
        GftType type = followsValue && !ClrSubtyping.IsValueType(member.Result) ? member.Result.NonNull : ClrSteps.ResultOf(member);
        Operand result = _body.DotNet.Steps.Call(member, receiver, passed, type, span, given, outputs);
        foreach ((Argument argument, ClrParameter parameter) in _all.Zip(member.Parameters))
        {
            Variable? variable = argument.Output?.Assigned ?? argument.Value?.Variable;
            _body.DotNet.NullFacts.Record(result.Variable, variable, parameter.NotNullWhen);
        }

        return result;
    }

    /// <summary>A variable for each parameter that is not <c>out</c>, with defaults filled in and <c>params</c> gathered.</summary>
    public List<Variable> Pass(Candidate chosen, Span span)
    {
        Need need = new(span, $"`{chosen.Member.QualifiedName}`");
        List<Variable> passed = [];
        _isPassed = true;
        foreach ((int index, ClrParameter parameter) in chosen.Member.Parameters.Index().Where(each => each.Item.Passing != ClrPassing.Out))
        {
            if (index == chosen.FixedCount)
            {
                GftType element = chosen.TypeAt(index);
                List<Variable> elements =
                [
                    .. _all.Skip(index).Select(argument => Convert(argument, element, need)),
                ];
                passed.Add(new GatheredArguments(_body, span).Collect(elements, element, parameter.Type));
            }
            else if (index < _all.Count)
            {
                passed.Add(Convert(_all[index], parameter.Type, need));
            }
            else
            {
                bool isExtension = Described is [ValueArgument { IsReceiver: true }, ..];
                passed.Add(new OmittedArguments(_body, span, isExtension).Fill(parameter, need));
            }
        }

        return passed;
    }

    /// <summary>Ends a use that has had its error reported.</summary>
    public Operand Abandon(Span span)
    {
        _body.Moves.Release(_all.Select(argument => argument.Value).OfType<Operand>());

        // A trial throws its errors away, and passing has reported them. To go into a lambda again would double the time at each level.
        bool skipsLambdas = _body.Flow.IsTrial || _isPassed;
        _body.Calls.Abandon(_all.Select(argument => argument.Output?.Syntax ?? (Expression?)(skipsLambdas ? null : argument.Lambda)).OfType<Expression>(), span);
        return _body.Flow.Failed(span);
    }

    private static bool IsGuided(Expression argument) =>
        argument is ArrayLiteral or ConditionalExpression or BinaryExpression or UnaryExpression;

    private static Argument Of(Operand value) => new(value.Span, new ValueArgument(GftType.Error, value.Constant)) { Value = value };

    private static GftType? AgreedType(IReadOnlyList<ClrMember> members, int index, int count) =>
        members.Where(member => member.WhyUnsupported() is null).Select(member => Candidate.Forms(member, count).FirstOrDefault()).OfType<Candidate>()
            .Select(form => form.Member.Arity == 0 ? form.TypeAt(index) : null).Distinct().ToArray() is [var only] && only is not DynType ? only : null;

    private static Argument Of(OutTarget output) =>
        new(output.Syntax.Span, new OutputArgument(output.Type)) { Output = output };

    private Operand Evaluate(Expression argument, GftType? expected)
    {
        if (argument is not ArrayLiteral literal || expected?.NonNull is not ClrArrayType array)
        {
            return _body.Expressions.Evaluate(argument, expected);
        }

        List<Operand> elements = [.. literal.Elements.Select(element => _body.Expressions.Evaluate(element, array.Element))];
        Need need = new(literal.Span, "the array");
        List<Variable> values =
        [
            .. elements.Select(element => _body.Operands.TakeLast(element, array.Element, need)),
        ];
        return new Operand(
            new GatheredArguments(_body, literal.Span).Collect(values, array.Element, array), literal.Span);
    }

    private Variable Convert(Argument argument, GftType type, Need need) =>
        _body.Operands.TakeLast(argument.Value ?? (argument.Lambda is { } lambda ? _body.Lambdas.Translate(lambda, type) : _body.Flow.Failed(argument.Span)), type, need);

    private sealed record Argument(Span Span, ClrArgument Description)
    {
        public Operand? Value { get; init; }

        public LambdaExpression? Lambda { get; init; }

        public OutTarget? Output { get; init; }
    }
}
