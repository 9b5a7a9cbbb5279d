using Gft.Compiler.Diagnostics;
using Gft.Compiler.Interop;
using Gft.Compiler.Syntax;
using Gft.Compiler.Types;

namespace Gft.Compiler.Typing.DotNet;

/// <summary>Finds the .NET property, field, indexer or nested type that an expression names.</summary>
internal sealed class ClrMembers(BodyTyper body)
{
    private ReferenceSet References => body.Program.References;

    /// <summary>The .NET types whose members a value has: one, or for a fixed class its .NET interfaces.</summary>
    public static IReadOnlyList<ImportedType> ViewsOf(GftType type, ReferenceSet references) =>
        type is FixedType ? [.. Supertypes.Of(type, references)] : references.ViewOf(type) is { } view ? [view] : [];

    public Place? Nested(GftType outer, MemberExpression member) =>
        ReferenceSet.FindNested(outer, member.Name.Text, [.. member.TypeArguments.Select(argument => body.Resolve(argument))]) is not { } nested ? null
        : body.Program.Names.Usable(nested, member.Span) is ErrorType ? body.Places.Failed(member.Span)
        : new QualifierPlace(body, member.Span, null, nested);

    /// <param name="receiver">Null for a static member.</param>
    public Place Property(GftType type, Receiver? receiver, MemberExpression member)
    {
        if (References.ViewOf(type)?.Property(member.Name.Text) is not { } property || property.IsStatic != (receiver is null))
        {
            new MissingMembers(body).Report(type, isStatic: receiver is null, member.Name, isCall: false);
            return body.Places.Failed(member.Span);
        }

        if ((property.Getter ?? property.Setter)?.WhyUnsupported() is { } reason)
        {
            body.Report(Code.UnsupportedDotNet, member.Name.Span, $"`{type}.{member.Name.Text}` cannot be used: {reason}");
            return body.Places.Failed(member.Span);
        }

        return new ClrPlace(body, member.Span, $"`{type}.{member.Name.Text}`", receiver, property, []);
    }

    public Place Indexer(Receiver receiver, IndexExpression index)
    {
        ImportedType? view = receiver.Type is ClrArrayType array ? References.Required("System.Collections.Generic", "IList", array.Element) : References.ViewOf(receiver.Type);
        List<ClrMember> getters = [.. view?.Indexers(setters: false) ?? []];
        if (view is null || getters.Count == 0 || index.Indices.Any(each => each is OutArgument))
        {
            body.Report(Code.TypeMismatch, index.Span, getters.Count == 0 ? $"`{receiver.Type}` has no indexer" : "an index cannot be `out`");
            return new ValuePlace(body, body.Calls.Abandon(index.Indices, index.Span));
        }

        ClrArguments arguments = new(body, index.Indices, getters);
        if (arguments.HaveError || new OverloadChoice(body, getters, [], arguments, index.Span).Choose() is not { Member: var getter } chosen)
        {
            return new ValuePlace(body, arguments.Abandon(index.Span));
        }

        ClrMember? setter = view.Indexers(setters: true)
            .FirstOrDefault(each => each.Parameters.SkipLast(1).Select(parameter => parameter.Type).SequenceEqual(getter.Parameters.Select(parameter => parameter.Type)));
        return new ClrPlace(body, index.Span, $"an element of `{receiver.Type}`", receiver, new ClrProperty(getter, setter, IsStatic: false), arguments.Pass(chosen, index.Span));
    }
}
