using Gft.Compiler.Diagnostics;
using Gft.Compiler.Interop;
using Gft.Compiler.Syntax;
using Gft.Compiler.Text;
using Gft.Compiler.Types;

namespace Gft.Compiler.Typing.DotNet;

/// <summary>Types calls of .NET constructors, methods, extension methods and delegates.</summary>
internal sealed class ClrCalls(BodyTyper body)
{
    private ReferenceSet References => body.Program.References;

    public Operand New(GftType type, NewExpression creation)
    {
        ImportedType? view = type is ArrayType ? null : References.ViewOf(type);
        if (view is { Definition.IsDelegate: true } && creation.Arguments is [var function])
        {
            return new Operand(body.Operands.TakeLast(body.Expressions.Evaluate(function, type), type, new Need(creation.Span, $"`new {type}`")), creation.Span);
        }

        List<ClrMember> constructors = view is null or { Definition.IsAbstract: true } or { Definition.IsDelegate: true } ? [] : [.. view.Constructors()];
        if (view is { IsValueType: true } && creation.Arguments.Count == 0 && !constructors.Exists(constructor => constructor.Parameters.Count == 0))
        {
            new MemberUseRules(body).CheckRequired(view, creation.Span);
            return body.DotNet.Constants.Make(null, type, creation.Span);
        }

        if (constructors.Count == 0)
        {
            string why = view?.Definition switch
            {
                { IsInterface: true } => "is an interface",
                { IsStatic: true } => "is a static class",
                { IsAbstract: true } => "is abstract",
                { IsDelegate: true } => "is a delegate, which is made from one function",
                _ => "has no public constructor that takes these arguments",
            };
            body.Report(Code.AbstractMisused, creation.Span, $"`new` cannot make this: `{type}` {why}");
            return body.Calls.Abandon(creation.Arguments, creation.Span);
        }

        return Call(constructors, null, [], creation.Arguments, creation.Span);
    }

    /// <param name="receiver">Null for a static call.</param>
    public Operand Method(GftType type, Receiver? receiver, MemberExpression member, CallExpression call)
    {
        string name = member.Name.Text;
        IReadOnlyList<ImportedType> views = ClrMembers.ViewsOf(type, References);
        List<ClrMember> methods = [.. views.SelectMany(view => view.Methods(name)).Where(method => method.IsStatic == (receiver is null)).DistinctBy(method => (method.Owner, method.SignatureKey))];
        if (methods.Count == 0 && views.Select(view => view.Property(name)?.Getter).FirstOrDefault() is { Result.NonNull: ImportedType { Definition.IsDelegate: true } })
        {
            return Delegate(new ClrMembers(body).Property(type, receiver, member).Finish(), call);
        }

        if (methods.Count == 0 && (receiver is null || views.Count == 0 || Extensions(name).Count == 0))
        {
            new MissingMembers(body).Report(type, isStatic: receiver is null, member.Name, isCall: true);
            return body.Calls.Abandon(call.Arguments, call.Span);
        }

        List<GftType> typeArguments = [.. member.TypeArguments.Select(argument => body.Resolve(argument))];
        return typeArguments.Exists(argument => argument is ErrorType)
            ? body.Calls.Abandon(call.Arguments, call.Span)
            : Call(methods, receiver, typeArguments, call.Arguments, call.Span, receiver is null ? null : member.Name);
    }

    public Operand Delegate(Operand target, CallExpression call)
    {
        GftType type = body.Moves.TypeOf(target);
        if ((type as ImportedType)?.Invoke() is { } invoke)
        {
            return Call([invoke], new Receiver(body, target), [], call.Arguments, call.Span);
        }

        if (type is NullableType)
        {
            body.Mismatches.ReportNullable(target, "a call needs a function");
        }
        else if (type is not ErrorType)
        {
            body.Report(Code.TypeMismatch, target.Span, $"`{type}` is not a function, so it cannot be called");
        }

        return body.Calls.Abandon(call.Arguments, call.Span);
    }

    /// <param name="extension">The name of the extension methods to try if no member fits.</param>
    private Operand Call(List<ClrMember> members, Receiver? receiver, List<GftType> typeArguments, IReadOnlyList<Expression> syntax, Span span, Identifier? extension = null)
    {
        if (syntax.Count > 0)
        {
            receiver?.Anchor();
        }

        ClrArguments arguments = new(body, syntax, members);
        if (arguments.HaveError)
        {
            return arguments.Abandon(span);
        }

        OverloadChoice choice = new(body, members, typeArguments, arguments, span);
        if (!choice.FitsAsInCSharp && receiver is not null && extension is not null)
        {
            OverloadChoice extended = new(body, Extensions(extension.Text), typeArguments, arguments.After(receiver.Value), span);
            if (members.Count == 0 && !extended.TakesReceiver)
            {
                new MissingMembers(body).Report(receiver.Type, isStatic: false, extension, isCall: true);
                return arguments.Abandon(span);
            }

            bool keepsMember = choice.IsEmpty ? extended.IsEmpty && members.Count > 0 : !extended.FitsAsInCSharp;
            choice = keepsMember ? choice : extended;
        }

        return choice.Choose() is { } chosen ? choice.Arguments.Call(chosen, receiver, span) : choice.Arguments.Abandon(span);
    }

    private List<ClrMember> Extensions(string name) =>
    [
        .. body.Names.File.Usings.Union(body.Names.File.Enclosing).SelectMany(References.ExtensionClasses)
            .SelectMany(type => type.Methods(name)).Where(method => method.IsExtension),
    ];
}
