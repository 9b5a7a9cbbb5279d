using Gft.Compiler.Diagnostics;
using Gft.Compiler.Interop;
using Gft.Compiler.Syntax;
using Gft.Compiler.Text;
using Gft.Compiler.Types;
using Gft.Compiler.Typing.Declarations;

namespace Gft.Compiler.Typing;

/// <summary>Infers the type arguments of one call or <c>new</c>, by matching the written parameter types against the arguments' types.</summary>
internal sealed class TypeInference(BodyTyper body, IReadOnlyList<Identifier> parameters, NameScope scope)
{
    // Inside an array or a generic, a type parameter is fixed; standing alone, it only has to be wide enough.
    private readonly Dictionary<string, GftType> _exact = [];
    private readonly Dictionary<string, GftType> _atLeast = [];
    private bool _sawError;

    /// <summary>Evaluates the arguments; lambdas go last, since the others can tell them their parameter types.</summary>
    public List<Place> Evaluate(IReadOnlyList<Expression> arguments, IReadOnlyList<TypeSyntax?> written)
    {
        Place[] places = new Place[arguments.Count];
        foreach (int i in Enumerable.Range(0, arguments.Count).OrderBy(i => arguments[i] is LambdaExpression))
        {
            places[i] = arguments[i] is LambdaExpression lambda && Unwrapped(written[i]) is FunctionTypeSyntax shape
                ? new ValuePlace(body, body.Lambdas.Translate(lambda, ShapeOf(shape)))
                : body.Places.Settle(body.Places.Resolve(arguments[i]));
            Match(written[i], places[i].Type, isExact: false);
        }

        return [.. places];
    }

    /// <summary>Null after an error.</summary>
    public TypeList? Solve(string name, Span span)
    {
        if (parameters.FirstOrDefault(parameter => Current(parameter) is ErrorType) is not { } unknown)
        {
            return new TypeList([.. parameters.Select(Current)]);
        }

        if (!_sawError)
        {
            body.Report(Code.BadTypeArguments, span, $"the arguments do not show what `{unknown.Text}` is", $"write the type arguments, as in `{name}<int>(…)`");
        }

        return null;
    }

    /// <summary>A declared type at the inferred arguments, with their tuple names; null if they have none.</summary>
    public GftType? WithNames(TypeSyntax declared)
    {
        GftType[] arguments = [.. parameters.Select(parameter => TupleNames.Common(Current(parameter), Bounds(parameter)))];
        return arguments.Any(TupleNames.AreIn) ? body.Program.Types.Resolve(declared, scope.With(parameters, arguments)) : null;
    }

    /// <summary>The type under which values like this are stored: one that demotion leaves alone, and that does not tie a new object to <c>Object</c>.</summary>
    public static GftType Storable(GftType type) =>
        (type.ObjectPart is { Access: Access.Full, Guarantee.IsObject: true } fresh ? type.WithPermission(fresh.Permission with { Guarantee = fresh.Class.Root }) : type).Demote();

    private static TypeSyntax? Unwrapped(TypeSyntax? syntax) => syntax is NullableTypeSyntax nullable ? nullable.Inner : syntax;

    private GftType Current(Identifier parameter) => _exact.GetValueOrDefault(parameter.Text) ?? _atLeast.GetValueOrDefault(parameter.Text) ?? GftType.Error;

    private GftType[] Bounds(Identifier parameter) => _atLeast.TryGetValue(parameter.Text, out GftType? type) ? [type] : [];

    private LambdaShape ShapeOf(FunctionTypeSyntax syntax)
    {
        NameScope known = scope.With(parameters, [.. parameters.Select(Current)]);
        GftType result = body.Program.Types.Resolve(syntax.Result, known);
        return new LambdaShape(
            syntax.IsOnce,
            [.. syntax.Parameters.Select(p => body.Program.Signatures.ResolveParameter("", p.Span, p.IsBorrowed, p.Incoming, p.Outgoing, known))
                .Select(p => p.Incoming is ErrorType ? null : p)],
            result is ErrorType ? null : result);
    }

    private void Match(TypeSyntax? syntax, GftType type, bool isExact)
    {
        _sawError |= type is ErrorType;
        switch (syntax)
        {
            case var _ when type is ErrorType or NullType:
                break;
            case NamedTypeSyntax { Parts: [{ Text: var name }], Arguments: [] } when parameters.Any(parameter => parameter.Text == name):
                Bound(name, type, isExact);
                break;
            case NullableTypeSyntax nullable:
                Match(nullable.Inner, type.NonNull, isExact);
                break;
            case ArrayTypeSyntax array when (type is DynType ? type : (type.NonNull as ArrayType)?.Element) is { } element:
                Match(array.Element, element, isExact: type is not DynType);
                break;
            case UnionTypeSyntax union:
                Match(union.First, type, isExact: false);
                break;
            case PermissionTypeSyntax permission:
                Match(permission.Class, type, isExact: false);
                break;
            case FunctionTypeSyntax function when FunctionTypes.InvokeOf(type)?.Signature is { } signature:
                foreach ((FunctionTypeParameter written, Parameter actual) in function.Parameters.Zip(signature.Explicit))
                {
                    Match(written.Incoming, actual.Incoming, isExact: true);
                }

                Match(function.Result, FunctionTypes.ResultOf(type) ?? signature.Result, isExact: true);
                break;
            case NamedTypeSyntax { Arguments: [_, ..] } generic:
                foreach ((TypeSyntax written, GftType actual) in generic.Arguments.Zip(ArgumentsOf(generic, type.NonNull)))
                {
                    Match(written, actual, isExact: true);
                }

                break;
        }
    }

    private void Bound(string name, GftType type, bool isExact)
    {
        if (isExact)
        {
            _exact[name] = TupleNames.Common(_exact.GetValueOrDefault(name, type), [type]);
            return;
        }

        GftType? earlier = _atLeast.GetValueOrDefault(name);
        _atLeast[name] = Storable(earlier is null ? type : ExpressionTyper.Unify(earlier, type) ?? earlier);
    }

    private IReadOnlyList<GftType> ArgumentsOf(NamedTypeSyntax generic, GftType type)
    {
        ClassSymbol? @class = type.NamedClass;
        IEnumerable<GftType> interfaces = @class?.AllInterfaces ?? [];
        if (body.Program.Names.FindTemplate(generic.Parts, scope.File) is { } template)
        {
            return interfaces.Select(each => each.NamedClass).Prepend(@class).Select(c => body.Program.Names.ImpliedArguments(template, c)).FirstOrDefault(found => found is not null) ?? [];
        }

        IEnumerable<ImportedType> views = type is ImportedType imported ? [.. imported.Ancestors, .. imported.Interfaces] : interfaces.OfType<ImportedType>();
        return type is ArrayType array && generic.Arguments.Count == 1
            ? [array.Element]
            : views.FirstOrDefault(view => view.Definition.FullName.EndsWith($".{generic.Name.Text}`{generic.Arguments.Count}", StringComparison.Ordinal))?.Arguments ?? [];
    }
}
