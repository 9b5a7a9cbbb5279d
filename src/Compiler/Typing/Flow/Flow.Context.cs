using Gft.Compiler.Diagnostics;
using Gft.Compiler.Gftil;
using Gft.Compiler.Types;

namespace Gft.Compiler.Typing;

// What is known of each variable.
internal sealed partial class Flow
{
    public GftType TypeOf(Variable variable) => Context[variable]?.Type ?? variable.BaseType;

    public void Bind(Variable variable, Binding? binding) => Context = With(Context, variable, binding);

    public static VariableMap<Binding> With(VariableMap<Binding> context, Variable variable, Binding? binding) =>
        binding is null ? context.Remove(variable) : context.Set(variable, binding, binding.IsFragile);

    /// <summary>Gives a variable a type about which nothing more is known.</summary>
    public void Define(Variable variable, GftType type, Cause cause) =>
        Bind(variable, type == variable.BaseType ? null : new Binding(type, cause, cause) { Unfinished = _body.Program.Transients.Of(type) });

    /// <summary>Gives a variable a new type after its object may have changed state.</summary>
    public void Change(Variable variable, GftType type, Cause cause)
    {
        Binding? before = Context[variable];
        if (before is null || type is DynType)
        {
            Define(variable, type, cause);
            return;
        }

        Bind(variable, before.Retyped(type, cause) with
        {
            Unfinished = before.IsNull ? [] : _body.Program.Transients.Of(type),
            UnfinishedFields = null,
            DecidedBy = null,
            IsUndisturbed = false,
        });
    }

    /// <summary>Gives a variable a new type while its object stays as it is.</summary>
    public void Retype(Variable variable, GftType type, Cause cause)
    {
        if (Context[variable] is { } before && type != variable.BaseType)
        {
            Bind(variable, before.Type == type ? before : before.Retyped(type, cause));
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

        Context = Demoted(Context, cause, changed);
    }

    // Δ↓
    public static VariableMap<Binding> Demoted(VariableMap<Binding> context, Cause cause, ClassSymbol? changed = null)
    {
        foreach ((Variable variable, Binding binding) in context.MarkedEntries())
        {
            if (changed is null || binding.Type.ObjectPart?.Class.IsRelatedTo(changed) != false)
            {
                context = With(context, variable, binding.Retyped(binding.Type.Demote(), cause with { Earlier = [binding] }) with { DecidedBy = null });
            }
        }

        return context;
    }
}
