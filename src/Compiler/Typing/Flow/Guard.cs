using System.Collections.Immutable;
using Gft.Compiler.Gftil;
using Gft.Compiler.Text;
using Gft.Compiler.Types;

namespace Gft.Compiler.Typing;

/// <summary>One stretch of code with a handler, and what holds at the steps in it that can throw.</summary>
/// <param name="entry">The path as it was before the code.</param>
/// <param name="start">The path on which an exception arrives, with only the variables that the code leaves alone.</param>
/// <param name="watched">The variables that the code may change, and that the handler is to have back.</param>
internal sealed class Guard(Span span, Path entry, Path start, Handler handler, IReadOnlyList<Variable> watched) : IThrowWatcher
{
    private readonly Dictionary<string, Arrival> _arrivals = [];

    public Span Span => span;

    public Path Entry => entry;

    public Path Start => start;

    public Variable Exception => handler.Exception;

    public IReadOnlyList<Variable> Watched => watched;

    public Scope Outside => entry.Scope;

    /// <summary>Whether the steps of the code are followed at all.</summary>
    public required bool Recovers { get; init; }

    /// <summary>One for each list of fields that some step leaves out.</summary>
    public List<Arrival> Arrivals => [.. _arrivals.Values.Where(arrival => _arrivals.Count == 1 || !arrival.Variables.IsRemote)];

    public bool Covers(ThrowPath path)
    {
        ImmutableList<MovedField> fields = FieldsOut(path);
        return _arrivals.GetValueOrDefault(KeyOf(fields))?.Variables.Covers(AfterPutBack(path, fields)) ?? watched.Count == 0;
    }

    public Handler? Add(ThrowPath path)
    {
        ImmutableList<MovedField> fields = FieldsOut(path);
        if (!_arrivals.TryGetValue(KeyOf(fields), out Arrival? arrival))
        {
            List<Variable> holders = [.. fields.Select(moved => moved.Holder)];
            holders.ForEach(holder => holder.HoldsMovedField = true);
            Handler own = fields.IsEmpty ? handler : handler with { Entry = new Block(Outside.Handler), OpenLoans = [.. handler.OpenLoans, .. holders] };
            _arrivals[KeyOf(fields)] = arrival = new Arrival(own, fields, new ThrowJoin(watched.Concat(holders).ToHashSet()));
        }

        arrival.Variables.Add(AfterPutBack(path, fields));
        return arrival.Handler;
    }

    private static string KeyOf(ImmutableList<MovedField> fields) => fields.IsEmpty ? "" : string.Join(',', fields.Select(moved => moved.Holder.Id).Order());

    private IEnumerable<MovedField> LeftOut(ThrowPath path) =>
        path.Unfit.Where(moved => !start.Moved.Exists(borrowed => borrowed.Holder == moved.Holder));

    // A field stays out only if the handler can reach its owner.
    private ImmutableList<MovedField> FieldsOut(ThrowPath path)
    {
        ImmutableList<MovedField> fields = [];
        foreach (MovedField moved in LeftOut(path))
        {
            bool isReached = handler.Kept.ContainsKey(moved.Owner) || watched.Contains(moved.Owner) || fields.Exists(outer => outer.Holder == moved.Owner);
            fields = isReached ? fields.Add(moved) : fields;
        }

        return fields;
    }

    // A taken field that does not stay out gets its object back, and so takes it from whichever variable has it by then.
    private ThrowPath AfterPutBack(ThrowPath path, ImmutableList<MovedField> fieldsOut)
    {
        VariableMap<Binding> context = path.Context;
        foreach (MovedField moved in LeftOut(path).Except(fieldsOut))
        {
            bool isTaken = path.Context[moved.Holder]?.Type.ObjectPart is not { Access: Access.Full };
            foreach (Variable variable in isTaken ? watched : [])
            {
                bool isAssigned = !ReferenceEquals(path.Context[variable], entry.Context[variable]);
                bool isAlike = path.Context[variable]?.Type.ObjectPart?.Class.Root == moved.Field.Type.ObjectPart?.Class.Root;
                context = isAssigned && isAlike ? Flow.With(context, variable, Binding.Lost(path.Cause)) : context;
            }
        }

        return path with { Context = context };
    }

    internal sealed record Arrival(Handler Handler, ImmutableList<MovedField> FieldsOut, ThrowJoin Variables);
}
