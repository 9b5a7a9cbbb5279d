using Gft.Compiler.Syntax;
using Gft.Compiler.Types;

namespace Gft.Compiler.Typing.Declarations;

/// <summary>Makes each field initialiser a function, which <c>new</c> and <c>&lt;-</c> call. A plain literal needs none.</summary>
internal sealed class FieldInitializers(ProgramTyper program)
{
    private readonly Dictionary<FieldSymbol, Expression> _literals = [];
    private readonly Dictionary<FieldSymbol, MethodSymbol> _functions = [];

    public Expression? LiteralOf(FieldSymbol field) => _literals.GetValueOrDefault(field);

    public MethodSymbol FunctionOf(FieldSymbol field) => _functions[field];

    public void Declare(FieldSymbol field, Expression initializer, NameScope scope)
    {
        bool isPlain = initializer switch
        {
            LiteralExpression { Value: not ulong and var value } =>
                GftType.Of(value).IsSubtypeOf(field.Type) || GftType.Of(value).WidensTo(field.Type),
            NullExpression => GftType.Null.IsSubtypeOf(field.Type),
            _ => false,
        };
        if (isPlain)
        {
            _literals[field] = initializer;
            return;
        }

        MethodSymbol function = new($"{field.Owner}.{field.Name} initialiser", null, new Signature([], field.Type, HasReceiver: false), field.Span)
        {
            IsSynthesized = true,
            IsStable = !initializer.Descendants().Any(node => node is CallExpression or NewExpression or UpdateExpression or MemberExpression or IndexExpression),
        };
        _functions[field] = function;
        program.Bodies.Register(new BodySource(function, scope, initializer));
    }
}
