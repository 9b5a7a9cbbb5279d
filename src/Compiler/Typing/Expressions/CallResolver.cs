using Gft.Compiler.Diagnostics;
using Gft.Compiler.Gftil;
using Gft.Compiler.Syntax;
using Gft.Compiler.Text;
using Gft.Compiler.Types;
using Gft.Compiler.Typing.Declarations;
using Gft.Compiler.Typing.Relationships;

namespace Gft.Compiler.Typing;

/// <summary>Finds what a call expression calls, and evaluates its operands in order.</summary>
internal sealed class CallResolver(BodyTyper body)
{
    private ProgramTyper Program => body.Program;

    private Flow Flow => body.Flow;

    public Operand Call(CallExpression call)
    {
        switch (call.Callee)
        {
            case NameExpression name when body.Places.IsImplicitMember(name.Name):
                return CallMember(body.Places.This(name.Span), new MemberExpression(name.Span, name, new Identifier(name.Span, name.Name), name.TypeArguments), call);
            case NameExpression { Name: "print" or "clone" } name when body.Locals.Find(name.Name) is null && Program.Globals.Find(new(name.Span, name.Name), body.Names.File, false) is null:
                return CallBuiltIn(name.Name, call);
            case NameExpression name:
                return CallPlace(body.Places.Name(name, "function"), call);
            case MemberExpression { Target: SuperExpression } member:
                return CallSuper(member, call);
            case MemberExpression member:
                return new DotNet.ConditionalCalls(body).Translate(call.Span, () => CallDotted(member, call));
            default:
                return CallPlace(body.Places.Resolve(call.Callee), call);
        }
    }

    /// <summary>A method call that the compiler makes on the program's behalf.</summary>
    public Operand CallEvaluated(Operand receiver, Identifier method, List<Operand> arguments) => Dispatch(
        [.. arguments.Prepend(receiver).Select(operand => new ValuePlace(body, operand))], new MemberExpression(method.Span, new ThisExpression(method.Span), method, []), method.Span);

    /// <summary>Evaluates the arguments of a call that has had an error. Their states are unknown afterwards.</summary>
    public Operand Abandon(IEnumerable<Expression> arguments, Span span) =>
        Abandon([.. arguments.Select(argument => argument is OutArgument ? DeclareFailed(argument) : body.Places.Settle(body.Places.Resolve(argument, GftType.Error)))], span);

    public Operand Abandon(List<Place> operands, Span span)
    {
        foreach (Place operand in operands)
        {
            if (operand is ValuePlace { Operand.Variable: var variable } && Flow.TypeOf(variable) is not DynType)
            {
                Flow.Poison(variable);
            }

            operand.Release();
        }

        return Flow.Failed(span);
    }

    /// <summary>Evaluates an argument. A field is left in place if it may have to be lent.</summary>
    public Place Argument(Expression argument, Parameter? parameter) => Prepare(body.Places.Resolve(argument, parameter?.Incoming), parameter);

    public Place Prepare(Place place, Parameter? parameter) =>
        place is ValuePlace || (parameter is not null && Invocations.MustLend(place, parameter)) ? place : new ValuePlace(body, place.Finish(parameter?.Incoming));

    public bool HasArity(string callee, int expected, int given, Span span, Span declaration)
    {
        if (expected != given)
        {
            body.Report(new Diagnostic(Code.WrongArgumentCount, span, $"{callee} takes {Spelling.Count(expected, "argument")}, not {given}").WithLabel(declaration, "declared here"));
        }

        return expected == given;
    }

    private ValuePlace DeclareFailed(Expression argument)
    {
        if (argument is OutArgument { Declares: true, Name: var name } && body.Locals.Find(name.Text) is null)
        {
            body.Locals.Declare(name, GftType.Error, Flow.Failed(argument.Span));
        }

        return body.Places.Failed(argument.Span);
    }

    private Operand CallDotted(MemberExpression member, CallExpression call)
    {
        Place target = body.Places.Resolve(member.Target);
        return target switch
        {
            QualifierPlace { NamedType: { } type and not (ObjectType or FixedType) } =>
                body.DotNet.CallStatic(type, member, call),
            QualifierPlace { NamedType: FixedType { Class: { Origin: ClassOrigin.Relationship } links } } =>
                new Navigation(body, call.Span).Call(links, member.Name, call),
            QualifierPlace => CallPlace(body.Places.Member(target, member), call),
            { HoldsStruct: true } => body.DotNet.CallMember(target, member, call),
            _ => CallMember(body.Places.Settle(target), member, call),
        };
    }

