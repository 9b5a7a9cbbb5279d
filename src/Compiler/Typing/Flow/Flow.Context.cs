using Gft.Compiler.Diagnostics;
using Gft.Compiler.Gftil;
using Gft.Compiler.Types;
using Gft.Compiler.Typing.Declarations;

namespace Gft.Compiler.Typing;

// What is known of each variable.
internal sealed partial class Flow
{
    /// <summary>Whether any variable has had a <see cref="Binding.LostBy"/>.</summary>
    public bool HasLostVariables { get; private set; }

    public GftType TypeOf(Variable variable) => Context[variable]?.Type ?? variable.BaseType;

    public void Bind(Variable variable, Binding? binding)
    {
        Context = With(Context, variable, binding);
        HasLostVariables |= binding?.LostBy is not null;
        if (binding is { Known.MentionsBools: true })
        {
            _body.Decisions.NoteMentions(variable, binding.Known);
        }
    }

    public static VariableMap<Binding> With(VariableMap<Binding> context, Variable variable, Binding? binding) =>
        binding is null ? context.Remove(variable) : context.Set(variable, binding, binding.IsFragile);

    /// <summary>Gives a variable a type about which nothing more is known.</summary>
    public void Define(Variable variable, GftType type, Cause cause)
    {
        if (type == variable.BaseType)
        {
            Bind(variable, null);
            return;
        }

        Bind(variable, new Binding(type, cause, cause) { Unfinished = _body.Program.Transients.Of(type), Known = KnownFrom(type) });
    }

    /// <summary>Gives a variable a new type after its object may have changed state.</summary>
    public void Change(Variable variable, GftType type, Cause cause)
    {
        Binding? before = Context[variable];
        if (before is null || type is DynType)
        {
            Define(variable, type, cause);
            return;
        }

        Binding after = before.Changed(type, cause, _body.Program.Transients.Of(type));
        bool losesStates = before.Known.States is not null && before.States != after.States;
        Bind(variable, after with { Known = KnownFrom(type), StateCause = losesStates ? cause : after.StateCause });
    }

    /// <summary>Gives a variable a new type while its object stays as it is.</summary>
    public void Retype(Variable variable, GftType type, Cause cause)
    {
        if (Context[variable] is { } before && type != variable.BaseType)
        {
            Binding after = before.Type == type ? before : before.Retyped(type, cause);
            bool listsStates = _body.IsPrecise && before.Type != type && after.States is not null;
            Bind(variable, listsStates ? after with { Known = after.Known.Within(before.States).Within(after.States) } : after);
        }
        else
        {
            Define(variable, type, cause);
        }
    }

    /// <summary>Stops any further error about a variable whose state is no longer known.</summary>
    public void Poison(Variable variable)
    {
        if (!variable.IsUnrestricted)
        {
            Define(variable, GftType.Error, new Cause(CauseKind.Declared, variable.Span));
        }
    }

    /// <summary>Gives a variable what was known of it in another body, whose variables <paramref name="renewed"/> maps to these.</summary>
    public void Adopt(Variable variable, Binding? binding, IReadOnlyDictionary<Variable, Variable> renewed) =>
        Bind(variable, binding?.Renamed(renewed));

    /// <summary>Records that other code has run, and may have changed any object that it can write to.</summary>
    /// <param name="what">The code, as an error would name it if this function is <c>stable</c>.</param>
    /// <param name="changed">If given, only an object of this class has changed.</param>
    public void Demote(Cause cause, string what, ClassSymbol? changed = null)
    {
        if (_body.IsStable)
        {
            string? help = cause.Callee is { IsSynthesized: false, Span.IsBuiltIn: false } callee ? $"mark `{callee.Name}` as `stable` if it changes no state" : null;
            _body.Report(new Diagnostic(Code.NotStable, cause.Span, $"`{_body.Name}` is `stable`, but {what} may change an object's state").WithHelp(help));
        }

        _body.Work.MayChangeStates = true;
        VariableMap<Binding> before = Context;
        Context = Demoted(before, cause, changed);
        if (_body.Program.Mistake == PlantedMistake.SetNotDemoted)
        {
            before.MarkedEntries().ForEach(alias => _body.Narrowing.Learn(alias.Variable, alias.Value.States));
        }
    }

    // Δ↓
    public static VariableMap<Binding> Demoted(VariableMap<Binding> context, Cause cause, ClassSymbol? changed = null)
    {
        foreach ((Variable variable, Binding binding) in context.MarkedEntries())
        {
            if (changed is null || binding.Type.ObjectPart?.Class.IsRelatedTo(changed) != false)
            {
                Cause demotion = cause with { Earlier = [binding] };
                Binding demoted = binding.Retyped(binding.Type.Demote(), demotion) with { Known = Knowledge.None };
                context = With(context, variable, demoted.States == binding.States ? demoted : demoted with { StateCause = demotion });
            }
        }

        return context;
    }

    private Knowledge KnownFrom(GftType type) => _body.IsPrecise ? Knowledge.Of(_body.Narrowing.List(type)) : Knowledge.None;
}
