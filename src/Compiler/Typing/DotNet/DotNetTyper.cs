using Gft.Compiler.Gftil;
using Gft.Compiler.Interop;
using Gft.Compiler.Syntax;
using Gft.Compiler.Text;
using Gft.Compiler.Types;

namespace Gft.Compiler.Typing.DotNet;

/// <summary>
/// Types every construct whose target is a .NET type, or a member of a string, primitive or array. A target operand is unrestricted
/// and not nullable; <see cref="Values.Narrowed"/> gives it as a variable. Arguments are not yet evaluated.
/// </summary>
internal sealed class DotNetTyper(BodyTyper body)
{
    public ClrSteps Steps => field ??= new(body);

    public ClrConstants Constants => field ??= new(body);

    public ClrConversions Conversions => field ??= new(body);

    public ClrLambdas Lambdas => field ??= new(body);

    public NullFacts NullFacts => field ??= new(body);

    private ClrCalls Calls => field ??= new(body);

    private ClrMembers Members => field ??= new(body);

    private ClrOperators Operators => field ??= new(body);

    public Operand New(GftType type, NewExpression creation) => Calls.New(type, creation);

    public Operand CallStatic(GftType type, MemberExpression member, CallExpression call) =>
        ValueOf(Calls.Method(type, null, member, call));

    public Operand CallMember(Place target, MemberExpression member, CallExpression call)
    {
        Operand result = Calls.Method(target.Type, new Receiver(body, target), member, call);
        target.Release();
        return ValueOf(result);
    }

    /// <summary>The result of a call that has just been made, as a place: what a <c>ref</c> result refers to is left unread.</summary>
    public Place PlaceOfResult(Operand result)
    {
        if (body.Flow.LastInstruction is not ClrLoad load || load.Result != result.Variable)
        {
            return new ValuePlace(body, result);
        }

        body.Flow.Retract(body.Flow.Instructions.Count - 1);
        return new ReferencePlace(body, result with { Variable = load.Reference });
    }

    /// <summary>Whether a name that a fixed class lacks may be a method of its .NET interfaces, or an extension of one.</summary>
    public bool MayInherit(GftType type, string name) =>
        type is FixedType { Class: var @class } && !body.Program.IsMember(@class, name) && InterfaceBridges.InterfacesOf(@class).Any();

    public Operand CallDelegate(Operand target, CallExpression call) => ValueOf(Calls.Delegate(target, call));

    /// <summary>A property or field; a nested type is a <see cref="QualifierPlace"/>.</summary>
    public Place StaticMember(GftType type, MemberExpression member) => Members.Nested(type, member) ?? Members.Property(type, null, member);

    public Place Member(Place target, MemberExpression member) => Members.Property(target.Type, new Receiver(body, target), member);

    public Place Element(Place target, IndexExpression index) => Members.Indexer(new Receiver(body, target), index);

    /// <summary>A lambda, or a function's name, that is wanted as a .NET type.</summary>
    public Operand Lambda(LambdaExpression lambda, ClrType expected) => Lambdas.Translate(lambda, expected);

    /// <summary>Null if .NET has no such operator; the operands are then untouched.</summary>
    public Operand? Unary(UnaryOperator op, Operand operand, Span span) => Operators.Unary(op, operand, span);

    public Operand? Binary(Operand left, BinaryOperator op, Operand right, Span span) => Operators.Binary(left, op, right, span);

    /// <summary>Tried for any two unrestricted types when GFT's own conversions do not apply. Null if .NET has none either.</summary>
    public Variable? ConvertImplicitly(Operand operand, GftType type, Span site) => Conversions.Convert(operand, type, site, isCast: false);

    public Variable? ConvertExplicitly(Operand operand, GftType type, Span site) => Conversions.Convert(operand, type, site, isCast: true);

    /// <summary>False, with nothing emitted, if the collection is not enumerable.</summary>
    public bool Foreach(Place collection, Foreach loop) => new Enumeration(body, loop).Translate(collection);

    private Operand ValueOf(Operand result) => ReferencePlace.Of(body, result).Finish();
}
