using Gft.Compiler.Syntax;

namespace Gft.Compiler.Typing;

/// <summary>
/// Finds the variables that are operands, and may change before their operation runs. An operand stands for its variable,
/// so in <c>f(i, g(out i))</c> or <c>f(s, s.Next())</c> the first must be copied to keep the value that it had.
/// </summary>
internal sealed class OverwrittenOperands
{
    private readonly Dictionary<NameExpression, Use> _uses = new(ReferenceEqualityComparer.Instance);

    // For each name, the offsets at which it is an `out` argument, and those at which a member of it is used.
    private readonly Dictionary<string, List<int>> _outputs = [];
    private readonly Dictionary<string, List<int>> _receivers = [];

    public OverwrittenOperands(SyntaxNode body) => Visit(body, waitsUntil: 0, NameRole.Value);

    public NameRole RoleOf(NameExpression name) => _uses.GetValueOrDefault(name).Role;

    /// <param name="isStruct">Whether using a member can change the variable.</param>
    public bool MayChangeWhileWaiting(NameExpression name, bool isStruct) =>
        _uses.TryGetValue(name, out Use use)
        && (OccursAfter(_outputs, name, use.WaitsUntil) || (isStruct && OccursAfter(_receivers, name, use.WaitsUntil)));

    private static bool OccursAfter(Dictionary<string, List<int>> occurrences, NameExpression name, int end)
    {
        if (!occurrences.TryGetValue(name.Name, out List<int>? offsets))
        {
            return false;
        }

        int found = offsets.BinarySearch(name.Span.End);
        int next = found >= 0 ? found : ~found;
        return next < offsets.Count && offsets[next] < end;
    }

    private static void Add(Dictionary<string, List<int>> occurrences, NameExpression name)
    {
        occurrences.TryAdd(name.Name, []);
        occurrences[name.Name].Add(name.Span.Start);
    }

    // Up to which offset the operands of a node wait. Those of a place wait as long as the place does.
    private static int WaitOfOperands(SyntaxNode node, int ownWait) => node switch
    {
        MemberExpression or IndexExpression or CastExpression or OutArgument => Math.Max(ownWait, node.Span.End),
        BinaryExpression { Operator: BinaryOperator.AndAlso or BinaryOperator.OrElse or BinaryOperator.Coalesce } => 0,
        CallExpression or NewExpression or ArrayLiteral or BinaryExpression => node.Span.End,
        UpdateExpression or SwapExpression or AssignmentStatement => node.Span.End,
        _ => 0,
    };

    private static NameRole RoleOfFirstChild(SyntaxNode node) => node switch
    {
        MemberExpression or IndexExpression => NameRole.Receiver,
        AssignmentStatement or SwapExpression => NameRole.Target,
        _ => NameRole.Value,
    };

    private void Visit(SyntaxNode? node, int waitsUntil, NameRole role)
    {
        switch (node)
        {
            case null or LambdaExpression:
                return;
            case OutArgument { Target: NameExpression output }:
                Add(_outputs, output);
                return;
            case NameExpression name:
                _uses[name] = new Use(waitsUntil, role);
                if (role == NameRole.Receiver)
                {
                    Add(_receivers, name);
                }

                return;
        }

        SyntaxNode?[] children = node.Children();
        for (int i = 0; i < children.Length; i++)
        {
            Visit(children[i], WaitOfOperands(node, waitsUntil), i == 0 ? RoleOfFirstChild(node) : NameRole.Value);
        }
    }

    private readonly record struct Use(int WaitsUntil, NameRole Role);
}

internal enum NameRole
{
    Value,

    /// <summary>A member or an element of it is used.</summary>
    Receiver,

    /// <summary>It is assigned.</summary>
    Target,
}
