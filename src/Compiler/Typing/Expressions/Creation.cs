using Gft.Compiler.Diagnostics;
using Gft.Compiler.Gftil;
using Gft.Compiler.Syntax;
using Gft.Compiler.Text;
using Gft.Compiler.Types;
using Gft.Compiler.Typing.Declarations;

namespace Gft.Compiler.Typing;

/// <summary>The expressions that fill an object's fields: <c>new</c>, <c>&lt;-</c> and <c>clone</c>.</summary>
internal sealed class Creation(BodyTyper body)
{
    private Flow Flow => body.Flow;

    private ProgramTyper Program => body.Program;

    // (TRnew)
    public Operand New(NewExpression creation, GftType? expected)
    {
        ClassSymbol? relative = expected is null ? null : expected.NonNull.NamedClass;
        (GftType type, List<Operand>? inferred) = Infer(creation, relative) ?? (body.Resolve(creation.Type, relative), null);
        if (type is not (ObjectType or FixedType or ErrorType))
        {
            return body.DotNet.New(type, creation);
        }

        // Only a factory for C# names its class by a type parameter, and who may have one is decided where it is made.
        if (type is ObjectType { Class: var state } && !body.Names.IsTypeParameter(creation.Type))
        {
            StateEntry.Check(body, state, creation.Span);
        }

        return Make(type, inferred ?? Evaluate(creation.Arguments, type.NamedClass), creation.Span);
    }

    /// <summary>A new object of an object type or a fixed type, from arguments that are already evaluated.</summary>
    public Operand Make(GftType type, List<Operand> arguments, Span span)
    {
        if (type.NamedClass is not { } @class || Fill(@class, arguments, span) is not { } values)
        {
            return Fail(arguments, span);
        }

        Operand result = Flow.Compute(type is FixedType ? type : ObjectType.Fresh(@class), span, variable => new New(span, variable, @class, values));
        body.Narrowing.Learn(result.Variable, StateSet.Exactly(@class));
        body.Unfinished.SetStates(result.Variable, @class.IsTransient ? [@class] : []);
        body.Moves.Consume(values);
        body.Moves.Release(arguments);
        return result;
    }

    public Operand Update(UpdateExpression update)
    {
        Place place = body.Places.Settle(body.Places.Resolve(update.Target));
        ClassSymbol? @class = Program.Types.ResolveState(update.Class, body.Names, place.Type.ObjectPart?.Class);
        List<Operand> arguments = Evaluate(update.Arguments, @class);
        List<Variable>? values = @class is null ? null : Fill(@class, arguments, update.Span);
        Scope outer = Flow.Scope;
        Operand target = place.Open();

        // By the plain rules a field that a pattern has named is only lent, so this change could do nothing but fail.
        bool dropsNamedField = Flow.Scope.Loans.Exists(loan => loan.IsNamed && loan.Root == target.Variable);
        body.Work.NeedsPrecision |= dropsNamedField && body.IsStrict;
        if (@class is null || values is null)
        {
            Flow.Poison(target.Variable);
            Fail(arguments, update.Span);
        }
        else
        {
            ChangeState(target, @class, values, update.Span);
            body.Moves.Release(arguments);
        }

        Flow.Leave(outer, update.Span);
        place.Release();
        return body.Values.Void(update.Span);
    }

    public Operand Clone(Operand source, Span span)
    {
        GftType type = body.Moves.TypeOf(source);
        ClassSymbol? @class = type.NamedClass;
        if (type is NullableType or NullType)
        {
            body.Mismatches.ReportNullable(source, "`clone` needs an object");
        }
        else if (type is not (DynType or ErrorType) && @class is not { Origin: ClassOrigin.Declared })
        {
            body.Report(Code.NotCloneable, span, $"only an object can be cloned, and this is `{type}`");
        }
        else if (@class is { IsObject: false } && @class.Family.Where(Program.Placement.Knows).SelectMany(c => c.OwnFields).Concat(@class.Fields).FirstOrDefault(f => f.Type.ObjectPart is { Access: Access.Full }) is { } owned)
        {
            body.Report(new Diagnostic(Code.NotCloneable, span, $"{source.Variable.Description} cannot be cloned: two objects would hold the `full` permission of `{owned.Name}`")
                .WithLabel(owned.Span, $"{owned.Owner} has this `full` field")
                .WithHelp("build the copy with `new`, or make the field `shared` or `pure`"));
        }
        else if (type is not ErrorType)
        {
            if (@class is not null && StandardCloneRules.WhyNot(Program, @class, source.Variable.Description, span) is { } refusal)
            {
                body.ReportStrict(refusal);
            }

            Variable original = body.Values.Narrowed(source);
            Operand copy = Flow.Compute(type is ObjectType state ? ObjectType.Fresh(state.Class) : type, span, result => new Duplicate(span, result, original, type));
            body.Moves.Release(source);
            return copy;
        }

        body.Moves.Release(source);
        return Flow.Failed(span);
    }

