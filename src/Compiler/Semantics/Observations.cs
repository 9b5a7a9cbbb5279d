using Gft.Compiler.Gftil;
using Gft.Compiler.Syntax;
using Gft.Compiler.Text;
using Gft.Compiler.Types;
using Gft.Compiler.Typing;
using Gft.Compiler.Typing.Declarations;

namespace Gft.Compiler.Semantics;

/// <summary>
/// What typing saw, by place. The last sight of a place wins: that is a loop's fixed point, and generic code with its stand-ins.
/// But a sight in which an error has erased the type never replaces one that had it, unless that one's attempt was discarded.
/// </summary>
internal sealed class Observations(CancellationToken cancellation) : IBodyObserver
{
    private readonly HashSet<BodyWork> _discarded = [];

    public CancellationToken Cancellation { get; set; } = cancellation;

    /// <summary>The bodies that only the plain rules have shown, each with the way to type it again.</summary>
    public Dictionary<BodyWork, Action<BodyWork>> PlainBodies { get; } = [];

    /// <summary>The uses of bare names and of <c>this</c>, and the names that declare variables.</summary>
    public Dictionary<Span, Point> Names { get; } = [];

    /// <summary>By the last part of the name.</summary>
    public Dictionary<Span, (NamedTypeSyntax Syntax, NameScope Scope)> Types { get; } = [];

    public Dictionary<Span, Receiver> Expressions { get; } = [];

    public Dictionary<Span, Variable> Captures { get; } = [];

    /// <summary>The overload that was chosen, by where its call ends and its name.</summary>
    public Dictionary<(SourceText Source, int End, string Name), Interop.ClrMember> Overloads { get; } = [];

    public Dictionary<Span, Point> Starts { get; } = [];

    public Dictionary<Span, Point> Ends { get; } = [];

    public Dictionary<Span, Point> Entries { get; } = [];

    /// <summary>The name at the end of a declaration such as <c>Open f</c>.</summary>
    public static Span NameIn(Span declaration, string name) =>
        declaration.Source.Text.AsSpan(declaration.Start, declaration.End - declaration.Start).EndsWith(name, StringComparison.Ordinal)
            ? declaration with { Start = declaration.End - name.Length }
            : declaration;

    public void LooksUp(BodyTyper body, Span span, string name)
    {
        Cancellation.ThrowIfCancellationRequested();

        // The compiler's own rewritings reuse spans for names that the text does not have.
        bool isWritten = name == Parameter.ReceiverName || span.Source.Text.AsSpan(span.Start).StartsWith(name, StringComparison.Ordinal);
        bool isErased = body.Locals.Find(name) is { } local && body.Flow.TypeOf(local.Variable) is ErrorType;
        if (isWritten && !(isErased && Counts(Names.GetValueOrDefault(span)?.Body)))
        {
            Record(Names, span, body);
        }
    }

    public void LooksUpType(NamedTypeSyntax syntax, NameScope scope) => Types[syntax.Name.Span] = (syntax, scope);

    public void LooksUpClass(IReadOnlyList<Identifier> parts, FileScope file)
    {
        if (!Types.ContainsKey(parts[^1].Span))
        {
            LooksUpType(new NamedTypeSyntax(parts[^1].Span, parts, []), new NameScope(file));
        }
    }

    public void Resolved(BodyTyper body, Span expression, Place place)
    {
        Receiver seen = place is QualifierPlace qualifier
            ? new Receiver(body, qualifier.NamedType ?? GftType.Error) { IsTypeName = true, Namespace = qualifier.Namespace }
            : Receiver.Of(body, place);
        if (seen.Type is not ErrorType || !Counts(Expressions.GetValueOrDefault(expression)?.Body))
        {
            Expressions[expression] = seen;
        }
    }

    public void Declared(BodyTyper body, Identifier name)
    {
        if (name.Text != Parameter.ReceiverName && !Captures.ContainsKey(name.Span))
        {
            LooksUp(body, NameIn(name.Span, name.Text), name.Text);
        }
    }

    public void Captured(Span use, Variable variable)
    {
        if (variable.Span != use)
        {
            Captures[use] = variable;
        }
    }

    public void Emitted(Instruction instruction)
    {
        if (instruction is ClrCall call)
        {
            Overloads[(call.Span.Source, call.Span.End, call.Member.Name)] = call.Member;
        }
    }

    public void Before(BodyTyper body, Statement statement)
    {
        Cancellation.ThrowIfCancellationRequested();
        Record(Starts, statement.Span, body);
    }

    public void After(BodyTyper body, Statement statement) => Record(Ends, statement.Span, body);

    public void Enters(BodyTyper body, Statement statement) => Record(Entries, statement.Span, body);

    public void Discards(BodyWork attempt) => _discarded.Add(attempt);

    public void KeepsPlain(BodyWork attempt, Action<BodyWork> typeAgain) => PlainBodies[attempt] = typeAgain;

    /// <summary>Where the program declares a variable, even if this is a lambda's copy of it.</summary>
    public Span DeclarationOf(Variable variable)
    {
        for (int depth = 0; depth < Limits.Nesting && Captures.TryGetValue(variable.Span, out Variable? outer); depth++)
        {
            variable = outer;
        }

        return NameIn(variable.Span, variable.Name ?? "");
    }

    // A `finally` block is typed once for each way into it, and what holds there is what holds on any of them.
    private static void Record(Dictionary<Span, Point> points, Span place, BodyTyper body)
    {
        Point point = Point.Of(body);
        bool isAnotherWay = point.Scope.FinallyDepth > 0 && !point.IsTrial;
        if (isAnotherWay && points.GetValueOrDefault(place) is { IsTrial: false, Reach: Reach.Live } other && other.Body == body)
        {
            point = point.Reach == Reach.Live ? point with { OtherWay = other } : other;
        }

        points[place] = point;
    }

    private bool Counts(BodyTyper? seer) => seer is not null && !_discarded.Contains(seer.Work);
}
