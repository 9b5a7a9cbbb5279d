using Gft.Compiler.Gftil;
using Gft.Compiler.Text;
using Gft.Compiler.Types;

namespace Gft.Compiler.Typing;

/// <summary>
/// The set of states that a variable's object may be in. The set stays out of the variable's type until a use needs it,
/// so that code which needs no set is translated as if there were none.
/// </summary>
internal sealed class Narrowing(FlowTyper body)
{
    private Flow Flow => body.Flow;

    /// <summary>Null if the states cannot be listed, or this attempt does not follow them.</summary>
    public StateSet? StatesOf(Variable variable) =>
        body.IsPrecise && Flow.Context[variable]?.States is { IsEmpty: false } states ? Noted(states) : null;

    /// <summary>The states that a type allows. The code then relies on there being no others.</summary>
    public StateSet? List(GftType type) => body.IsPrecise && type.ObjectPart?.PossibleStates is { } states ? Noted(states) : null;

    /// <summary>Records that the object is in one of these states.</summary>
    public void Learn(Variable variable, StateSet? states)
    {
        if (body.IsPrecise && states is not null && Flow.Context[variable] is { Type.ObjectPart: not null } binding)
        {
            Flow.Bind(variable, binding with { Known = binding.Known.Within(states) });
        }
    }

    /// <summary>Puts the object in these states whatever was known, in code that cannot run and is not translated.</summary>
    public void Suppose(Variable variable, StateSet states, Span span)
    {
        Flow.Change(variable, Flow.TypeOf(variable).WithClass(states.CommonClass), new Cause(CauseKind.Tested, span));
        Learn(variable, states);
    }

    /// <summary>Keeps only what the variable's type says.</summary>
    public void Forget(Variable variable)
    {
        if (body.IsPrecise && Flow.Context[variable] is { } binding)
        {
            Flow.Bind(variable, binding with { Known = Knowledge.Of(List(binding.Type)) });
        }
    }

    /// <summary>Records that code which can write to the object has run, without changing its state.</summary>
    public void ForgetFields(Variable variable)
    {
        if (Flow.Context[variable] is { Known.Fields.IsEmpty: false } binding)
        {
            Flow.Bind(variable, binding with { Known = binding.Known.WithoutFields });
        }
    }

    /// <summary>Lowers the variable's type if only that makes it be in the wanted states. Gives the type that it has then.</summary>
    public GftType Fit(Variable variable, GftType wanted, Span span)
    {
        GftType actual = Flow.TypeOf(variable);
        if (!body.IsPrecise || wanted.ObjectPart is not { } needed || actual.ObjectPart?.IsInStatesOf(needed) != false)
        {
            return actual;
        }

        GftType lowest = actual.NarrowedTo(StatesOf(variable));
        if (lowest.ObjectPart is not { } proved || !proved.IsInStatesOf(needed))
        {
            return actual;
        }

        return Refine(variable, needed.States is null ? actual.WithClass(needed.Class) : lowest, span);
    }

    /// <summary>As <see cref="Fit(Variable, GftType, Span)"/>, for a use that needs only a class.</summary>
    public GftType Fit(Variable variable, ClassSymbol wanted, Span span) => Fit(variable, ObjectType.Fresh(wanted), span);

    /// <summary>Gives the variable a lower type that a test or a result has proved.</summary>
    public GftType Refine(Variable variable, GftType proved, Span span, Cause? cause = null)
    {
        GftType actual = Flow.TypeOf(variable);
        if (actual != proved && Flow.Context[variable] is { } binding)
        {
            Flow.Emit(new Refine(span, variable, actual, proved));
            Flow.Retype(variable, proved, cause ?? binding.StateCause);
        }

        return proved;
    }

    private StateSet Noted(StateSet states)
    {
        body.Output.ListedHierarchies.TryAdd(states.Root, body.Source.Span);
        return states;
    }
}
