using Gft.Compiler.Gftil;
using Gft.Compiler.Syntax;
using Gft.Compiler.Types;

namespace Gft.Compiler.Typing;

/// <summary>A local whose <c>full</c> permission has moved away, and that is never named again, gives up its remainder.</summary>
internal sealed class LettingGo(FlowTyper body)
{
    private Dictionary<string, List<int>>? _mentions;

    public void After(Statement statement, VariableMap<Binding> before)
    {
        Flow flow = body.Flow;
        if (body.Program.Rules != Rules.Practical)
        {
            return;
        }

        foreach (Variable variable in before.Differences(flow.Context))
        {
            if (before[variable]?.Type.ObjectPart is { Access: Access.Full }
                && flow.TypeOf(variable) is { ObjectPart.Access: Access.Pure } remainder
                && variable.Name is { } name
                && flow.Scope.Names.GetValueOrDefault(name) is { Home: { } home } local
                && local.Variable == variable
                && home.LoopDepth == flow.Scope.LoopDepth
                && !IsNamedBetween(name, statement.Span.End, home.End))
            {
                Cause cause = new(CauseKind.LetGo, statement.Span);
                flow.Emit(new StaticAssert(statement.Span, variable, remainder, GftType.Dyn));
                flow.Bind(variable, new Binding(GftType.Dyn, cause, cause));
            }
        }
    }

    private bool IsNamedBetween(string name, int start, int end)
    {
        _mentions ??= body.Source.Descendants().OfType<NameExpression>()
            .GroupBy(mention => mention.Name, mention => mention.Span.Start)
            .ToDictionary(group => group.Key, group => group.Order().ToList());
        List<int> offsets = _mentions.GetValueOrDefault(name) ?? [];
        int found = offsets.BinarySearch(start);
        int next = found >= 0 ? found : ~found;
        return next < offsets.Count && offsets[next] < end;
    }
}
