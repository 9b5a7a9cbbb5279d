using Gft.Compiler.Types;

namespace Gft.Compiler.Gftil.Checking;

/// <summary>Checks one body: each step by its rule, and the contexts where paths meet, return and throw.</summary>
internal sealed class FunctionChecker(Function function, Rules rules)
{
    private readonly List<string> _findings = [];
    private readonly Dictionary<Block, FlowContext> _lastThrown = [];

    // M ok
    public List<string> Check()
    {
        if (FindMalformation() is { } problem)
        {
            return [$"{function.Symbol.Span}: {function.Symbol.QualifiedName}: {problem}"];
        }

        TypeFlow flow = TypeFlow.Of(function, rules);
        foreach (Block block in function.Blocks)
        {
            for (int i = 0; i <= block.Instructions.Count; i++)
            {
                Instruction step = TypeFlow.StepAt(block, i);
                Premises premises = new(function, step, flow.Before(block, i), _findings);
                CheckStep(step, premises);
                if (step.MayThrow && block.Handler is { } handler)
                {
                    CheckHandler(handler, flow.Before(handler.Entry, 0), flow.Thrown(block, i), premises);
                }
            }

            foreach ((int i, Block successor) in block.Terminator.Successors.Index())
            {
                CheckEdge(flow.Before(successor, 0), new Premises(function, block.Terminator, flow.Along(block, i), _findings));
            }
        }

        new ConfinementCheck(function, flow, _findings).Run();
        new StateKeepingCheck(function, flow, _findings).Run();
        new OutcomeCheck(function, flow, _findings).Run();
        return _findings;
    }

    private string? FindMalformation()
    {
        IReadOnlyList<Block> blocks = function.Blocks;
        IReadOnlyList<Parameter> declared = function.Symbol.Signature.Parameters;
        if (!function.Parameters.Select(parameter => parameter.BaseType).SequenceEqual(declared.Select(p => p.Incoming.IsUnrestricted ? p.Incoming : GftType.Dyn)))
        {
            return "the parameters do not match the signature";
        }

        HashSet<Block> reached = [.. blocks.Take(1)];
        foreach ((int index, Block block) in blocks.Index())
        {
            if (block.Index != index || !reached.Contains(block))
            {
                return "the blocks are not in reverse post-order";
            }

            reached.UnionWith(block.Terminator.Successors);
            reached.UnionWith(block.Handler is null ? [] : [block.Handler.Entry]);
        }

        Dictionary<int, Variable> variables = [];
        IEnumerable<Variable> all = function.Parameters.Concat(function.Instructions.Select(step => step.Defined).OfType<Variable>());
        return blocks.Count == 0 || reached.Count != blocks.Count ? "a block is missing"
            : all.Any(variable => !variables.TryAdd(variable.Id, variable) && variables[variable.Id] != variable) ? "two variables have one id"
            : null;
    }

    private void CheckStep(Instruction step, Premises premises)
    {
        if (step.Defined is { } result)
        {
            CheckOverwrite(result, step, premises);
        }

        if (function.Symbol.IsStable)
        {
            premises.Require(step is not (Update or DynamicUpdate) && !Transfer.Demotes(step), "stable code may change a state");
        }

        switch (step)
        {
            case Split split:
                PermissionRules.Check(split, premises);
                break;
            case Move move:
                PermissionRules.Check(move, premises);
                break;
            case Retyping retyping:
                PermissionRules.Check(retyping, premises);
                break;
            case Terminator terminator:
                CheckTerminator(terminator, premises);
                break;
            default:
                if (!ObjectRules.TryCheck(step, premises))
                {
                    ValueRules.Check(step, premises);
                }

                break;
        }
    }

    // (TIlet)
    private static void CheckOverwrite(Variable result, Instruction step, Premises premises)
    {
        if (premises.Context[result].ObjectPart is not null)
        {
            premises.Fail($"{result} is overwritten while it holds a permission");
        }

        if (premises.Context.Loans.Any(loan => loan.Result == result || loan.Location.Operands.Contains(result)))
        {
            premises.Fail($"{result} is overwritten during a loan");
        }

        if (step is Call call && !result.IsUnrestricted && call.Arguments.Contains(result))
        {
            premises.Fail($"{result} is both an argument and the result");
        }
    }