    // (TRupdate), (TRupdate_d)
    private void ChangeState(Operand target, ClassSymbol next, List<Variable> values, Span span)
    {
        Cause demotion = new(CauseKind.DemotedByUpdate, span);
        Program.Placement.CheckUpdate(body.Moves.TypeOf(target), next, span);
        body.Moves.Consume(values);
        switch (body.Moves.TypeOf(target))
        {
            case DynType:
                bool isForbidden = StateEntry.FailsThroughDyn(body, next, span);
                Flow.Emit(new DynamicUpdate(span, target.Variable, next, values) { IsForbidden = isForbidden });
                Flow.Demote(demotion, "`<-`");
                break;
            case ObjectType { Permission.CanWrite: false } known:
                body.Mismatches.ReportNotWritable(target, known, "change its state", span);
                break;
            case ObjectType known when !next.IsSubclassOf(known.Guarantee):
                body.Mismatches.ReportLeavesGuarantee(target, known, next, span);
                break;
            case ObjectType known:
                StateEntry.Check(body, next, span);
                List<FieldSymbol> dropped = body.MovedFields.Drop(target.Variable, span);
                body.Unfinished.CheckUpdate(target, known.Class, span);
                Flow.Emit(new Update(span, target.Variable, known, next, values) { Dropped = dropped });
                Flow.Demote(demotion, "`<-`", Program.Rules == Rules.Practical ? known.Class : null);
                Flow.Change(target.Variable, known with { Class = next }, new Cause(CauseKind.Updated, span));
                body.Narrowing.Learn(target.Variable, StateSet.Exactly(next));
                body.Unfinished.SetStates(target.Variable, next.IsTransient ? [next] : []);
                break;
            case NullableType { Inner: ObjectType } or NullType:
                body.Mismatches.ReportNullable(target, "`<-` needs an object");
                break;
            case var other and not ErrorType:
                body.Report(Code.TypeMismatch, target.Span, $"`{other}` has no states, so `<-` cannot change it");
                break;
        }
    }

    private static List<FieldSymbol> Required(ClassSymbol? @class) => [.. @class?.Fields.Where(field => !field.HasInitializer) ?? []];

    private List<Operand> Evaluate(IReadOnlyList<Expression> arguments, ClassSymbol? @class)
    {
        List<FieldSymbol> fields = Required(@class);
        List<Place> places = [.. arguments.Select((argument, i) => Prepare(argument, i < fields.Count ? fields[i].Type : GftType.Error))];
        return [.. places.Select((place, i) => place.Finish(fields.ElementAtOrDefault(i)?.Type))];
    }

    // A field that is to be taken stays with its owner until the other arguments, which may use the owner, have run.
    private Place Prepare(Expression argument, GftType wanted)
    {
        if (argument is not (NameExpression or MemberExpression))
        {
            return new ValuePlace(body, body.Expressions.Evaluate(argument, wanted));
        }

        Place place = body.Places.Resolve(argument);
        return place is FieldPlace field && field.MustBeTakenAs(wanted) ? place : new ValuePlace(body, place.Finish(wanted));
    }

