using Gft.Compiler.Diagnostics;
using Gft.Compiler.Gftil;
using Gft.Compiler.Syntax;
using Gft.Compiler.Text;
using Gft.Compiler.Types;
using Gft.Compiler.Typing;

namespace Gft.Compiler.Repl;

/// <summary>A top-level variable between two entries, with all that typing knew of it.</summary>
internal sealed record LiveVariable(string Name, Local Local, Binding? Binding)
{
    public GftType Type => Binding?.Type ?? Local.Variable.BaseType;

    /// <summary>The type, with only the states that the object may be in.</summary>
    public GftType KnownType => Type.NarrowedTo(Binding?.States);

    public Parameter AsParameter => new(Name, Local.Variable.IsUnrestricted ? Local.Variable.BaseType : Type, GftType.Dyn, Local.Variable.Span);
}

/// <summary>
/// Types the statements of one entry as a function of the live variables. It returns a <c>Dyn[]</c> of the variables that are
/// live afterwards and then the value to show; the variables keep their permissions.
/// </summary>
internal sealed class EntryTyper(ProgramTyper program, BodySource source, ExpressionStatement? shown, BodyWork work)
{
    public static ArrayType ResultType { get; } = new(GftType.Dyn);

    private readonly BodyTyper _body = new(program, source.Scope, source.Symbol.Name, source.Body, work);

    public IReadOnlyList<LiveVariable> Outgoing { get; private set; } = [];

    public GftType ShownType { get; private set; } = GftType.Void;

    private Flow Flow => _body.Flow;

    public Translation Translate(IReadOnlyList<LiveVariable> incoming)
    {
        Span span = source.Body.Span;
        List<Variable> parameters = Admit(incoming);
        Flow.EnterBlock(span.End);
        Variable? value = null;
        if (FindReturn(source.Body) is { } exit)
        {
            _body.Report(Code.Misplaced, exit.Span, "there is no function here to return from", "`:quit` ends the session");
        }
        else
        {
            foreach (Statement statement in source.Body.Children().OfType<Statement>())
            {
                value = Translate(statement);
            }
        }

        Finish(value ?? Peek(_body.Values.Void(span).Variable, span), span.LastCharacter);
        _body.Output.Functions.Insert(0, new Function(source.Symbol, parameters, ControlFlow.Arrange(Flow.Entry)));
        return _body.Output;
    }

    /// <summary>
    /// After a plain attempt that counts, adds the sets of states that a precise one finds, which a later entry may need.
    /// A plain <c>try</c> does not run as the precise rules assume, so nothing is learnt of an entry that has one.
    /// </summary>
    public void LearnSets(IReadOnlyList<LiveVariable> incoming)
    {
        if (work.IsPrecise || work.HasTry || work.IsPastLimit || program.Rules != Rules.Practical)
        {
            return;
        }

        EntryTyper precise = this;
        bool isAccepted = Attempts.Preview(program, preview =>
        {
            precise = new EntryTyper(program, source, shown, preview);
            precise.Translate(incoming);
        });
        if (isAccepted)
        {
            Outgoing = SetsAcrossEntries.Add(Outgoing, precise.Outgoing);
            ShownType = ShownType.NarrowedTo(StateSet.Both(ShownType.ObjectPart?.PossibleStates, precise.ShownType.ObjectPart?.PossibleStates));
        }
    }

    private static ReturnStatement? FindReturn(SyntaxNode node) => node as ReturnStatement
        ?? node.Children().OfType<SyntaxNode>().Where(child => child is not Expression).Select(FindReturn).FirstOrDefault(found => found is not null);

    private List<Variable> Admit(IReadOnlyList<LiveVariable> incoming)
    {
        Dictionary<Variable, Variable> renewed = incoming.ToDictionary(
            live => live.Local.Variable, live => Flow.NewVariable(live.Name, live.Local.Variable.BaseType, live.Local.Variable.Span));
        IEnumerable<LiveVariable> admitted = work.IsPrecise ? incoming : SetsAcrossEntries.ForPlainRules(incoming, source.Body);
        foreach ((string name, Local local, Binding? binding) in admitted)
        {
            Variable variable = renewed[local.Variable];
            Name(name, local with { Variable = variable });
            Flow.Adopt(variable, binding, renewed);
            work.NeedsPrecision |= binding?.LostBy is not null;
        }

        return [.. incoming.Select(live => renewed[live.Local.Variable])];
    }

    // With no home a variable never lets go, as a later entry may name it.
    private void Name(string name, Local local) => Flow.AddName(name, local with { Home = null });

    private Variable? Translate(Statement statement)
    {
        if (ReferenceEquals(statement, shown))
        {
            Operand operand = _body.Expressions.Evaluate(shown.Expression);
            ShownType = _body.Moves.TypeOf(operand).NarrowedTo(_body.Narrowing.StatesOf(operand.Variable));
            Variable value = Peek(operand.Variable, operand.Span);
            _body.Moves.Release(operand);
            return value;
        }

        if (statement is UsingStatement { Body: null })
        {
            _body.Report(Code.Misplaced, statement.Span, "a session has no end at which `using` could dispose of this", "write `using (…) { … }`");
        }
        else if (statement is LocalDeclaration declaration && _body.Locals.Find(declaration.Name.Text) is { } earlier)
        {
            Redeclare(declaration, earlier.Variable);
        }
        else
        {
            _body.Statements.TranslateAll([statement]);
        }

        foreach ((string name, Local local) in Flow.Scope.Names.Where(named => named.Value.Home is not null))
        {
            Name(name, local);
        }

        return null;
    }

    private void Redeclare(LocalDeclaration declaration, Variable earlier)
    {
        GftType? type = declaration.Type is null ? null : _body.Resolve(declaration.Type);
        Operand value = _body.Expressions.Evaluate(declaration.Initializer, type);
        Flow.RemoveName(declaration.Name.Text);
        _body.Locals.Declare(declaration.Name, type, value);
        _body.Moves.Release(earlier, declaration.Span, "is replaced");
    }

    private void Finish(Variable shownValue, Span span)
    {
        _body.MovedFields.RequireAllBack(span, "the entry ends");
        Outgoing = [.. Flow.Scope.Names.OrderBy(named => named.Value.Variable.Id).Select(named => new LiveVariable(named.Key, named.Value, Flow.Context[named.Value.Variable]))];
        List<Variable> live = [.. Outgoing.Select(variable => variable.Local.Variable)];
        foreach (Variable nameless in Flow.Context.Entries().Select(entry => entry.Variable).Except(live))
        {
            _body.Moves.Release(nameless, span, "is discarded");
        }

        List<Variable> values = [.. live.Select(variable => Peek(variable, span)), shownValue];
        Flow.Terminate(new Return(span, Flow.Compute(ResultType, span, result => new ArrayOf(span, result, ResultType, values)).Variable));
    }

    private Variable Peek(Variable variable, Span span) => _body.Handlers.Showing(
        variable,
        () => Flow.Compute(GftType.Dyn, span, copy => new Copy(span, copy, variable, variable.BaseType, GftType.Dyn)).Variable);
}
