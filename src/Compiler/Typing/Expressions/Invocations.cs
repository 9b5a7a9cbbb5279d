using Gft.Compiler.Gftil;
using Gft.Compiler.Text;
using Gft.Compiler.Types;
using Gft.Runtime.DotNet;

namespace Gft.Compiler.Typing;

/// <summary>What a call does to the types of its operands, once the method is known. The receiver counts as the first parameter.</summary>
internal sealed class Invocations(BodyTyper body)
{
    private Flow Flow => body.Flow;

    private bool IsPractical => body.Program.Rules == Rules.Practical;

    /// <summary>A field is lent only where reading it would not give enough.</summary>
    public static bool MustLend(Place place, Parameter parameter) =>
        place.CanLend && parameter.Incoming.ObjectPart is not null && !place.Type.MaximalResidual().IsSubtypeOf(parameter.Incoming);

    // (TRinvk)
    public Operand Invoke(MethodSymbol method, List<Place> operands, Span span, ClassSymbol? dispatchClass)
    {
        Signature signature = method.Signature;
        bool isFunctionValue = method.Span.IsBuiltIn;
        string callee = isFunctionValue ? "the function" : $"`{method.Name}`";
        if (!body.Calls.HasArity(callee, signature.Arity, operands.Count - (signature.HasReceiver ? 1 : 0), span, method.Span))
        {
            return body.Calls.Abandon(operands, span);
        }

        Scope outer = Flow.Scope;
        Need need = new(span, callee) { Callee = isFunctionValue ? null : method };
        List<Passing> passings = [.. operands.Select((place, i) => new Passing(signature.Parameters[i], place.Open(), body.Moves))];
        Pass(passings, need);

        Variable result = Flow.NewVariable(null, signature.Result, span);
        Call call = new(span, result, method, [.. passings.Select(passing => passing.Passed)], dispatchClass);
        CallFacts facts = new(body, call);
        call = facts.IsInferredStable() ? call with { IsInferredStable = true } : call;
        Flow.Emit(call);
        List<GftType> outgoing = [.. passings.Select(passing => passing.Parameter.TypeAfter(Flow.TypeOf(passing.Passed)))];
        Cause cause = new(CauseKind.Called, span) { Callee = need.Callee };
        if (!call.IsStable)
        {
            Flow.Demote(cause with { Kind = CauseKind.DemotedByCall }, callee);
        }

        Flow.Define(result, signature.Result, cause with { Kind = CauseKind.Created });
        GiveBack(passings, outgoing, facts, cause);
        if (facts.Implication() is { } implication && passings[0].Operand is { IsTemporary: false, Variable: var receiver })
        {
            body.Decisions.Record(result, receiver, implication, cause);
        }

        return Finish(operands, passings, outer, new Operand(result, span));
    }

    // (TRinvk_d)
    public Operand InvokeDynamic(string name, List<Place> operands, Span span)
    {
        Parameter untyped = new(name, GftType.Dyn, GftType.Dyn, span);
        List<Passing> passings = [.. operands.Select(place => new Passing(untyped, body.Calls.Prepare(place, untyped).Read(), body.Moves))];
        Pass(passings, new Need(span, $"`{name}`"));
        List<Variable> arguments = [.. passings.Skip(1).Select(passing => passing.Passed)];
        string? written = WrittenOperands.Of([.. passings.Skip(1).Select(passing => passing.Operand.Constant)]);
        Operand result = Flow.Compute(GftType.Dyn, span, variable =>
            new DynamicCall(span, variable, passings[0].Passed, name, arguments) { Written = written });
        Flow.Demote(new Cause(CauseKind.DemotedByCall, span), "a call through `Dyn`");
        return Finish(operands, passings, Flow.Scope, result);
    }

    private void Pass(List<Passing> passings, Need need)
    {
        HashSet<Variable> seen = [];
        foreach (Passing passing in passings)
        {
            CopyOrSeparate(passing, need with { IsConfined = passing.Parameter.IsConfined }, seen);
        }

        foreach (Passing passing in passings.Where(passing => !passing.Passed.IsUnrestricted && !passing.IsBroken))
        {
            (Parameter parameter, Operand operand) = (passing.Parameter, passing.Operand with { Variable = passing.Passed });
            GftType actual = body.Moves.TypeOf(operand);
            Need use = need with { IsConfined = parameter.IsConfined };
            if (parameter.IsBorrowed || (IsPractical && parameter.IsPure && actual.ObjectPart is not null))
            {
                passing.Source = operand.Variable;
                passing.Passed = body.Operands.Take(operand, parameter.TypeBefore(actual), use);
                passing.IsBroken = Flow.TypeOf(passing.Passed) is ErrorType;
                if (passing.Passed != operand.Variable && body.IsPrecise)
                {
                    Flow.AddReunion(new Reunion(operand.Variable, passing.Passed, parameter.IsBorrowed ? actual.ObjectPart?.Permission : null));
                }
            }
            else
            {
                passing.IsBroken = !(parameter.Incoming is DynType || body.Borrows.MayLeave(operand, use)) || !body.Moves.Convert(operand, parameter.TypeBefore(actual), use);
            }
        }
    }

