using System.Collections.Immutable;
using Gft.Compiler.Diagnostics;
using Gft.Compiler.Gftil;
using Gft.Compiler.Text;
using Gft.Compiler.Types;
using Gft.Compiler.Typing.Declarations;

namespace Gft.Compiler.Typing;

/// <summary>Warns (GFT3001, GFT3002) where the last <c>full</c> reference to an object in a transient state is dropped.</summary>
internal sealed class UnfinishedProtocols(FlowTyper body)
{
    private Flow Flow => body.Flow;

    /// <summary>The transient states that the object may really be in.</summary>
    public static TransientSet Owed(Binding binding) =>
        binding.Known.States is { } states ? binding.Unfinished.Within(states) : binding.Unfinished;

    public void CheckDrop(Variable variable, Binding binding, Span span, string how) =>
        CheckDrop(binding.IsRecovered ? Code.UnfinishedDropped : Code.UnfinishedProtocol, variable, binding, span, how);

    /// <summary>An explicit <c>throw</c> drops the variable.</summary>
    /// <param name="through">The last <c>try</c> or <c>using</c> that the exception has come out of, if any.</param>
    public void CheckThrown(Variable variable, Span span, Span? through)
    {
        if (Flow.Context[variable] is { Type.ObjectPart.Access: Access.Full } binding && Owed(binding) is { IsEmpty: false } states)
        {
            List<Label> labels = through is { } handler
                ? [new Label(handler, $"the exception leaves this without finishing {variable.Description}")]
                : Story(variable, binding);
            Warn(Code.UnfinishedDropped, variable.Description, states, binding.Type, span, "is lost to this exception", labels);
        }
    }

    /// <summary>Where only some paths hand the object on, the others lose their right to finish it.</summary>
    public void CheckJoin(Variable variable, Binding before, Binding? after, Span span)
    {
        if (after is { Type.ObjectPart.Access: not Access.Full } or { Type: DynType })
        {
            CheckDrop(variable, before, span, "is handed on along only one path; along another it is dropped");
        }
    }

    /// <summary>A state change releases the fields of the old state.</summary>
    public void CheckUpdate(Operand target, ClassSymbol from, Span span)
    {
        foreach (FieldSymbol field in from.Fields)
        {
            if (FieldStates(target.Variable, field) is { IsEmpty: false } states)
            {
                Warn(Code.UnfinishedProtocol, $"the field `{field.Name}`", states, field.Type, span, "is lost to this state change", [new Label(field.Span, $"`{field.Name}` is declared here")]);
            }
        }
    }

    /// <summary>The transient states that a <c>full</c> field may be in.</summary>
    public TransientSet FieldStates(Variable owner, FieldSymbol field) =>
        field.Type.ObjectPart is not { Access: Access.Full } ? []
        : Flow.Context[owner]?.UnfinishedFields?.GetValueOrDefault(field) ?? body.Program.Transients.Of(field.Type);

    public void NoteField(Variable owner, FieldSymbol field, TransientSet states, Span span)
    {
        if (!body.Program.Transients.Of(field.Type).IsEmpty)
        {
            Cause cause = new(CauseKind.Declared, span);
            Binding binding = Flow.Context[owner] ?? new Binding(owner.BaseType, cause, cause);
            ImmutableDictionary<FieldSymbol, TransientSet> known = binding.UnfinishedFields ?? ImmutableDictionary<FieldSymbol, TransientSet>.Empty;
            Flow.Bind(owner, binding with { UnfinishedFields = known.SetItem(field, states) });
        }
    }

    public TransientSet StatesOf(Variable variable) => Flow.Context[variable] is { } binding ? Owed(binding) : [];

    public void SetStates(Variable variable, TransientSet states)
    {
        if (Flow.Context[variable] is { } binding && binding.Unfinished != states)
        {
            Flow.Bind(variable, binding with { Unfinished = states });
        }
    }

    /// <summary>The type learns nothing from a failed <c>is</c>, but the warning does.</summary>
    public TransientSet Without(Variable variable, ClassSymbol excluded) => StatesOf(variable).Without(excluded);

    private void CheckDrop(Code code, Variable variable, Binding binding, Span span, string how)
    {
        if (binding.Type.ObjectPart is { Access: Access.Full } && Owed(binding) is { IsEmpty: false } states)
        {
            Warn(code, variable.Description, states, binding.Type, span, how, Story(variable, binding));
        }
    }

    // Follows the joins back along the path on which the object is still transient.
    private static List<Label> Story(Variable variable, Binding binding)
    {
        List<Label> labels = [];
        while (binding.StateCause.Earlier.FirstOrDefault(earlier => !earlier.Unfinished.IsEmpty) is { } earlier)
        {
            if (labels.Count == 0)
            {
                labels.Add(new Label(binding.StateCause.Span, "one path through here leaves it so"));
            }

            binding = earlier;
        }

        if (variable.Name is not null && binding.Type.ObjectPart is { } known)
        {
            labels.Add(new Label(binding.StateCause.Span, $"{variable.Description} is {known.Class} from here"));
        }

        return labels;
    }

    private void Warn(Code code, string subject, TransientSet states, GftType type, Span span, string how, List<Label> labels)
    {
        List<ClassSymbol> sorted = [.. states.OrderBy(state => state.Span.Start)];
        string certainty = type is ObjectType { Class.IsTransient: true } ? "is still" : "may still be";
        Diagnostic warning = new(code, span, $"{subject} {how} while it {certainty} {Spelling.List(sorted.Select(state => state.Name), "or")}");
        body.Report(
            labels.Where(label => label.Span != span).Aggregate(warning, (result, label) => result.WithLabel(label.Span, label.Text))
                .WithHelp($"{sorted[0]} is `transient`: {Transitions.Finishing(sorted[0], body.Program.Transients)} first, or hand it on"),
            subject);
    }
}
