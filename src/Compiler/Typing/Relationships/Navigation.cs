using Gft.Compiler.Diagnostics;
using Gft.Compiler.Gftil;
using Gft.Compiler.Syntax;
using Gft.Compiler.Text;
using Gft.Compiler.Types;
using Gft.Runtime.Relationships;

namespace Gft.Compiler.Typing.Relationships;

/// <summary>Types the expressions that name a relationship or a part of one of its instances.</summary>
internal sealed class Navigation(BodyTyper body, Span span)
{
    private readonly Store _store = new(body, span);

    private RelationshipTable Table => body.Program.Relationships;

    private Flow Flow => body.Flow;

    /// <summary>
    /// An operand that is only looked up, so no permission is taken from it. An object of any state of the end's hierarchy will do:
    /// outside the end's state it just has no links.
    /// </summary>
    public static Variable Identify(BodyTyper body, Operand operand, ClassSymbol end, Need need)
    {
        if (end.Kind != ClassKind.State)
        {
            return body.Operands.Take(operand, new FixedType(end), need);
        }

        ObjectType any = new(Access.Pure, end.Ancestor(0), end.Root);
        return body.Moves.TypeOf(operand).IsSubtypeOf(any) ? operand.Variable : body.Operands.Take(operand, any, need with { IsConfined = true });
    }

    /// <summary><c>R.add(a, b)</c>, <c>R.rem(a, b)</c> or <c>R.sources(b)</c>.</summary>
    // (TSRelAdd), (TSRelRem)
    public Operand Call(ClassSymbol @class, Identifier name, CallExpression call)
    {
        int arity = name.Text switch { "add" or "rem" => 2, "sources" => 1, _ => 0 };
        string callee = $"`{@class}.{name.Text}`";
        if (arity == 0)
        {
            body.Report(Code.UnknownName, name.Span, $"a relationship has no operation named `{name.Text}`", "it has `add(a, b)`, `rem(a, b)` and `sources(b)`");
        }

        if (arity == 0 || @class.Relationship is not { } relationship || !body.Calls.HasArity(callee, arity, call.Arguments.Count, span, Span.BuiltIn))
        {
            return body.Calls.Abandon(call.Arguments, span);
        }

        List<Operand> operands = [.. call.Arguments.Select(argument => body.Expressions.Evaluate(argument))];
        RelationshipEnd[] ends = arity == 1 ? [relationship.To] : [relationship.From, relationship.To];
        Need need = new(span, callee) { IsForLink = true };
        List<Variable> taken = [.. operands.Zip(ends, (operand, end) => name.Text == "add" ? body.Operands.Take(operand, end.Type, need) : Identify(body, operand, end.Class, need))];
        Operand result = name.Text switch
        {
            "add" => new Linking(body, relationship, span).Add(taken[0], taken[1]),
            "rem" => new Linking(body, relationship, span).Remove(taken[0], taken[1]),
            _ => _store.AsSet(_store.Links(nameof(Links.Sources), _store.NameOf(relationship), taken[0]), relationship.From.Class),
        };
        body.Moves.Release([.. taken.Select(variable => new Operand(variable, span)), .. operands]);
        return result;
    }

    /// <summary><c>e::R</c>.</summary>
    // (TSRelInst)
    public Operand Instances(LinksExpression syntax)
    {
        Operand source = body.Expressions.Evaluate(syntax.Target);
        if (Table.Find(syntax.Name, body.Names.File) is { } relationship)
        {
            return Lookup(source, relationship, nameof(Links.Instances), relationship.Class);
        }

        if (body.Program.Globals.Find(syntax.Name, body.Names.File, isType: true) is not Declarations.ClassTemplate { Origin: ClassOrigin.Relationship })
        {
            body.Report(Code.UnknownName, syntax.Name.Span, $"there is no relationship named `{syntax.Name.Text}`", Spelling.Suggest(syntax.Name.Text, Table.All.Select(each => each.Class.Name)));
        }

        body.Moves.Release(source);
        return Flow.Failed(span);
    }