    /// <summary>A value for every field: the initialisers run first, and then the arguments are taken from left to right.</summary>
    private List<Variable>? Fill(ClassSymbol @class, List<Operand> arguments, Span span)
    {
        List<FieldSymbol> fields = [.. @class.Fields];
        if (Program.Classes.IsBroken(@class) || !CanBeMade(@class, fields, arguments.Count, span))
        {
            return null;
        }

        Dictionary<FieldSymbol, Operand> initial = fields.Where(field => field.HasInitializer).ToDictionary(field => field, field => Initialize(field, span));
        int given = 0;
        List<Variable> values = [.. fields.Select(field => body.Operands.Take(
            field.HasInitializer ? initial[field] : arguments[given++], field.Type, new Need(span, $"the field `{field.Name}`")))];
        arguments.AddRange(initial.Values);
        return values;
    }

    private bool CanBeMade(ClassSymbol @class, List<FieldSymbol> fields, int given, Span span)
    {
        List<FieldSymbol> required = Required(@class);
        Diagnostic? error = @class.IsAbstract
                ? new Diagnostic(Code.AbstractMisused, span, $"no object can be `{@class}` itself, because it is {(@class.Origin == ClassOrigin.TypeParameter ? "a type parameter" : "abstract")}")
                    .WithHelp(@class.Family.Where(c => !c.IsAbstract).Select(c => c.Name).ToList() is [_, ..] concrete ? $"use {Spelling.List(concrete, "or")}" : null)
            : @class.Origin == ClassOrigin.Relationship
                ? new Diagnostic(Code.IllFormedRelationship, span, "`new` cannot make a link").WithHelp($"write `{@class}.add(a, b)`")
            : fields.Count > Limits.Parameters ? new Diagnostic(Code.PastLimit, span, $"a class can have at most {Limits.Parameters} fields")
            : required.Count != given
                ? new Diagnostic(Code.WrongArgumentCount, span, $"`{@class}` takes {Spelling.Count(required.Count, "argument")}, not {given}")
                    .WithHelp(required.Count == 0 ? null : $"give every field that has no initialiser, inherited ones first: {Spelling.List(required.Select(f => $"`{f.Type} {f.Name}`"), "and")}")
            : null;
        if (error is not null)
        {
            body.Report(error);
        }

        return error is null;
    }

    // A number's digits are read from its own span, though the step belongs to the place that makes the object.
    private Operand Initialize(FieldSymbol field, Span span) => Program.Initializers.LiteralOf(field) switch
    {
        null => body.Invocations.Invoke(Program.Initializers.FunctionOf(field), [], span, dispatchClass: null),
        LiteralExpression literal => body.Values.Literal(ConstantValues.Of(literal), span),
        var other => body.Expressions.Evaluate(other with { Span = span }),
    };

    // `new Box(5)` for `new Box<int>(5)`, where nothing else says what the type arguments are.
    private (GftType Type, List<Operand>? Arguments)? Infer(NewExpression creation, ClassSymbol? relative)
    {
        if (creation.Type is not NamedTypeSyntax { Arguments: [] } name || body.Names.IsTypeParameter(name)
            || Program.Names.FindTemplate(name.Parts, body.Names.File) is not { Arity: > 0 } template
            || (Program.Names.ImpliedArguments(template, relative) ?? Program.Names.ImpliedArguments(template, body.Names.Class)) is not null)
        {
            return null;
        }

        List<TypeSyntax?> written = [];
        for (ClassTemplate? at = template; at is not null; at = at.Parent)
        {
            written.InsertRange(0, at.Declaration.Fields.Where(field => field.Initializer is null).Select(field => field.Type));
        }

        TypeInference inference = new(body, template.Declaration.TypeParameters, new NameScope(template.File));
        List<Place> arguments = inference.Evaluate(creation.Arguments, [.. creation.Arguments.Select((_, i) => written.ElementAtOrDefault(i))]);
        GftType type = inference.Solve($"new {name.Name.Text}", creation.Span) is { } solved ? Program.Names.Instantiate(template, solved.Types, name.Span) : GftType.Error;
        return (type, [.. arguments.Select(argument => argument.Finish())]);
    }

    private Operand Fail(List<Operand> arguments, Span span) => body.Calls.Abandon(arguments.ConvertAll<Place>(argument => new ValuePlace(body, argument)), span);
}