    // A signature is shared by all the types that differ only in tuple names, so each call puts its own back.
    private Operand WithNames(Operand result, GftType? named)
    {
        if (named is not { IsUnrestricted: true } || named != result.Variable.BaseType)
        {
            return result;
        }

        return Flow.Compute(named, result.Span, copy => new Copy(result.Span, copy, result.Variable, named, named));
    }

    private Operand CallPlace(Place callee, CallExpression call)
    {
        if (callee is FunctionPlace function)
        {
            return CallTemplate(function.Function, function.TypeArguments, [], call);
        }

        Place value = body.Places.Settle(callee);
        GftType type = value.Type.NonNull;
        if (type is DynType or ErrorType or NullType || FunctionTypes.ClassOf(type) is not null || type.ObjectPart is { Class.IsObject: true })
        {
            MemberExpression invoke = new(callee.Span, call.Callee, new Identifier(callee.Span, ClassSymbol.InvokeName), []);
            return WithNames(CallMember(value, invoke, call), (type as FixedType)?.NamedResult);
        }

        if (value is ValuePlace { Operand: var @delegate, Type: ClrType })
        {
            return body.DotNet.CallDelegate(@delegate, call);
        }

        body.Report(Code.TypeMismatch, callee.Span, $"`{value.Type}` is not a function, so it cannot be called");
        value.Release();
        return Abandon(call.Arguments, call.Span);
    }

    private Operand CallMember(Place receiver, MemberExpression member, CallExpression call)
    {
        (GftType type, string name) = (receiver.Type, member.Name.Text);
        if (receiver is ValuePlace { Operand: var value } && type.IsUnrestricted && (type is not (FixedType or NullableType) || body.DotNet.MayInherit(type, name)))
        {
            return type is SetType ? new Sets(body, call.Span).Call(value, member.Name, call) : body.DotNet.CallMember(receiver, member, call);
        }

        ClassSymbol? @class = receiver.ClassWith(name);
        if (@class is not null && (@class.FindField(name) is not null || RelationshipTable.IsMember(@class, name)))
        {
            return CallPlace(body.Places.Member(receiver, member), call);
        }

        if (@class is not null && Program.Classes.FindMethod(@class, name) is { IsGeneric: true } generic)
        {
            return CallTemplate(generic, member.TypeArguments, [receiver], call);
        }

        // The arguments can change the receiver's class, so this method only guides their evaluation.
        Signature? likely = (@class?.FindMethod(name) ?? StateDispatch.Find(body, receiver, name)?[0].Method)?.Signature;
        bool isKnown = likely is not null || type is DynType;
        List<Place> operands = [likely is not null && @class?.FindMethod(name) is null ? receiver : Prepare(receiver, likely?.Receiver)];
        if (call.Arguments is [var comparison] && StandardCollection.ComparisonEntry(body, @class?.FindMethod(name)) is { } onEntry)
        {
            return Dispatch([.. operands, Comparison(comparison, likely?.Parameters[1], onEntry)], member, call.Span);
        }

        operands.AddRange(call.Arguments.Select((argument, i) =>
            isKnown || argument is not LambdaExpression ? Argument(argument, likely?.Parameters.ElementAtOrDefault(i + 1)) : body.Places.Resolve(argument, GftType.Error)));
        return Dispatch(operands, member, call.Span);
    }

    // Only `sort` ever gets a function that is made in its argument, so that function can rely on what `sort` gives it.
    private Place Comparison(Expression argument, Parameter? parameter, Action<BodyTyper> onEntry)
    {
        GftType? expected = parameter?.Incoming;
        if (argument is LambdaExpression lambda)
        {
            return new ValuePlace(body, body.Lambdas.Translate(lambda, expected, onEntry));
        }

        Place place = body.Places.Resolve(argument, expected);
        return place is FunctionPlace function
            ? new ValuePlace(body, body.Lambdas.Wrap(argument, function, expected, onEntry))
            : Prepare(place, parameter);
    }

    private Operand Dispatch(List<Place> operands, MemberExpression member, Span span)
    {
        (Place receiver, string name) = (operands[0], member.Name.Text);
        if (receiver.Type is DynType)
        {
            return body.Invocations.InvokeDynamic(name, operands, span);
        }

        if (member.TypeArguments.Count == 0 && StateDispatch.Find(body, receiver, name) is { } methods)
        {
            return new StateDispatch(body, member.Name, span).Call(methods, operands);
        }

        return FindMethod(receiver, member, span) is { } method
            ? StandardCollection.NoteView(body, method, body.Invocations.Invoke(method, operands, span, receiver.ClassWith(name)))
            : Abandon(operands, span);
    }