    private void CheckTerminator(Terminator terminator, Premises premises)
    {
        switch (terminator)
        {
            case Branch branch:
                premises.Has(branch.Subject, GftType.Bool);
                break;
            case TestState test:
                premises.Require(!test.Subject.IsUnrestricted && test.Class.Kind == ClassKind.State, "only an object has a state");
                premises.IsWellFormed(premises.Context[test.Subject].Refine(test.Class));
                break;
            case TestType test:
                premises.Require(test.Type.IsUnrestricted, "the type carries a permission");
                break;
            case Throw @throw:
                premises.Require(premises.Context[@throw.Exception] is ClrType or DynType, "only a .NET exception can be thrown");
                break;
            case Return @return:
                CheckReturn(@return, premises);
                break;
            case Jump or TestNull or NoMatch or Unreachable:
                break;
            default:
                throw terminator.Unknown();
        }
    }

    private void CheckReturn(Return @return, Premises premises)
    {
        Signature signature = function.Symbol.Signature;
        FlowContext rest = premises.Context.Without(function.Parameters);
        foreach ((Variable variable, Parameter parameter) in function.Parameters.Zip(signature.Parameters))
        {
            premises.Has(variable, premises.Context[variable] is NullType && parameter.Outgoing is DynType ? GftType.Null : parameter.Outgoing);
        }

        if (@return.Value is { } value)
        {
            premises.Stores([value], [signature.Result]);
            premises.Require(signature.Result.ObjectPart is null || !function.Parameters.Contains(value), "a parameter's permission is also returned");
            rest = signature.Result.ObjectPart is null ? rest : rest.Without(value);
        }
        else
        {
            premises.Require(signature.Result == GftType.Void, "no value is returned");
        }

        premises.Require(rest.Loans.IsEmpty, "a loan is still open");
        foreach ((Variable variable, GftType type) in rest.Types.Entries().Where(entry => entry.Value.ObjectPart is not null))
        {
            premises.Fail($"{variable} leaks {type.Spelling}");
        }
    }

    private static void CheckEdge(FlowContext target, Premises premises)
    {
        FlowContext source = premises.Context;
        foreach (Variable variable in source.Types.Differences(target.Types))
        {
            if (source[variable] != target[variable] && (source[variable], target[variable]) is not (NullType, DynType))
            {
                premises.Fail($"{variable} is {source[variable].Spelling} on one path and {target[variable].Spelling} on another");
            }
        }

        premises.Require(source.Loans.Count == target.Loans.Count && HasLoans(source, target.Loans), "the open loans differ between paths");
    }

    // A field that moves with its owner may have been lent by another step on each path.
    private static bool HasLoans(FlowContext context, IEnumerable<Lend> loans) =>
        loans.All(loan => context.Loans.Any(open => open.Result == loan.Result && open.Location == loan.Location));

    // Only what has changed since the last step that could reach this handler is looked at again.
    private void CheckHandler(Handler handler, FlowContext kept, FlowContext thrown, Premises premises)
    {
        IEnumerable<Variable> changed = _lastThrown.TryGetValue(handler.Entry, out FlowContext last) ? thrown.Types.Differences(last.Types) : handler.Kept.Keys;
        _lastThrown[handler.Entry] = thrown;
        foreach (Variable variable in changed)
        {
            if (kept.Types[variable] is { } type && !(thrown[variable].IsSubtypeOf(type) && thrown[variable].ObjectPart?.Permission == type.ObjectPart?.Permission)
                && (thrown[variable], type) is not (NullType, NullableType))
            {
                premises.Fail($"the handler keeps {variable} as {type.Spelling}, but it is {thrown[variable].Spelling}");
            }
        }

        premises.Require(
            handler.OpenLoans.Count == kept.Loans.Count && HasLoans(thrown, kept.Loans),
            "the handler keeps a loan that is not open");
    }
}