    /// <summary><c>e.R</c>, <c>link.from</c>, <c>link.to</c> or a field of a link; null if <paramref name="name"/> is none of those.</summary>
    /// <param name="owner">A value, or a place that can be lent.</param>
    public Place? Member(Place owner, Identifier name)
    {
        if (owner is ValuePlace { Type: DynType, Operand: var unknown })
        {
            return DynamicMember(owner, unknown, name);
        }

        ClassSymbol? @class = owner.Type.NamedClass;
        if (@class?.Relationship is { } own && RelationshipTable.IsMember(@class, name.Text))
        {
            Variable link = body.Values.Narrowed(owner.Finish());
            return own.Declaring(name.Text)?.Record is { } record ? FieldOf(new Operand(_store.Read(link, record), owner.Span), name) : new ValuePlace(body, End(link, own, name.Text));
        }

        // (TSRelObj)
        return @class is not null && @class.FindField(name.Text) is null && Table.Find(name, body.Names.File) is { } relationship
            ? new ValuePlace(body, Targets(owner.Finish(), relationship))
            : null;
    }

    private FieldPlace FieldOf(Operand owner, Identifier name) => new(body, span, new ValuePlace(body, owner), name);

    private Operand Targets(Operand source, RelationshipSymbol relationship) => Lookup(source, relationship, nameof(Links.Targets), relationship.To.Class);

    private Operand Lookup(Operand source, RelationshipSymbol relationship, string method, ClassSymbol element)
    {
        Variable identified = Identify(body, source, relationship.From.Class, new Need(span, $"`{relationship}`"));
        Operand set = _store.AsSet(_store.Links(method, _store.NameOf(relationship), identified), element);
        body.Moves.Release(source with { Variable = identified }, source);
        return set;
    }

    // (TSFrom), (TSTo)
    private Operand End(Variable link, RelationshipSymbol relationship, string name)
    {
        bool isFrom = name == RelationshipRules.From;
        Variable end = _store.Call(nameof(Link), isFrom ? nameof(Link.Source) : nameof(Link.Target), _store.Read(link, relationship.Node));
        return new Operand(_store.As(end, (isFrom ? relationship.From : relationship.To).Seen), span);
    }

    // On Dyn, the value's class decides between the relationship's meaning and an ordinary field.
    private Place? DynamicMember(Place owner, Operand value, Identifier name)
    {
        List<(ClassSymbol Class, Func<Variable, Operand> Give)> records = [];
        List<(ClassSymbol Class, Func<Variable, Operand> Give)> reads = [];
        foreach (RelationshipSymbol each in Table.All)
        {
            if (each is { Record: { } record, RecordClass: { } recordClass } && recordClass.FindField(name.Text) is not null)
            {
                records.Add((each.Class, link => new Operand(_store.Read(link, record), owner.Span)));
            }
            else if (each.Parent is null && name.Text is RelationshipRules.From or RelationshipRules.To)
            {
                reads.Add((each.Class, link => End(link, each, name.Text)));
            }
        }

        if (Table.Find(name, body.Names.File) is { } relationship)
        {
            ClassSymbol source = relationship.From.Class;
            bool isAnyState = source.Kind == ClassKind.State && !source.Root.Family.Any(state => state.FindField(name.Text) is not null);
            reads.Add((isAnyState ? source.Root : source, known => Targets(new Operand(known, owner.Span), relationship)));
        }

        Place field = new FieldPlace(body, span, records.Count == 0 ? owner : new ValuePlace(body, Choose(value, records, () => value) with { Span = owner.Span }), name);
        return reads.Count > 0 ? new RedirectedPlace(body, field, () => Choose(value, reads, field.Read)) : records.Count > 0 ? field : null;
    }

    private Operand Choose(Operand value, List<(ClassSymbol Class, Func<Variable, Operand> Give)> cases, Func<Operand> otherwise)
    {
        if (cases is not [var (@class, give), ..])
        {
            return otherwise();
        }

        Scope outer = Flow.Scope;
        Variable subject = value.Variable;
        FixedType type = new(@class);
        Fork fork = Flow.Branch((whenTrue, whenFalse) =>
            @class.Kind == ClassKind.State ? new TestState(span, subject, @class, whenTrue, whenFalse) : new TestType(span, subject, type, whenTrue, whenFalse));
        return body.Expressions.Select(
            fork, outer, span, null, () => give(@class.Kind == ClassKind.State ? subject : body.Values.CopyAs(subject, type, span)), () => Choose(value, cases[1..], otherwise));
    }

    /// <summary>A field of a <c>Dyn</c> value, whose name may turn out to mean something that can only be read.</summary>
    private sealed class RedirectedPlace(BodyTyper body, Place field, Func<Operand> read) : Place(body, field.Span)
    {
        public override GftType Type => GftType.Dyn;

        public override Operand Read() => read();

        public override Operand Write(Operand value, Span operation, bool givesOld) => field.Write(value, operation, givesOld);
    }
}
