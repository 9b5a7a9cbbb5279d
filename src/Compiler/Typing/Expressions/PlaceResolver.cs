using Gft.Compiler.Diagnostics;
using Gft.Compiler.Gftil;
using Gft.Compiler.Interop;
using Gft.Compiler.Syntax;
using Gft.Compiler.Text;
using Gft.Compiler.Types;
using Gft.Compiler.Typing.Declarations;
using Gft.Compiler.Typing.Relationships;

namespace Gft.Compiler.Typing;

/// <summary>Finds what a name, member or index expression stands for.</summary>
internal sealed class PlaceResolver(BodyTyper body)
{
    private ProgramTyper Program => body.Program;

    private OverwrittenOperands Overwritten => field ??= new(body.Source);

    public Place Resolve(Expression expression, GftType? expected = null) => Observed(expression.Span, expression switch
    {
        NameExpression name => Name(name, "variable"),
        ThisExpression => This(expression.Span),
        MemberExpression member => Member(Resolve(member.Target), member),
        IndexExpression index => Element(index),
        CallExpression call => body.DotNet.PlaceOfResult(body.Expressions.Evaluate(call, expected)),
        _ => new ValuePlace(body, body.Expressions.Evaluate(expression, expected)),
    });

    public Place This(Span span)
    {
        body.Observer?.LooksUp(body, span, Parameter.ReceiverName);
        if (body.Locals.Find(Parameter.ReceiverName) is { } receiver)
        {
            return new ValuePlace(body, new Operand(receiver.Variable, span), receiver);
        }

        body.Report(Code.Misplaced, span, body.Names.Class is null ? "`this` exists only inside a method" : "a field initialiser runs before there is a `this`");
        return Failed(span);
    }

    /// <summary>Whether a bare name means <c>this.name</c>.</summary>
    public bool IsImplicitMember(string name) => body.Locals.Find(name) is null && body.Names.Class is { } owner && Program.IsMember(owner, name);

    /// <param name="what">What an error should say is missing.</param>
    public Place Name(NameExpression syntax, string what)
    {
        Identifier name = new(syntax.Span, syntax.Name);
        body.Observer?.LooksUp(body, name.Span, name.Text);
        if (body.Locals.Find(name.Text) is { } local)
        {
            RefuseTypeArguments(syntax.TypeArguments, name);
            return PlaceOf(local, syntax);
        }

        if (IsImplicitMember(name.Text))
        {
            return Field(This(syntax.Span), name, syntax.Span);
        }

        if ((Global(Program.Globals.Find(name, body.Names.File, isType: false), syntax, syntax.TypeArguments) ?? Qualifier([name], syntax.TypeArguments, syntax.Span)) is { } found)
        {
            return found;
        }

        if (name.Text == Sets.EmptyName)
        {
            return new ValuePlace(body, new Sets(body, syntax.Span).Empty());
        }

        ReportUnknown(name, syntax.TypeArguments.Count, what);
        return Failed(syntax.Span);
    }

    public Place Member(Place target, MemberExpression member)
    {
        if (target is QualifierPlace qualifier)
        {
            return Qualified(qualifier, member);
        }

        RefuseTypeArguments(member.TypeArguments, member.Name);
        if (TupleNames.InRest(target.Type, member.Name.Text) is { } inner)
        {
            Place rest = Member(target, member with { Name = member.Name with { Text = "Rest" } });
            return Member(rest, member with { Name = member.Name with { Text = inner } });
        }

        if (target.HoldsStruct)
        {
            return body.DotNet.Member(target, member);
        }

        Place owner = Settle(target);
        if (owner is not ValuePlace { Operand: var operand } || owner.Type is NullableType || !owner.Type.IsUnrestricted || owner.Type is FixedType)
        {
            return Field(owner, member.Name, member.Span);
        }

        if (owner.Type is SetType)
        {
            return new Sets(body, member.Span).Member(operand, member.Name);
        }

        return owner.Type is ArrayType && member.Name.Text == LengthPlace.Name
            ? new LengthPlace(body, member.Span, body.Values.Narrowed(operand))
            : body.DotNet.Member(owner, member);
    }

