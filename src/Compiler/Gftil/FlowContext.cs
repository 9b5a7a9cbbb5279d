using System.Collections.Immutable;
using Gft.Compiler.Types;

namespace Gft.Compiler.Gftil;

/// <summary>The paper's Δ at one point of a function.</summary>
/// <param name="Types">The variables that have an object type or the type <c>null</c>; the demotable ones are marked.</param>
/// <param name="Loans">The open loans, earliest first.</param>
public readonly record struct FlowContext(VariableMap<GftType> Types, ImmutableList<Lend> Loans)
{
    public static FlowContext Empty { get; } = new(default, []);

    public GftType this[Variable variable] => Types[variable] ?? variable.BaseType;

    public FlowContext With(Variable variable, GftType type) =>
        type.ObjectPart is null && type is not NullType ? Without(variable)
        : Types[variable] == type ? this
        : this with { Types = Types.Set(variable, type, type.IsDemotable()) };

    public FlowContext Without(Variable variable) => this with { Types = Types.Remove(variable) };

    public FlowContext Without(IEnumerable<Variable> variables) => variables.Aggregate(this, (context, variable) => context.Without(variable));

    /// <summary>Demotes every variable, or those whose class is related to the given one.</summary>
    // Δ↓
    public FlowContext Demoted(ClassSymbol? relatedTo = null)
    {
        FlowContext context = this;
        foreach ((Variable variable, GftType type) in Types.MarkedEntries())
        {
            if (relatedTo is null || type.ObjectPart?.Class.IsRelatedTo(relatedTo) == true)
            {
                context = context.With(variable, type.Demote());
            }
        }

        return context;
    }
}
