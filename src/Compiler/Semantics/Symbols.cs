using Gft.Compiler.Syntax;
using Gft.Compiler.Types;
using Gft.Compiler.Typing;
using Gft.Compiler.Typing.Declarations;

namespace Gft.Compiler.Semantics;

/// <summary>Describes what programs declare.</summary>
internal sealed class Symbols(ProgramTyper program)
{
    public static IReadOnlyList<SymbolInfo> BuiltInFunctions { get; } =
    [
        new("print", SymbolKind.Function, "void print(value)") { Notes = ["Writes a line. It uses no permission and changes no state."] },
        new("clone", SymbolKind.Function, "full(Object) C clone(C value)") { Notes = ["Makes a shallow copy."] },
    ];

    public static SymbolInfo OfNamespace(string fullName) => new(fullName[(fullName.LastIndexOf('.') + 1)..], SymbolKind.Namespace, $"namespace {fullName}");

    public static SymbolInfo AsWritten(Declaration declaration, bool isMember = false) =>
        new(declaration.Name.Text, Outline.KindOf(declaration, isMember), Outline.Header(declaration))
        {
            Declaration = declaration.Name.Span,
            Documentation = declaration.Documentation,
        };

    public static SymbolInfo Of(FieldSymbol field) =>
        new(field.Name, SymbolKind.Field, $"{field.Type} {field.Owner}.{field.Name}") { Declaration = field.Span, Documentation = field.Documentation };

    public static SymbolInfo? Of(Global? global) => global switch
    {
        ClassTemplate { Origin: ClassOrigin.Relationship } relationship => AsWritten(relationship.Declaration) with { Kind = SymbolKind.Relationship },
        ClassTemplate @class => AsWritten(@class.Declaration) with { Notes = [.. Substates(@class)] },
        FunctionGlobal function => Of(function.Template),
        ConstantGlobal constant => AsWritten(constant.Declaration),
        _ => null,
    };

    public static SymbolInfo Of(MethodTemplate template)
    {
        SymbolInfo info = template.Instances.GetValueOrDefault(TypeList.Empty) is { } method ? Of(method) : AsWritten(template.Declaration, template.Scope.Class is not null);
        if (template is not { Scope.Class.Kind: ClassKind.State, Declaration.Receiver: null, Receiver: { } receiver })
        {
            return info;
        }

        return info with
        {
            Signature = template.IsGeneric ? info.Signature + Brackets(receiver, template.Outcomes) : info.Signature,
            Notes = [$"The receiver is not written, but inferred or inherited{(receiver.KeepsClass ? ". The method keeps the state" : "")}."],
        };
    }

    /// <summary>The field or method of that name that the class declares or inherits.</summary>
    public SymbolInfo? Member(ClassSymbol @class, string name) => @class.FindMember(name) switch
    {
        FieldSymbol field => Of(field),
        MethodSymbol method => program.Members.TemplateOf(method) is { } template ? Of(template) : Of(method),
        _ => program.Classes.FindMethod(@class, name) is { } generic ? Of(generic) : null,
    };

    /// <summary>The methods among which the receiver's state chooses, as one symbol.</summary>
    public SymbolInfo? Chosen(IReadOnlyList<RunningMethod> running)
    {
        List<SymbolInfo> each =
        [
            .. running.Select(target => target.Method).OrderBy(method => method.Span.Start)
                .Select(method => method.Owner is { } owner ? Member(owner, method.Name) : null).OfType<SymbolInfo>(),
        ];
        return each.Count <= 1 ? each.FirstOrDefault() : each[0] with
        {
            Signature = string.Join('\n', each.Select(symbol => symbol.Signature)),
            Notes = ["The object's state chooses which of these runs."],
            Alternatives = each,
            Methods = [.. each.SelectMany(symbol => symbol.Methods)],
        };
    }

    public SymbolInfo? Type(NamedTypeSyntax syntax, NameScope scope)
    {
        if (syntax.Parts is [var name] && scope.TypeArguments.TryGetValue(name.Text, out GftType? argument))
        {
            SymbolInfo parameter = new(name.Text, SymbolKind.TypeParameter, name.Text) { Notes = ["A type parameter."] };
            return argument is FixedType { Class: { Origin: ClassOrigin.TypeParameter } standIn } ? parameter with { Declaration = standIn.Span } : parameter;
        }

        return Of(program.Names.FindGlobal(syntax.Parts, scope.File, isType: true)) ?? program.Names.FindType(syntax, scope) switch
        {
            null => program.Names.FindNamespace(FileScope.Dotted(syntax.Parts), scope.File) is { } @namespace ? OfNamespace(@namespace) : null,
            ErrorType => null,
            var type => DotNetSymbols.OfType(syntax.Name.Text, type),
        };
    }

    private static SymbolInfo Of(MethodSymbol method)
    {
        Signature signature = method.Signature;
        List<string> parameters = [.. signature.Explicit.Select(parameter => $"{Passage(parameter)} {parameter.Name}")];
        string receiver = signature.Receiver is { } self && method.Owner?.Kind == ClassKind.State ? Brackets(self, signature.Outcomes) : "";
        string text = $"{(method.IsStable ? "stable " : "")}{signature.Result} {method.QualifiedName}({string.Join(", ", parameters)}){receiver}";
        return new SymbolInfo(method.Name, method.Owner is null ? SymbolKind.Function : SymbolKind.Method, text)
        {
            Declaration = method.Span,
            Documentation = method.Documentation ?? method.Overridden?.Documentation,
            Parameters = parameters,
            Methods = [method],
        };
    }

    private static string Brackets(Parameter receiver, Outcomes? outcomes)
    {
        if (outcomes is null || receiver.Outgoing.ObjectPart is not { Permission: var permission })
        {
            return $" [{Passage(receiver)}]";
        }

        string results = $"true: {outcomes.TypeWhen(true, permission)}, false: {outcomes.TypeWhen(false, permission)}";
        return $" [{receiver.Incoming} >> {results}{ThrowOutcome(receiver)}]";
    }

    private static string Passage(Parameter parameter)
    {
        string borrowed = parameter.IsBorrowed ? "borrowed " : "";
        bool isKept = parameter.Outgoing == parameter.Incoming && parameter.Thrown is null;
        return $"{borrowed}{parameter.Incoming}{(isKept ? "" : $" >> {parameter.Outgoing}")}{ThrowOutcome(parameter)}";
    }

    private static string ThrowOutcome(Parameter parameter) => parameter.Thrown is { } left ? $", throw: {left}" : "";

    private static IEnumerable<string> Substates(ClassTemplate @class) =>
        @class.Substates.Count == 0 ? [] : [$"Its states: {string.Join(", ", @class.Substates.Select(state => $"`{state.Name.Text}`"))}."];
}
