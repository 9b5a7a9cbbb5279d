using Antlr4.Runtime;
using Gft.Compiler.Text;
using static Gft.Compiler.Syntax.Parsing.GftParser;

namespace Gft.Compiler.Syntax.Building;

/// <summary>Builds types, and the parameters, receivers and patterns that are made of them.</summary>
internal sealed class TypeBuilder(SyntaxErrors errors)
{
    private int _depth;

    public TypeSyntax? Optional(TypeContext? type) => type is null ? null : Type(type);

    public TypeSyntax Type(TypeContext type)
    {
        int levels = type.ChildCount;
        _depth += levels;
        TypeSyntax result = IsTooDeep(type, _depth - 1)
            ? new KeywordTypeSyntax(type.Span(), "Dyn")
            : WithSuffixes(type.simpleType() is { } simple ? Union(Simple(simple), type.alternatives()) : Function(type.functionType()), type);
        _depth -= levels;
        return result;
    }

    /// <summary>Applies the <c>?</c> and <c>[]</c> among the children of <paramref name="owner"/>.</summary>
    public TypeSyntax WithSuffixes(TypeSyntax type, ParserRuleContext owner)
    {
        for (int i = 1, count = 0; i < owner.ChildCount; i++)
        {
            if (owner.GetChild(i) is TypeSuffixContext suffix && !IsTooDeep(owner, ++count))
            {
                Span span = owner is TypeContext ? owner.Through(suffix) : type.Span.To(suffix.Span());
                type = suffix.Start.Type == QUESTION ? new NullableTypeSyntax(span, type) : new ArrayTypeSyntax(span, type);
            }
        }

        return type;
    }

    public NamedTypeSyntax Named(NamedTypeContext type) => new(type.Span(), type.qualifiedName().Identifiers(), Arguments(type.typeArguments()));

    public TypeSyntax[] Arguments(TypeArgumentsContext? arguments) => arguments is null ? [] : arguments.Map<TypeContext, TypeSyntax>(Type);

    public ParameterSyntax[] Parameters(ParametersContext parameters) => parameters.Map<ParameterContext, ParameterSyntax>(Parameter);

    public ReceiverSyntax Receiver(ReceiverContext receiver)
    {
        TypeSyntax[] outcomes = receiver.Map<OutcomeContext, TypeSyntax>(outcome => State(outcome.state()));
        if (receiver.outcome() is [var first, var second])
        {
            if (first.Start.Type == second.Start.Type)
            {
                errors.ReportIfIntact(second.Span(), $"`{second.Start.Text}` already has a state", "give one state for `true` and one for `false`");
            }
            else if (first.Start.Type == FALSE)
            {
                Array.Reverse(outcomes);
            }
        }

        TypeSyntax? outgoing = receiver.state(1) is { } state ? State(state) : null;
        return new(receiver.Span(), receiver.BORROWED() is not null, State(receiver.state(0)), outgoing, outcomes.FirstOrDefault(), outcomes.LastOrDefault())
        {
            Thrown = Optional(receiver.thrown()?.type()),
        };
    }

    public Pattern Pattern(PatternContext pattern) => pattern.simpleType() switch
    {
        null => new NullPattern(pattern.Span()),
        _ when pattern.Start == pattern.Stop && pattern.First().Characters is "_" => new DiscardPattern(pattern.Span()),
        var type => new TypePattern(pattern.Span(), WithSuffixes(Union(Simple(type), pattern.alternatives()), pattern), pattern.name()?.Identifier()),
    };

    private bool IsTooDeep(ParserRuleContext type, int depth)
    {
        if (depth > Limits.GenericDepth)
        {
            DepthLimit.ReportType(errors, type.Span());
        }

        return errors.IsPastLimit;
    }

    private ParameterSyntax Parameter(ParameterContext parameter) => new(
        parameter.Span(), parameter.BORROWED() is not null, Optional(parameter.type(0)), Optional(parameter.type(1)), parameter.name().Identifier())
    {
        Thrown = Optional(parameter.thrown()?.type()),
    };

    private TypeSyntax State(StateContext state)
    {
        if (state.permission() is not { } permission)
        {
            return Type(state.type());
        }

        return Union(Permission(state, permission, state.namedType()), state.alternatives());
    }

    private TypeSyntax Union(TypeSyntax first, AlternativesContext? others) => others is null
        ? first
        : new UnionTypeSyntax(first.Span.To(others.Span()), first, others.Map<NamedTypeContext, NamedTypeSyntax>(Named));

    private TypeSyntax Simple(SimpleTypeContext type) => type.GetChild(0) switch
    {
        NamedTypeContext named => Named(named),
        PermissionContext permission => Permission(type, permission, type.namedType()),
        _ => new KeywordTypeSyntax(type.Span(), type.Start.Text),
    };

    private PermissionTypeSyntax Permission(ParserRuleContext whole, PermissionContext permission, NamedTypeContext? type) =>
        new(whole.Span(), permission.Start.Text, permission.namedType() is { } guarantee ? Named(guarantee) : null, type is null ? null : Named(type));

    private TypeSyntax Function(FunctionTypeContext function)
    {
        FunctionTypeParameter[] parameters = function.Map<FunctionTypeParameterContext, FunctionTypeParameter>(parameter =>
            new(parameter.Span(), parameter.BORROWED() is not null, Type(parameter.type(0)), Optional(parameter.type(1))));
        if (function.type() is { } result)
        {
            return new FunctionTypeSyntax(function.Span(), function.ONCE() is not null, parameters, Type(result));
        }

        if (parameters is [{ IsBorrowed: false, Outgoing: null } only])
        {
            return only.Incoming;
        }

        errors.ReportIfIntact(function.Span(), "this function type has no result", "write `(int, string) -> bool`; GFT has no tuples");
        return new KeywordTypeSyntax(function.Span(), "Dyn");
    }
}
