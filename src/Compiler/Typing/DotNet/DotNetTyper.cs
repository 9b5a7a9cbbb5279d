using Gft.Compiler.Diagnostics;
using Gft.Compiler.Gftil;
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
    public Operand New(GftType type, NewExpression creation) => Unsupported(creation.Span, $"`new {type}`");

    public Operand CallStatic(GftType type, MemberExpression member, CallExpression call) => Unsupported(call.Span, $"`{type}.{member.Name.Text}`");

    public Operand CallMember(Operand target, MemberExpression member, CallExpression call) => Unsupported(call.Span, $"`{target.Span.Text}.{member.Name.Text}`");

    public Operand CallDelegate(Operand target, CallExpression call) => Unsupported(call.Span, $"calling `{target.Span.Text}`");

    /// <summary>A property or field; a nested type is a <see cref="QualifierPlace"/>.</summary>
    public Place StaticMember(GftType type, MemberExpression member) => new ValuePlace(body, Unsupported(member.Span, $"`{type}.{member.Name.Text}`"));

    public Place Member(Operand target, MemberExpression member) => new ValuePlace(body, Unsupported(member.Span, $"`{target.Span.Text}.{member.Name.Text}`"));

    public Place Element(Operand target, IndexExpression index) => new ValuePlace(body, Unsupported(index.Span, $"indexing `{target.Span.Text}`"));

    /// <summary>A lambda, or a function's name, that is wanted as a .NET type. <see cref="Lambdas"/> translates it given a <see cref="LambdaShape"/>.</summary>
    public Operand Lambda(LambdaExpression lambda, ClrType expected) => Unsupported(lambda.Span, $"a lambda as `{expected}`");

    /// <summary>Null if .NET has no such operator; the operands are then untouched.</summary>
    public Operand? Unary(UnaryOperator op, Operand operand, Span span) => null;

    public Operand? Binary(Operand left, BinaryOperator op, Operand right, Span span) => null;

    /// <summary>Tried for any two unrestricted types when GFT's own conversions do not apply. Null if .NET has none either.</summary>
    public Variable? ConvertImplicitly(Operand operand, GftType type, Span site) => null;

    public Variable? ConvertExplicitly(Operand operand, GftType type, Span site) => null;

    /// <summary>
    /// False, with nothing emitted, if the collection is not enumerable. <see cref="Foreach.Run"/> makes the loop,
    /// and <see cref="Exceptions.TryFinally"/> can dispose of the enumerator.
    /// </summary>
    public bool Foreach(Operand collection, Foreach loop) => false;

    private Operand Unsupported(Span span, string what)
    {
        body.Report(Code.UnsupportedDotNet, span, $"{what} is not supported");
        return body.Flow.Failed(span);
    }
}
