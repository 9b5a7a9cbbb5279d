using Gft.Compiler.Diagnostics;
using Gft.Compiler.Syntax;
using Gft.Compiler.Text;
using Gft.Compiler.Types;

namespace Gft.Compiler.Typing.Declarations;

/// <summary>Resolves the parameters, result and written receiver of a method.</summary>
internal sealed class SignatureResolver(ProgramTyper program)
{
    /// <summary>The signature without its receiver.</summary>
    public Signature Resolve(MethodDeclaration declaration, NameScope scope) =>
        new([.. declaration.Parameters.Select(parameter => ResolveParameter(parameter, scope))], program.Types.Resolve(declaration.ReturnType, scope), false);

    public Parameter ResolveParameter(ParameterSyntax syntax, NameScope scope)
    {
        Parameter parameter = ResolveParameter(syntax.Name.Text, syntax.Span, syntax.IsBorrowed, syntax.Incoming, syntax.Outgoing, scope);
        bool carriesNoPermission = scope.IsTypeParameter(syntax.Incoming) && parameter.Incoming.ObjectPart is null;
        return carriesNoPermission ? parameter : Throwing(parameter, syntax.Thrown, scope);
    }

    public Parameter ResolveParameter(string name, Span span, bool isBorrowed, TypeSyntax? before, TypeSyntax? after, NameScope scope)
    {
        GftType incoming = before is not null ? program.Types.Resolve(before, scope)
            : program.RequireGradual(span, "a parameter with no type, which is `Dyn`,") ? GftType.Dyn : GftType.Error;

        // `borrowed T` says nothing when T turns out to carry no permission, and `T >> none` nothing unless T is `full`.
        bool isGeneric = scope.IsTypeParameter(before) || (before is PermissionTypeSyntax permission && scope.IsTypeParameter(permission.Class));
        if (isGeneric && incoming.ObjectPart is null)
        {
            return new Parameter(name, incoming, incoming, span);
        }

        after = isGeneric && after is KeywordTypeSyntax { Keyword: "none" } && incoming.ObjectPart is not { Access: Access.Full } ? null : after;
        GftType outgoing = after is null ? DefaultOutgoing(incoming) : program.Types.Resolve(after, scope, incoming.ObjectPart?.Class);
        if (after is not null && (incoming.IsUnrestricted || outgoing.IsUnrestricted))
        {
            program.Diagnostics.Report(
                Code.IllFormedType, span, $"`{(incoming.IsUnrestricted ? incoming : outgoing)}` never changes type, so it cannot stand beside `>>`",
                "both sides of `>>` are object types or `Dyn`");
            return new Parameter(name, GftType.Error, GftType.Error, span);
        }

        // A callee cannot make null into an object.
        outgoing = incoming is NullableType && outgoing == program.Types.None ? outgoing.OrNull() : outgoing;
        return Borrowing(new Parameter(name, incoming, outgoing, span), isBorrowed);
    }

    /// <summary>A plain parameter comes back as it went in; but calling a once function uses it up.</summary>
    public GftType DefaultOutgoing(GftType incoming) =>
        !FunctionTypes.IsOnce(incoming) || incoming.ObjectPart?.Access != Access.Full ? incoming
        : incoming is NullableType ? program.Types.None.OrNull()
        : program.Types.None;