    // Before any conversion, values are copied and each later occurrence of a variable becomes a temporary.
    private void CopyOrSeparate(Passing passing, Need need, HashSet<Variable> seen)
    {
        (Operand operand, GftType incoming) = (passing.Operand, passing.Parameter.Incoming);
        bool isCopied = incoming.IsUnrestricted || operand.Variable.IsUnrestricted;
        if (!isCopied && seen.Add(operand.Variable))
        {
            return;
        }

        if (!isCopied && body.Moves.TypeOf(operand) is not ErrorType)
        {
            body.Program.RequirePractical(operand.Span, $"passing {operand.Variable.Description} twice in one call");
        }

        passing.Passed = body.Operands.Take(operand, incoming, need);
        passing.IsBroken = Flow.TypeOf(passing.Passed) is ErrorType;
    }

    private void GiveBack(List<Passing> passings, List<GftType> outgoing, CallFacts facts, Cause cause)
    {
        foreach ((int index, (Passing passing, GftType type)) in passings.Zip(outgoing).Index().Where(each => !each.Item.First.Passed.IsUnrestricted))
        {
            if (passing.IsBroken)
            {
                Flow.Poison(passing.Passed);
            }
            else if (passing.Parameter.KeepsClass)
            {
                Flow.Retype(passing.Passed, type, cause);
                body.Narrowing.ForgetFields(passing.Passed);
            }
            else
            {
                Flow.Change(passing.Passed, type, cause);
                facts.Apply(index, passing.Passed);
            }
        }

        foreach (Passing passing in passings.Where(passing => !passing.IsBroken))
        {
            // A Dyn variable that was borrowed from stays Dyn.
            if (passing.Source is { } source && source != passing.Passed && Flow.TypeOf(source) is not DynType)
            {
                body.Moves.Merge(source, passing.Passed, cause);
            }

            // The callee cannot make its argument null.
            if (passing.Original is ObjectType && !passing.Operand.IsTemporary && Flow.TypeOf(passing.Operand.Variable) is NullableType)
            {
                Flow.Resume(body.Patterns.TestNull(passing.Operand, cause.Span).False);
            }
        }
    }

    private Operand Finish(List<Place> operands, List<Passing> passings, Scope outer, Operand result)
    {
        body.Moves.Release(passings.Select(passing => passing.Operand with { Variable = passing.Passed }));
        body.Moves.Release(passings.Select(passing => passing.Operand with { Variable = passing.Source ?? passing.Passed }));
        foreach (Passing passing in passings.Where(passing => passing.Parameter.IsBorrowed))
        {
            if (passings.TrueForAll(other => other.Operand.Variable != passing.Operand.Variable || other.Parameter.IsBorrowed))
            {
                Reclaim(passing, result.Span);
            }
        }

        Flow.Leave(outer, result.Span);
        operands.ForEach(place => place.Release());
        return result;
    }

    private void Reclaim(Passing passing, Span span)
    {
        Variable variable = passing.Operand.Variable;
        GftType now = Flow.TypeOf(variable);
        if (passing.Original.ObjectPart is { Permission: var had } && now.ObjectPart is { } part && part.Permission != had)
        {
            Flow.Emit(new Reclaim(span, variable, now, now.WithPermission(had)));
            if (passing.Parameter.Incoming.ObjectPart is { Access: Access.Shared })
            {
                Flow.Change(variable, now.WithPermission(had), new Cause(CauseKind.Declared, span));
            }
            else
            {
                Flow.Retype(variable, now.WithPermission(had), new Cause(CauseKind.Declared, span));
            }
        }
    }

    /// <summary>One operand on its way to one parameter.</summary>
    private sealed class Passing(Parameter parameter, Operand operand, Moves moves)
    {
        public Parameter Parameter { get; } = parameter;

        public Operand Operand { get; } = operand;

        public GftType Original { get; } = moves.TypeOf(operand);

        /// <summary>What the callee gets.</summary>
        public Variable Passed { get; set; } = operand.Variable;

        /// <summary>What <see cref="Passed"/> was split from, and is merged back into.</summary>
        public Variable? Source { get; set; }

        public bool IsBroken { get; set; }
    }
}
