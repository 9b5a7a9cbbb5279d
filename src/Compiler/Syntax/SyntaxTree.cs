namespace Gft.Compiler.Syntax;

/// <summary>Walks the statements and expressions of a body. Types and patterns are not visited.</summary>
public static class SyntaxTree
{
    /// <summary><paramref name="root"/> and all below it, parents first, in the order of the text.</summary>
    public static IEnumerable<SyntaxNode> Descendants(this SyntaxNode root)
    {
        Stack<SyntaxNode> pending = new([root]);
        while (pending.TryPop(out SyntaxNode? node))
        {
            yield return node;
            SyntaxNode?[] children = node.Children();
            for (int i = children.Length - 1; i >= 0; i--)
            {
                if (children[i] is { } child)
                {
                    pending.Push(child);
                }
            }
        }
    }

    /// <summary>The direct children; a part that was left out is null.</summary>
    public static SyntaxNode?[] Children(this SyntaxNode node) => node switch
    {
        NameExpression or LiteralExpression => [],
        MemberExpression n => [n.Target],
        CallExpression n => [n.Callee, .. n.Arguments],
        BinaryExpression n => [n.Left, n.Right],
        ExpressionStatement n => [n.Expression],
        BlockStatement n => [.. n.Statements],
        LocalDeclaration n => [n.Initializer],
        AssignmentStatement n => [n.Target, n.Value],
        IncrementStatement n => [n.Target],
        IfStatement n => [n.Condition, n.Then, n.Else],
        LoopStatement n => [.. n.Initializers, n.Condition, .. n.Steps, n.Body],
        ForeachStatement n => [n.Collection, n.Body],
        MatchStatement n => [n.Subject, .. n.Arms],
        MatchArm n => [n.Body],
        HoldStatement n => [n.Subject, n.Body],
        ReturnStatement n => [n.Value],
        ThrowStatement n => [n.Value],
        TryStatement n => [n.Body, .. n.Catches, n.Finally],
        CatchClause n => [n.Filter, n.Body],
        UsingStatement n => [n.Resource, n.Body],
        InterpolatedString n => [.. n.Parts],
        InterpolationPart n => [n.Value],
        LinksExpression n => [n.Target],
        IndexExpression n => [n.Target, .. n.Indices],
        NewExpression n => [.. n.Arguments],
        NewArrayExpression n => [n.Length],
        ArrayLiteral n => [.. n.Elements],
        SwapExpression n => [n.Target, n.Value],
        UpdateExpression n => [n.Target, .. n.Arguments],
        AssertExpression n => [n.Subject],
        HoldExpression n => [n.Subject, n.Body],
        LetExpression n => [n.Initializer, n.Body],
        IsExpression n => [n.Subject],
        CastExpression n => [n.Operand],
        ConditionalExpression n => [n.Condition, n.WhenTrue, n.WhenFalse],
        UnaryExpression n => [n.Operand],
        LambdaExpression n => [n.Body],
        NullExpression or VoidExpression or ThisExpression or SuperExpression => [],
        OutArgument n => [n.Target],
        BreakStatement or ContinueStatement => [],

        // These are no code, or hold their code in parts that their users take out by name.
        Identifier or TypeSyntax or FunctionTypeParameter or Pattern => [],
        FileSyntax or UsingSyntax or Declaration or RelationshipEndSyntax or ParameterSyntax or ReceiverSyntax => [],
        _ => throw Unknown(node),
    };

    /// <summary>What a pass throws when it meets a kind of node that it has no case for.</summary>
    internal static NotSupportedException Unknown(SyntaxNode node) => new($"There is no rule for {node.GetType().Name}.");
}