    /// <summary>Reads a place now, unless it can be lent: then its turn comes when the operation looks at its variables.</summary>
    public Place Settle(Place place) => place.CanLend || place is ValuePlace ? place : Observed(place.Span, new ValuePlace(body, place.Finish()));

    /// <summary>The value that a variable has here: a copy, if a later operand of the same operation may change it.</summary>
    public Operand ValueNow(NameExpression name, Operand variable)
    {
        GftType type = body.Moves.TypeOf(variable);
        bool isValue = variable.Variable.IsUnrestricted || type is DynType;
        if (!isValue || !Overwritten.MayChangeWhileWaiting(name, type is ClrType { IsValueType: true }))
        {
            return variable;
        }

        return variable with { Variable = body.Values.Snapshot(body.Values.Narrowed(variable), variable.Span) };
    }

    /// <summary>Converts the new value of a dynamic swap to <c>Dyn</c>.</summary>
    public Variable GiveToDyn(Operand value, Span operation)
    {
        Variable stored = body.Values.AsDyn(value);
        body.Moves.Convert(value with { Variable = stored }, GftType.Dyn, new Need(operation, "`Dyn`"));
        return stored;
    }

    /// <summary>The states of one hierarchy are one object, so they share their private members. Reports a member that is out of reach.</summary>
    public bool IsAccessible(MemberSymbol member, ClassSymbol owner, Span use)
    {
        Span Home(ClassSymbol @class) => (@class.Kind == ClassKind.State ? @class.Root : @class).Span;
        if (!member.IsPrivate || (body.Names.Class is { } here && Home(here) == Home(owner)))
        {
            return true;
        }

        body.Report(new Diagnostic(Code.Private, use, $"`{member.Name}` is private to `{(owner.Kind == ClassKind.State ? owner.Root : owner)}`").WithLabel(member.Span, "declared here"));
        return false;
    }

    public ValuePlace Failed(Span span) => new(body, body.Flow.Failed(span));

    private ValuePlace PlaceOf(Local local, NameExpression name)
    {
        Operand variable = new(local.Variable, name.Span);

        // As in C#, a receiver of a value type is the variable itself.
        bool isPlace = Overwritten.RoleOf(name) switch
        {
            NameRole.Target => true,
            NameRole.Receiver => ClrSubtyping.IsValueType(local.Variable.BaseType),
            _ => false,
        };
        Operand value = isPlace ? variable : ValueNow(name, variable);
        return new ValuePlace(body, value, value == variable ? local : null);
    }

    private Place Observed(Span expression, Place place)
    {
        body.Observer?.Resolved(body, expression, place);
        return place;
    }

    private Place Field(Place owner, Identifier name, Span span) =>
        (Program.Relationships.All.Count > 0 ? new Navigation(body, span).Member(owner, name) : null) ?? new FieldPlace(body, span, owner, name);

    private Place? Global(Global? global, Expression syntax, IReadOnlyList<TypeSyntax> typeArguments) => global switch
    {
        FunctionGlobal function => new FunctionPlace(body, syntax, function.Template, typeArguments),
        ConstantGlobal constant => Program.Constants.Find(constant, syntax.Span) is { } value ? new ValuePlace(body, body.Values.Literal(value, syntax.Span)) : Failed(syntax.Span),
        _ => null,
    };

    private Place? Qualifier(List<Identifier> parts, IReadOnlyList<TypeSyntax> typeArguments, Span span)
    {
        GftType? type = (parts.Count == 1 ? TypeResolver.OfKeyword(parts[0].Text) : null) ?? Program.Names.FindType(new NamedTypeSyntax(span, parts, typeArguments), body.Names);
        return type is ErrorType ? Failed(span)
            : type is not null ? new QualifierPlace(body, span, null, type)
            : Program.Names.FindNamespace(FileScope.Dotted(parts), body.Names.File) is { } @namespace ? new QualifierPlace(body, span, @namespace, null)
            : null;
    }