    private MethodSymbol? FindMethod(Place receiver, MemberExpression member, Span span)
    {
        if (receiver.ClassWith(member.Name.Text)?.FindMethod(member.Name.Text) is { Owner: { } owner } method)
        {
            if (member.TypeArguments.Count > 0)
            {
                body.Report(Code.BadTypeArguments, member.Name.Span, $"`{method.Name}` takes no type arguments");
            }

            return body.Places.IsAccessible(method, owner, member.Name.Span) ? method : null;
        }

        if (receiver.Type is NullableType or NullType)
        {
            body.Mismatches.ReportNullable(receiver.Read(), member.Name.Text == ClassSymbol.InvokeName ? "a call needs a function" : $"`{member.Name.Text}` needs an object");
        }
        else if (receiver.Type is not ErrorType)
        {
            body.Mismatches.ReportMissing(receiver.Read(), member.Name, span);
        }
        else if (receiver is FieldPlace)
        {
            // An argument may have changed the owner, so that it lacks the field. Only reading the field says so.
            body.Moves.Release(receiver.Read());
        }

        return null;
    }

    private Operand CallSuper(MemberExpression member, CallExpression call)
    {
        ClassSymbol? parent = body.Names.Class?.Parent;
        MethodTemplate? template = Program.Classes.FindMethod(parent, member.Name.Text);
        if (body.Names.Class is null)
        {
            body.Report(Code.Misplaced, member.Target.Span, "`super` exists only inside a method");
        }
        else if (template is null)
        {
            body.Report(Code.UnknownName, member.Name.Span, $"`{body.Names.Class}` inherits no method named `{member.Name.Text}`");
        }
        else if (template.Declaration.Body is null)
        {
            body.Report(Code.AbstractMisused, member.Name.Span, $"`{member.Name.Text}` is abstract in `{template.Scope.Class}`, so there is nothing to call");
        }
        else
        {
            return CallTemplate(template, member.TypeArguments, [body.Places.This(member.Target.Span)], call);
        }

        return Abandon(call.Arguments, call.Span);
    }

    // A function, a generic method or a parent's method: the call is direct.
    private Operand CallTemplate(MethodTemplate template, IReadOnlyList<TypeSyntax> typeArguments, List<Place> receiver, CallExpression call)
    {
        MethodDeclaration declaration = template.Declaration;
        List<Place>? arguments = null;
        TypeInference? inference = null;
        TypeList? types = new([.. typeArguments.Select(argument => body.Resolve(argument))]);
        if (!HasArity($"`{template.Name}`", declaration.Parameters.Count, call.Arguments.Count, call.Span, declaration.Name.Span))
        {
            types = null;
        }
        else if (template.IsGeneric && typeArguments.Count == 0)
        {
            inference = new TypeInference(body, declaration.TypeParameters, template.Scope);
            arguments = inference.Evaluate(call.Arguments, [.. declaration.Parameters.Select(parameter => parameter.Incoming)]);
            types = inference.Solve(template.Name, call.Span);
        }

        if (types is not { } solved || Instantiate(template, solved, call.Span) is not { } method
            || (method.Owner is { } owner && !body.Places.IsAccessible(method, owner, call.Callee.Span)))
        {
            Abandon([.. receiver, .. arguments ?? []], call.Span);
            return Abandon(arguments is null ? call.Arguments : [], call.Span);
        }

        List<Place> operands = [.. receiver.Select(place => Prepare(place, method.Signature.Receiver))];
        operands.AddRange(method.Signature.Explicit.Select((parameter, i) => arguments is null ? Argument(call.Arguments[i], parameter) : Prepare(arguments[i], parameter)));
        Operand result = body.Invocations.Invoke(method, operands, call.Span, dispatchClass: null);
        return WithNames(result, inference?.WithNames(declaration.ReturnType));
    }

    public MethodSymbol? Instantiate(MethodTemplate template, TypeList types, Span use)
    {
        int expected = template.Declaration.TypeParameters.Count;
        if (types.Types.Count == expected)
        {
            return Program.Members.Instantiate(template, types, use);
        }

        body.Report(Code.BadTypeArguments, use, $"`{template.Name}` takes {Spelling.Count(expected, "type argument")}, not {types.Types.Count}");
        return null;
    }

    private Operand CallBuiltIn(string name, CallExpression call)
    {
        if (!HasArity($"`{name}`", 1, call.Arguments.Count, call.Span, Span.BuiltIn))
        {
            body.Moves.Release([.. call.Arguments.Select(argument => body.Expressions.Evaluate(argument))]);
            return Flow.Failed(call.Span);
        }

        Operand value = body.Expressions.Evaluate(call.Arguments[0]);
        if (name == "clone")
        {
            return body.Creation.Clone(value, call.Span);
        }

        Flow.Emit(new Print(call.Span, value.Variable));
        body.Moves.Release(value);
        return body.Values.Void(call.Span);
    }
}
