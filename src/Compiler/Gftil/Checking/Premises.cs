using Gft.Compiler.Types;

namespace Gft.Compiler.Gftil.Checking;

/// <summary>The premises that the typing rules are made of, judged at one step. Each that fails adds a finding.</summary>
internal readonly struct Premises(Function function, Instruction step, FlowContext context, List<string> findings)
{
    public FlowContext Context => context;

    public void Fail(string problem) => findings.Add($"{step.Span}: {step.GetType().Name} in {function.Symbol.QualifiedName}: {problem}");

    public bool Require(bool holds, string problem)
    {
        if (!holds)
        {
            Fail(problem);
        }

        return holds;
    }

    public void Has(Variable variable, GftType type)
    {
        if (context[variable] != type)
        {
            Fail($"{variable} has the type {context[variable].Spelling}, not {type.Spelling}");
        }
    }

    /// <summary>For an operand that is only looked at, where any variable that is not unrestricted serves as <c>Dyn</c>.</summary>
    public void Shows(Variable variable, GftType type)
    {
        if (type is not DynType || variable.IsUnrestricted)
        {
            Has(variable, type);
        }
    }

    public void Gives(Variable result, GftType type)
    {
        if (result.IsUnrestricted ? result.BaseType != type : type.IsUnrestricted)
        {
            Fail($"{result} has the base type {result.BaseType.Spelling}, but is given {type.Spelling}");
        }
    }

    public void IsSubtype(GftType type, GftType other)
    {
        if (!type.IsSubtypeOf(other))
        {
            Fail($"{type.Spelling} is no subtype of {other.Spelling}");
        }
    }

    public void IsWellFormed(GftType type)
    {
        if (type is ErrorType || (type.ObjectPart is { } known && !known.Class.IsSubclassOf(known.Guarantee)))
        {
            Fail($"{type.Spelling} is ill-formed");
        }
    }

    /// <summary>For operands whose permissions move into fields or elements.</summary>
    public void Stores(IReadOnlyList<Variable> values, IReadOnlyList<GftType> types)
    {
        Require(values.Count == types.Count, "the number of arguments is wrong");
        foreach ((Variable value, GftType type) in values.Zip(types))
        {
            Shows(value, type);
        }

        AreDistinct(values.Zip(types).Where(pair => pair.Second.ObjectPart is not null).Select(pair => pair.First));
    }

    public void AreDistinct(IEnumerable<Variable> variables)
    {
        HashSet<Variable> seen = [];
        Require(variables.All(seen.Add), "a variable is used twice");
    }
}
