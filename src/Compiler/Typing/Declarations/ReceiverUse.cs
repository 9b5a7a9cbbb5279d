using Gft.Compiler.Syntax;
using Gft.Compiler.Types;

namespace Gft.Compiler.Typing.Declarations;

/// <summary>How a method's body uses <c>this</c>, written or implied, guessed from its syntax alone.</summary>
internal sealed class ReceiverUse
{
    private readonly ProgramTyper _program;
    private readonly ClassSymbol _owner;
    private readonly bool _isStrict;

    public ReceiverUse(ProgramTyper program, ClassSymbol owner, SyntaxNode? body, bool isStrict)
    {
        _isStrict = isStrict;
        _program = program;
        _owner = owner;
        Visit(body);
    }

    /// <summary>Whether, calls apart, it does more than look at <c>this</c> and read and swap its fields.</summary>
    public bool MayChangeState { get; private set; }

    /// <summary>Whether, calls apart, it may leave a permission taken from <c>this</c> somewhere.</summary>
    public bool MayStore { get; private set; }

    /// <summary>The methods called on <c>this</c>.</summary>
    public HashSet<(string Name, bool IsSuper)> Calls { get; } = [];

    /// <summary>Whether the code names <c>this</c>, or a member of <paramref name="owner"/> by its bare name.</summary>
    public static bool Mentions(ProgramTyper program, ClassSymbol owner, SyntaxNode code) =>
        code.Descendants().Any(node => node is ThisExpression or SuperExpression || (node is NameExpression name && program.IsMember(owner, name.Name)));

    private void Visit(SyntaxNode? node)
    {
        switch (node)
        {
            case null:
                break;
            case ThisExpression:
                MayChangeState = MayStore = true;
                break;
            case LambdaExpression when Mentions(_program, _owner, node):
                MayChangeState = MayStore = true;
                break;
            case TryStatement { Catches.Count: > 0 } attempt when !_isStrict && Mentions(_program, _owner, attempt.Body):
                // Without `--strict`, in the handler `this` holds no permission, so an alias can change its state.
                MayChangeState = true;
                VisitAll(node.Children());
                break;
            case CallExpression call:
                VisitCall(call);
                break;
            case UpdateExpression { Target: ThisExpression } or AssertExpression { Subject: ThisExpression }
                or HoldExpression { Subject: ThisExpression } or HoldStatement { Subject: ThisExpression }:
                MayChangeState = true;
                VisitAll(node.Children().Skip(1));
                break;
            case MemberExpression or InterpolationPart or IsExpression { Pattern: not TypePattern { Binding: not null } }
                or BinaryExpression { Operator: BinaryOperator.Equal or BinaryOperator.NotEqual or BinaryOperator.Add }:
            case MatchStatement match when !match.Arms.Any(arm => arm.Pattern is TypePattern { Binding: not null }):
                VisitAll(node.Children().Where(child => child is not ThisExpression));
                break;
            case AssignmentStatement { Operator: BinaryOperator.Add, Value: ThisExpression } append:
                Visit(append.Target);
                break;
            default:
                VisitAll(node.Children());
                break;
        }
    }

    private void VisitCall(CallExpression call)
    {
        switch (call.Callee)
        {
            case NameExpression name when _program.IsMember(_owner, name.Name):
                Calls.Add((name.Name, false));
                break;
            case NameExpression { Name: "print" } when call.Arguments is [ThisExpression] && !_program.Globals.DeclaresPrint:
                return;
            case MemberExpression { Target: ThisExpression or SuperExpression } member:
                Calls.Add((member.Name.Text, member.Target is SuperExpression));
                break;
            default:
                Visit(call.Callee);
                break;
        }

        VisitAll(call.Arguments);
    }

    private void VisitAll(IEnumerable<SyntaxNode?> nodes)
    {
        foreach (SyntaxNode? node in nodes)
        {
            Visit(node);
        }
    }
}