    private Place Qualified(QualifierPlace qualifier, MemberExpression member)
    {
        if (qualifier.Namespace is not { } @namespace)
        {
            return qualifier.NamedType is { } type and not (ObjectType or FixedType) ? body.DotNet.StaticMember(type, member) : new ValuePlace(body, qualifier.Read());
        }

        List<Identifier> parts = [.. @namespace.Split('.').Select(part => new Identifier(qualifier.Span, part)), member.Name];
        Global? global = Program.Globals.Visible(@namespace, member.Name, body.Names.File, isType: false);
        if ((Global(global, member, member.TypeArguments) ?? Qualifier(parts, member.TypeArguments, member.Span)) is { } found)
        {
            return found;
        }

        body.Report(Code.UnknownName, member.Name.Span, $"the namespace `{@namespace}` has nothing public named `{member.Name.Text}`");
        return Failed(member.Span);
    }

    private Place Element(IndexExpression syntax)
    {
        Place owner = Resolve(syntax.Target);
        if (owner.HoldsStruct)
        {
            return body.DotNet.Element(owner, syntax);
        }

        Operand target = owner.Finish();
        GftType type = body.Moves.TypeOf(target);
        if (type is ClrType || type == GftType.String)
        {
            return body.DotNet.Element(new ValuePlace(body, target), syntax);
        }

        List<Operand> indices = [.. syntax.Indices.Select(index => body.Expressions.Evaluate(index))];
        Need need = new(syntax.Span, "an index");
        switch (body.Moves.TypeOf(target))
        {
            case ArrayType array when indices is [var index]:
                return new ElementPlace(body, syntax.Span, new ElementLocation(body.Values.Narrowed(target), body.Operands.TakeLast(index, GftType.Int, need), array.Element));
            case DynType when indices is [var index]:
                Variable collection = body.Values.Snapshot(target.Variable, target.Span);
                Variable key = body.Operands.TakeLast(index, GftType.Dyn, need);
                return new DynamicElementPlace(body, syntax.Span, collection, key, index.Constant);
            case ArrayType or DynType:
                body.Report(Code.WrongArgumentCount, syntax.Span, "an array takes one index", "for an array of arrays, write `a[i][j]`");
                break;
            case NullableType or NullType:
                body.Mismatches.ReportNullable(target, "`[…]` needs an array");
                break;
            case var other and not ErrorType:
                body.Report(Code.TypeMismatch, syntax.Span, $"`{other}` is not an array, so it cannot be indexed");
                break;
        }

        body.Moves.Release([target, .. indices]);
        return Failed(syntax.Span);
    }

    private void RefuseTypeArguments(IReadOnlyList<TypeSyntax> arguments, Identifier name)
    {
        if (arguments.Count > 0)
        {
            body.Report(Code.BadTypeArguments, name.Span, $"`{name.Text}` takes no type arguments");
        }
    }

    private void ReportUnknown(Identifier name, int arity, string what)
    {
        ClassSymbol? owner = body.Names.Class;
        if (owner is not null && Program.Classes.IsBroken(owner))
        {
            return;
        }

        if (!Program.Diagnostics.IsCrowded && owner?.Root.Family.FirstOrDefault(state => Program.IsMember(state, name.Text)) is { } sibling)
        {
            body.Report(Code.UnknownName, name.Span, $"{owner} has no member named `{name.Text}`", $"{sibling} has one: where `this` is {sibling}, write `this.{name.Text}`");
            return;
        }

        if (!Program.Diagnostics.IsCrowded && body.Names.File.Syntax.Statements.OfType<LocalDeclaration>().FirstOrDefault(local => local.Name.Text == name.Text) is { } topLevel)
        {
            bool isInScript = body.Names.File.Syntax.Statements.Any(statement => statement.Span.Contains(name.Span));
            body.Report(new Diagnostic(Code.UnknownName, name.Span, $"`{name.Text}` is not in scope here")
                .WithLabel(topLevel.Name.Span, "it is a variable of the top-level statements from here on")
                .WithHelp(isInScript ? null : "functions cannot see those; pass it as a parameter, or make it a `const`"));
            return;
        }

        IEnumerable<string> members = owner is null ? [] : owner.Fields.Concat<MemberSymbol>(owner.OwnMethods).Select(member => member.Name);
        Program.ReportUnknown(name, arity, body.Names.File, what, body.Flow.Scope.Names.Keys.Order(StringComparer.Ordinal).Concat(members).Append("print"));
    }
}
