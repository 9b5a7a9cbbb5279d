using Gft.Compiler.Gftil;
using Gft.Compiler.Text;
using Gft.Compiler.Types;
using RuntimeLinks = Gft.Runtime.Relationships.Links;

namespace Gft.Compiler.Typing.Relationships;

/// <summary>Translates one <c>add</c> or <c>rem</c>. The run time keeps the links; the permissions on their ends are ordinary fields.</summary>
internal sealed class Linking(BodyTyper body, RelationshipSymbol relationship, Span span)
{
    private const string LinkClass = nameof(Runtime.Relationships.Link);
    private const string InstanceProperty = nameof(Runtime.Relationships.Link.Instance);

    private readonly Store _store = new(body, span);

    private Flow Flow => body.Flow;

    private GftType LinkType => body.Program.Relationships.RuntimeType(LinkClass);

    /// <summary>Finds or makes the link of each relationship from the topmost down. The ends have the types that this one takes.</summary>
    // (OSRelAdd)
    public Operand Add(Variable source, Variable target)
    {
        // Every bound is checked before anything changes.
        foreach (RelationshipSymbol level in relationship.Chain)
        {
            RequireRoom(level, source, target);
        }

        Variable? parent = null;
        foreach (RelationshipSymbol level in relationship.Chain)
        {
            Scope outer = Flow.Scope;
            Variable found = _store.Links(nameof(RuntimeLinks.Find), _store.NameOf(level), source, target);
            parent = body.Expressions.Select(
                _store.IsPresent(found),
                outer,
                span,
                null,
                () => new Operand(body.Values.CopyAs(found, LinkType, span), span),
                () => new Operand(Create(level, source, target, parent), span)).Variable;
        }

        return new Operand(InstanceOf(parent ?? _store.Null(LinkType.OrNull()), new FixedType(relationship.Class)), span);
    }

    // (OSRelRem1), (OSRelRem2)
    public Operand Remove(Variable source, Variable target)
    {
        Variable removed = _store.Links(nameof(RuntimeLinks.Remove), _store.NameOf(relationship), source, target);
        ReleasePins(relationship, removed);
        return new Operand(InstanceOf(removed, new FixedType(relationship.Class).OrNull()), span);
    }

    private Variable InstanceOf(Variable link, GftType type) => _store.As(_store.Links(nameof(RuntimeLinks.InstanceOf), link), type);

    private void RequireRoom(RelationshipSymbol level, Variable source, Variable target)
    {
        if ((level.From.Bound ?? level.To.Bound) is not null)
        {
            _store.Links(
                nameof(RuntimeLinks.RequireRoom), _store.NameOf(level), source, target, _store.Literal(level.From.Bound ?? -1), _store.Literal(level.To.Bound ?? -1), _store.Site);
        }
    }

    private Variable Create(RelationshipSymbol level, Variable source, Variable target, Variable? parent)
    {
        Variable? record = level.RecordClass is { } recordClass ? NewRecord(recordClass) : null;
        Variable ParentLink() => parent ?? _store.Null(LinkType.OrNull());
        if (level.RecordClass?.OwnFields.Any(RunsCode) == true)
        {
            _store.Links(nameof(RuntimeLinks.RequireUndisturbed), _store.NameOf(level), source, target, ParentLink(), _store.Site);
            RequireRoom(level, source, target);
        }

        Evict(level, level.To, source, isSource: true);
        Evict(level, level.From, target, isSource: false);
        Variable link = _store.Links(nameof(RuntimeLinks.Insert), _store.NameOf(level), source, target, ParentLink());
        Variable? inherited = parent is not null && level.Parent is { Class: var parentClass } ? InstanceOf(parent, new FixedType(parentClass)) : null;
        Variable Pin(Operand end, GftType type) => end.Variable == source || end.Variable == target
            ? body.Operands.Take(end, type, new Need(span, $"`{level}`"))
            : body.Operands.TakeLast(end, type, new Need(span, $"`{level}`"));
        List<Variable> values = [.. level.Class.Fields.Select(field =>
            field == level.Node ? link
            : field == level.Record && record is not null ? record
            : field.Type is FixedType && inherited is not null ? _store.Read(inherited, field)
            : Pin(field == level.From.Pin ? new Operand(source, span) : field == level.To.Pin ? new Operand(target, span) : body.Values.Null(span), field.Type))];
        Variable instance = Flow.Compute(new FixedType(level.Class), span, result => new New(span, result, level.Class, values)).Variable;
        body.Moves.Consume(values);
        _store.Call(LinkClass, InstanceProperty, link, instance);
        return link;
    }

    private bool RunsCode(FieldSymbol field) =>
        field.HasInitializer && body.Program.Initializers.LiteralOf(field) is null && !body.Program.Initializers.FunctionOf(field).IsStable;

    private Variable NewRecord(ClassSymbol record) =>
        body.Creation.Make(new FixedType(record), [.. record.OwnFields.Where(field => !field.HasInitializer).Select(field => Default(field.Type))], span).Variable;

    private Operand Default(GftType type) => type switch
    {
        _ when type == GftType.Void => body.Values.Void(span),
        PrimitiveType { Kind: var kind } => body.Values.Literal(kind switch { Primitive.Bool => false, Primitive.String => "", Primitive.Char => '\0', _ => (object)0 }, span),
        SetType => new Sets(body, span).Empty(),
        ClrType { IsValueType: true } => new Operand(_store.Null(type), span),
        NullableType or DynType => body.Values.Null(span),
        _ => Flow.Failed(span),
    };

    private void Evict(RelationshipSymbol level, RelationshipEnd limited, Variable other, bool isSource)
    {
        if (limited.IsOne)
        {
            ReleasePins(level, _store.Links(nameof(RuntimeLinks.Evict), _store.NameOf(level), other, _store.Literal(isSource)));
        }
    }

    private void ReleasePins(RelationshipSymbol level, Variable removed)
    {
        List<RelationshipSymbol> pinning = [.. level.Class.Family.Select(@class => @class.Relationship).OfType<RelationshipSymbol>().Where(each => PinsOf(each).Any())];
        if (pinning.Count == 0)
        {
            return;
        }

        Variable instance = removed;
        body.Loops.Run(
            span,
            () => _store.IsPresent(instance = _store.Links(nameof(RuntimeLinks.NextRemoved), removed)),
            () => pinning.ForEach(each => ReleasePinsIf(each, instance)),
            () => { });
    }

    private void ReleasePinsIf(RelationshipSymbol level, Variable instance)
    {
        FixedType type = new(level.Class);
        Scope outer = Flow.Scope;
        Fork fork = Flow.Branch((whenTrue, whenFalse) => new TestType(span, instance, type, whenTrue, whenFalse));
        Flow.Resume(fork.True);
        Variable link = body.Values.CopyAs(instance, type, span);
        foreach (FieldSymbol pin in PinsOf(level))
        {
            Operand nothing = body.Values.Null(span);
            body.Loans.Swap(new FieldLocation(link, pin), body.Operands.Take(nothing, pin.Type, new Need(span, $"`{level}`")), nothing, [], span, span, givesOld: false);
        }

        body.Joins.Meet(outer, span, Flow.Path, fork.False);
    }

    private static IEnumerable<FieldSymbol> PinsOf(RelationshipSymbol level) => new[] { level.From.Pin, level.To.Pin }.OfType<FieldSymbol>();
}
