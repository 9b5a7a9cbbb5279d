using Gft.Compiler.Diagnostics;
using Gft.Compiler.Gftil;
using Gft.Compiler.Interop;
using Gft.Compiler.Syntax;
using Gft.Compiler.Text;
using Gft.Compiler.Types;

namespace Gft.Compiler.Typing.DotNet;

/// <summary>Finds the .NET property, field, indexer or nested type that an expression names.</summary>
internal sealed class ClrMembers(BodyTyper body)
{
    private ReferenceSet References => body.Program.References;

    /// <summary>The .NET types whose members a value has: one, or for a fixed class its .NET interfaces.</summary>
    public static IReadOnlyList<ImportedType> ViewsOf(GftType type, ReferenceSet references) =>
        type is FixedType ? [.. Supertypes.Of(type, references)] : references.ViewOf(type) is { } view ? [view] : [];

    public Place? Nested(GftType outer, MemberExpression member)
    {
        GftType[] arguments = [.. member.TypeArguments.Select(argument => body.Resolve(argument))];
        if (ReferenceSet.FindNested(outer, member.Name.Text, arguments) is not { } nested)
        {
            return null;
        }

        if (body.Program.Names.Usable(nested, member.Span) is ErrorType)
        {
            return body.Places.Failed(member.Span);
        }

        new MemberUseRules(body).Check(nested, member.Span);
        return new QualifierPlace(body, member.Span, null, nested);
    }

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

        return PlaceOf(property, $"`{type}.{member.Name.Text}`", receiver, [], member.Span);
    }

    public Place Indexer(Receiver receiver, IndexExpression index)
    {
        ImportedType? view = receiver.Type is ClrArrayType array ? References.Required("System.Collections.Generic", "IList", array.Element) : References.ViewOf(receiver.Type);
        List<ClrMember> getters = [.. view?.Indexers(setters: false) ?? []];
        if (getters.Count == 0 && view?.Indexers(setters: true).ToList() is [_, ..] setters)
        {
            return SetOnlyIndexer(receiver, setters, index);
        }

        if (view is null || getters.Count == 0 || index.Indices.Any(each => each is OutArgument))
        {
            body.Report(Code.TypeMismatch, index.Span, getters.Count == 0 ? $"`{receiver.Type}` has no indexer" : "an index cannot be `out`");
            return new ValuePlace(body, body.Calls.Abandon(index.Indices, index.Span));
        }

        receiver.Anchor();
        ClrArguments arguments = new(body, index.Indices, getters);
        if (arguments.HaveError || new OverloadChoice(body, getters, [], arguments, index.Span).Choose() is not { Member: var getter } chosen)
        {
            return new ValuePlace(body, arguments.Abandon(index.Span));
        }

        ClrMember? setter = view.Indexers(setters: true)
            .FirstOrDefault(each => each.Parameters.SkipLast(1).Select(parameter => parameter.Type).SequenceEqual(getter.Parameters.Select(parameter => parameter.Type)));
        ClrProperty indexer = new(getter, setter, IsStatic: false);
        return PlaceOf(indexer, $"an element of `{receiver.Type}`", receiver, arguments.Pass(chosen, index.Span), index.Span);
    }

    // Overloads are chosen among getters, so here the number of indices has to settle it.
    private Place SetOnlyIndexer(Receiver receiver, List<ClrMember> setters, IndexExpression index)
    {
        bool Fits(ClrMember each) => each.Parameters.Count == index.Indices.Count + 1 && each.WhyUnsupported() is null;
        if (setters.FindAll(Fits) is not [var setter])
        {
            string message = $"the indexers of `{receiver.Type}` have no getter, so exactly one must take this many indices";
            body.Report(Code.UnsupportedDotNet, index.Span, message);
            return new ValuePlace(body, body.Calls.Abandon(index.Indices, index.Span));
        }

        receiver.Anchor();
        Need need = new(index.Span, "an index");
        Variable Pass(Expression syntax, ClrParameter parameter) =>
            body.Operands.TakeLast(body.Expressions.Evaluate(syntax, parameter.Type), parameter.Type, need);

        ClrProperty indexer = new(null, setter, IsStatic: false);
        return PlaceOf(indexer, $"an element of `{receiver.Type}`", receiver, [.. index.Indices.Zip(setter.Parameters, Pass)], index.Span);
    }

    // A getter that gives a reference runs once, however often the place is used.
    private Place PlaceOf(ClrProperty property, string description, Receiver? receiver, IReadOnlyList<Variable> indices, Span span)
    {
        ClrPlace place = new(body, span, description, receiver, property, indices);
        return property.Getter is { ResultPassing: not ClrPassing.Value } ? ReferencePlace.Of(body, place.Finish()) : place;
    }
}
