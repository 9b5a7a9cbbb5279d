using System.Reflection;
using Gft.Compiler.Gftil;
using Gft.Compiler.Interop;
using Gft.Compiler.Syntax;
using Gft.Compiler.Text;
using Gft.Compiler.Types;

namespace Gft.Compiler.Typing.DotNet;

/// <summary>Fills in an argument that a use of a .NET member leaves out: with its default, or with a fact about the caller.</summary>
/// <param name="use">The call, <c>new</c> or index expression.</param>
/// <param name="isExtension">The receiver is the first argument.</param>
internal sealed class OmittedArguments(BodyTyper body, Span use, bool isExtension)
{
    // C#'s name for the method that holds the top-level statements.
    private const string TopLevel = "<Main>$";

    public Variable Fill(ClrParameter parameter, Need need)
    {
        if (parameter.Caller is { } wanted && FactOf(wanted) is { } fact)
        {
            return body.Operands.TakeLast(body.Values.Literal(fact, use), parameter.Type, need);
        }

        if (parameter.Default is Missing && MissingField() is { } missing)
        {
            return body.DotNet.Steps.Emit(missing, [], GftType.Dyn, use, ClrEffect.Inert).Variable;
        }

        return body.DotNet.Constants.Make(parameter.Default, parameter.Type, use).Variable;
    }

    private static SyntaxNode?[] PartsOf(SyntaxNode node) => node switch
    {
        FileSyntax file => [.. file.Declarations, .. file.Statements],
        ClassDeclaration owner => [.. owner.Fields, .. owner.Methods],
        RelationshipDeclaration owner => [.. owner.Fields, .. owner.Methods],
        FieldDeclaration field => [field.Initializer],
        MethodDeclaration method => [method.Body],
        _ => node.Children(),
    };

    private ClrMember? MissingField() =>
        body.Program.References.SystemType(nameof(Type)).Property(nameof(Type.Missing))?.Getter;

    private object? FactOf(CallerInfo wanted) => wanted.Fact switch
    {
        CallerFact.LineNumber => use.Source.PositionOf(Anchor()).Line,
        CallerFact.FilePath => use.Source.MappedPath,
        CallerFact.MemberName => Enclosing().OfType<Declaration>().LastOrDefault()?.Name.Text ?? TopLevel,
        CallerFact.ArgumentExpression => Arguments().ElementAtOrDefault(wanted.Subject)?.Span.Text,
        _ => throw new ArgumentOutOfRangeException(nameof(wanted)),
    };

    // From the file down to the use. A lambda is no declaration, so it has the name of the member around it.
    private IEnumerable<SyntaxNode> Enclosing()
    {
        SyntaxNode? node = body.Names.File.Syntax;
        while (node is not null)
        {
            yield return node;
            node = PartsOf(node).FirstOrDefault(child => child is not null && child.Span.Contains(use));
        }
    }

    private IReadOnlyList<Expression> Arguments() => Enclosing().Last() switch
    {
        CallExpression { Callee: MemberExpression member } call when isExtension =>
            [member.Target, .. call.Arguments],
        CallExpression call => call.Arguments,
        NewExpression creation => creation.Arguments,
        IndexExpression index => index.Indices,
        _ => [],
    };

    // As in C#, a call is on the line of its opening bracket.
    private int Anchor() => Enclosing().Last() switch
    {
        CallExpression call => BracketAfter(call.Callee),
        IndexExpression index => BracketAfter(index.Target),
        _ => use.Start,
    };

    private int BracketAfter(Expression target)
    {
        ReadOnlySpan<char> rest = use.Source.Text.AsSpan(target.Span.End, use.End - target.Span.End);
        while (!rest.IsEmpty && rest[0] is not ('(' or '['))
        {
            int length = rest switch
            {
                ['/', '/', ..] => rest.IndexOfAny('\n', '\r'),
                ['/', '*', ..] => rest[2..].IndexOf("*/") + 4,
                _ => 1,
            };
            rest = rest[Math.Max(length, 1)..];
        }

        return use.End - rest.Length;
    }
}
