using Gft.Compiler.Gftil;
using Gft.Compiler.Interop;
using Gft.Compiler.Text;
using Gft.Compiler.Types;

namespace Gft.Compiler.Typing.Relationships;

/// <summary>Emits calls of the run time's relationship store for one expression. None of them runs GFT code, so none demotes.</summary>
internal sealed class Store(BodyTyper body, Span span)
{
    private Flow Flow => body.Flow;

    public Variable Literal(object value) => body.Values.Literal(value, span).Variable;

    public Variable Site => Literal(span.ToString());

    public Variable NameOf(RelationshipSymbol relationship) => Literal(body.Program.Relationships.KeyOf(relationship));

    public Variable Null(GftType type) => Flow.Compute(type, span, result => new ClrConstant(span, result, null)).Variable;

    /// <summary>Calls a static method of <c>Links</c>.</summary>
    public Variable Links(string method, params Variable[] arguments) => Call("Links", method, arguments);

    /// <summary>Calls a method, or reads or writes a property, of a class of the store. An instance member's receiver is the first argument.</summary>
    public Variable Call(string type, string name, params Variable[] arguments)
    {
        ImportedType owner = body.Program.Relationships.RuntimeType(type);
        ClrMember member = owner.Property(name) is { } property
            ? (arguments.Length > (property.IsStatic ? 0 : 1) ? property.Setter : property.Getter) ?? throw new MissingMemberException(type, name)
            : owner.Methods(name).First();
        List<GftType> wanted = [.. member.HasReceiver ? [owner] : Array.Empty<GftType>(), .. member.Parameters.Select(parameter => parameter.Type)];
        List<Variable> operands = [.. arguments.Zip(wanted, Convert)];
        return Flow.Compute(member.Result, span, result => new ClrCall(span, result, member, operands, ClrEffect.Inert)).Variable;
    }

    /// <summary>Gives one of the store's sets its GFT type.</summary>
    public Operand AsSet(Variable set, ClassSymbol? element) => Flow.Compute(body.Program.Relationships.SetOf(element), span, result => new ClrConvert(span, result, set));

    /// <summary>Gives an object that comes out of the store its type.</summary>
    public Variable As(Variable value, GftType type) => type is DynType ? value : Flow.Compute(type, span, result => new Cast(span, result, value, GftType.Dyn, type)).Variable;

    public Variable Read(Variable owner, FieldSymbol field) => Flow.Compute(field.Type, span, result => new Read(span, result, new FieldLocation(owner, field))).Variable;

    /// <summary>Branches on whether <paramref name="value"/> is anything but null.</summary>
    public Fork IsPresent(Variable value) => Flow.Branch((whenNull, otherwise) => new TestNull(span, value, whenNull, otherwise)).Negated;

    private Variable Convert(Variable value, GftType type) =>
        type is DynType ? body.Values.AsDyn(new Operand(value, span))
        : value.BaseType is SetType ? Flow.Compute(type, span, result => new ClrConvert(span, result, value)).Variable
        : body.Values.CopyAs(value, type, span);
}
