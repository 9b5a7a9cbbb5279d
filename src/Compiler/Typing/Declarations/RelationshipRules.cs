using Gft.Compiler.Diagnostics;
using Gft.Compiler.Syntax;
using Gft.Compiler.Text;
using Gft.Compiler.Types;

namespace Gft.Compiler.Typing.Relationships;

/// <summary>The well-formedness rules of RelJ.</summary>
internal sealed class RelationshipRules(ProgramTyper program)
{
    public const string From = "from";
    public const string To = "to";

    /// <summary>Whether a field of this type can start without an initialiser: at zero, false, null, or empty.</summary>
    public static bool HasDefault(GftType type) => type is PrimitiveType or NullableType or DynType or SetType or ErrorType or ClrType { IsValueType: true };

    // (WTRelationship)
    public void Check(ClassSymbol @class, RelationshipDeclaration declaration)
    {
        if (@class.Relationship is not { } relationship)
        {
            return;
        }

        if (relationship.Parent is { } parent)
        {
            CheckEnd(relationship.From, parent.From, declaration.From.Span, parent);
            CheckEnd(relationship.To, parent.To, declaration.To.Span, parent);
        }

        foreach (MemberSymbol member in @class.OwnMethods.Concat<MemberSymbol>(relationship.RecordClass?.OwnFields ?? []))
        {
            CheckMember(relationship, member);
        }

        CheckNavigation(relationship);
    }

    private void CheckEnd(RelationshipEnd end, RelationshipEnd inherited, Span span, RelationshipSymbol parent)
    {
        bool isStrictEnough = inherited.IsOne ? end.IsOne : inherited.Bound is not { } most || (end.IsOne ? most >= 1 : end.Bound <= most);
        Diagnostic? error = !end.Class.IsSubclassOf(inherited.Class)
                ? new Diagnostic(Code.IllFormedRelationship, span, $"this end is {end.Class}, but the same end of `{parent}` needs {inherited.Class} or a subclass of it")
            : !isStrictEnough
                ? new Diagnostic(Code.IllFormedRelationship, span, $"this end allows `{end.Multiplicity}`, but `{parent}` allows only `{inherited.Multiplicity}`")
                    .WithHelp($"write `{inherited.Multiplicity} {end.Class}`")
            : null;
        if (error is not null)
        {
            program.Diagnostics.Report(error.WithLabel(parent.Class.Span, $"every link is also a link of `{parent}`"));
        }
    }

    // (WTField) 1 and 2
    private void CheckMember(RelationshipSymbol relationship, MemberSymbol member)
    {
        MemberSymbol? earlier = relationship.Parent?.Declaring(member.Name)?.RecordClass?.FindField(member.Name)
            ?? (member is FieldSymbol ? relationship.Class.FindMember(member.Name) : null);
        if (member.Name is From or To)
        {
            program.Diagnostics.Report(Code.DeclaredTwice, member.Span, $"every relationship has `{member.Name}` already: it is one of the ends");
        }
        else if (earlier is not null)
        {
            program.ReportDuplicate(new Identifier(member.Span, member.Name), earlier.Span, null);
        }
        else if (member is FieldSymbol { HasInitializer: false } field && !HasDefault(field.Type))
        {
            program.Diagnostics.Report(
                Code.IllFormedRelationship, field.Span, $"`add` has no `{field.Type}` to start `{field.Name}` with", $"give it an initialiser, or make it `{field.Type.OrNull()}`");
        }
    }

    // (WTField) 3: `e.R` must not be able to mean a field as well.
    private void CheckNavigation(RelationshipSymbol relationship)
    {
        string name = relationship.Class.Name;
        foreach (ClassSymbol source in relationship.From.Class.Family)
        {
            if ((source.FindField(name) ?? source.Relationship?.Declaring(name)?.RecordClass?.FindField(name)) is { } field)
            {
                program.Diagnostics.Report(
                    new Diagnostic(Code.IllFormedRelationship, field.Span, $"on {Spelling.WithArticle(source.Name)}, `.{name}` would mean both this field and the relationship")
                        .WithLabel(relationship.Class.Span, "the relationship is declared here")
                        .WithHelp("give one of them another name"));
            }
        }
    }
}