    public void ResolveReceiver(MethodTemplate method, ReceiverSyntax syntax, ClassSymbol owner)
    {
        GftType incoming = program.Types.Resolve(syntax.Incoming, method.Scope);
        GftType outgoing = syntax switch
        {
            { WhenTrue: { } whenTrue, WhenFalse: { } whenFalse } => ResolveOutcomes(method, whenTrue, whenFalse),
            { Outgoing: { } written } => program.Types.Resolve(written, method.Scope),
            _ => incoming,
        };
        if (syntax is { Incoming: PermissionTypeSyntax { Kind: "pure", Guarantee: null, Class: null }, Outgoing: null, WhenTrue: null })
        {
            incoming = new ObjectType(Access.Pure, owner.Root, owner);
            outgoing = incoming.Demote();
        }

        // A method can ask for only some of the states of its class.
        if (syntax.Incoming is UnionTypeSyntax && incoming is ObjectType some && some.Class.IsSubclassOf(owner) && owner.IsSubclassOf(some.Guarantee))
        {
            incoming = (some with { Class = owner }).Allowing(some.PossibleStates);
        }

        if (incoming is not ErrorType && (incoming as ObjectType)?.Class != owner)
        {
            program.Diagnostics.Report(
                Code.IllFormedType, syntax.Incoming.Span, $"`{method.Name}` is declared in {owner}, so its receiver must come in as {owner}, not `{incoming}`",
                incoming is ObjectType other ? $"to have it on {other.Class}, declare it in that class" : null);
            incoming = GftType.Error;
        }

        if (outgoing is not (ObjectType or DynType or ErrorType))
        {
            program.Diagnostics.Report(Code.IllFormedType, syntax.Outgoing?.Span ?? syntax.Incoming.Span, $"a receiver cannot become `{outgoing}`");
            outgoing = GftType.Error;
        }

        Parameter receiver = Borrowing(new Parameter(Parameter.ReceiverName, incoming, outgoing, syntax.Span), syntax.IsBorrowed);
        method.Receiver = Throwing(receiver, syntax.Thrown, method.Scope);
    }

    private GftType ResolveOutcomes(MethodTemplate method, TypeSyntax whenTrue, TypeSyntax whenFalse)
    {
        Span span = whenTrue.Span.To(whenFalse.Span);
        (GftType first, GftType second) = (program.Types.Resolve(whenTrue, method.Scope), program.Types.Resolve(whenFalse, method.Scope));
        if (first is ErrorType || second is ErrorType || !program.RequirePractical(span, "a state that depends on a result"))
        {
            return GftType.Error;
        }

        if (method.Declaration.ReturnType is not KeywordTypeSyntax { Keyword: "bool" })
        {
            program.Diagnostics.Report(Code.IllFormedType, span, $"only a `bool` result can decide the state, and `{method.Name}` does not return one");
        }
        else if (first is ObjectType a && second is ObjectType b && a.Permission == b.Permission)
        {
            method.Outcomes = new Outcomes(a.Class, b.Class) { StatesWhenTrue = a.States, StatesWhenFalse = b.States };
            return a.Join(b);
        }
        else
        {
            program.Diagnostics.Report(
                Code.IllFormedType, span, "both outcomes must be object types with one permission", "spell out a guarantee that covers both, as in `shared(Cursor) OnRow`");
        }

        return GftType.Error;
    }

    private Parameter Throwing(Parameter parameter, TypeSyntax? written, NameScope scope)
    {
        if (written is null || !program.RequirePractical(written.Span, "a `throw:` outcome"))
        {
            return parameter;
        }

        GftType thrown = program.Types.Resolve(written, scope, parameter.Incoming.ObjectPart?.Class);
        if (thrown is ErrorType || parameter.Incoming is ErrorType)
        {
            return parameter;
        }

        string? fault = (parameter.Incoming.ObjectPart, thrown) switch
        {
            (null, _) => $"`{parameter.Incoming}` has no states, so it has no `throw:` outcome",
            (_, { IsUnrestricted: true }) => $"an exception cannot leave an object `{thrown}`",
            ({ } incoming, _) when parameter.IsBorrowed && incoming.Permission != thrown.ObjectPart?.Permission =>
                "what is `borrowed` goes back with the permission that it came in with, after an exception too",
            _ => null,
        };
        if (fault is not null)
        {
            program.Diagnostics.Report(Code.IllFormedType, written.Span, fault);
            return parameter;
        }

        return parameter with { Thrown = parameter.Incoming is NullableType ? thrown.OrNull() : thrown };
    }

    private Parameter Borrowing(Parameter parameter, bool isBorrowed)
    {
        if (!isBorrowed || parameter.Incoming is ErrorType || parameter.Outgoing is ErrorType || !program.RequirePractical(parameter.Span, "`borrowed`"))
        {
            return parameter;
        }

        if (parameter.Incoming.ObjectPart is not { } incoming || incoming.Permission != parameter.Outgoing.ObjectPart?.Permission)
        {
            program.Diagnostics.Report(
                Code.IllFormedType, parameter.Span, "what is `borrowed` must be an object, and go back with the permission that it came in with");
            return parameter;
        }

        return parameter with { IsBorrowed = true, IsConfined = true };
    }
}
