using Gft.Compiler.Types;

namespace Gft.Tools.Diagrams;

/// <summary>Adds the arrows of one signature. A set of states has an arrow from, or to, each of them.</summary>
internal sealed class MethodArrows(DiagramBuilder diagram, MethodSymbol method)
{
    private string Call => $"{method.Name}({string.Join(", ", method.Signature.Explicit.Select(parameter => parameter.Name))})";

    public void Add()
    {
        if (method.Signature.Receiver is { Incoming: ObjectType before } receiver && diagram.Has(before.Class))
        {
            AddReceiver(receiver, before);
        }

        foreach (Parameter parameter in method.Signature.Explicit)
        {
            if (parameter.Incoming.ObjectPart is { } given && diagram.Has(given.Class))
            {
                AddParameter(parameter, given);
            }
        }
    }

    // A reader is handed back at its guarantee only because an alias could have changed it.
    private static bool KeepsState(Parameter parameter) => parameter.KeepsClass || parameter.IsPure;

    private static bool IsGivenAway(GftType type) => type.ObjectPart is { Permission.IsNone: true, Class.IsObject: true };

    private static bool HaveSameStates(GftType? first, GftType? second) =>
        (first?.ObjectPart?.Alternatives ?? []).SequenceEqual(second?.ObjectPart?.Alternatives ?? []);

    private void AddReceiver(Parameter receiver, ObjectType before)
    {
        Signature? parent = method.Overridden is { IsPrivate: false } overridden ? overridden.Signature : null;
        if (!RepeatsTransition(parent, receiver))
        {
            AddTransition(receiver, before);
        }

        bool repeatsThrow = parent?.Receiver?.Thrown is { } inherited && HaveSameStates(inherited, receiver.Thrown);
        if (!repeatsThrow)
        {
            AddThrow(receiver, before, Call);
        }
    }

    private bool RepeatsTransition(Signature? parent, Parameter receiver) =>
        parent is { Receiver: { } inherited }
        && parent.Outcomes == method.Signature.Outcomes
        && (HaveSameStates(inherited.Outgoing, receiver.Outgoing) || (inherited.KeepsClass && receiver.KeepsClass));

    private void AddTransition(Parameter receiver, ObjectType before)
    {
        List<DiagramNode> sources = NodesOf(before.Alternatives);
        if (method.Signature.Outcomes is { } outcomes)
        {
            DiagramNode choice = diagram.AddChoice(before.Class);
            Connect(sources, [choice], Call);
            Connect([choice], NodesOf(outcomes.AlternativesWhen(true)), "true");
            Connect([choice], NodesOf(outcomes.AlternativesWhen(false)), "false");
        }
        else if (KeepsState(receiver))
        {
            sources.ForEach(node => diagram.Connect(node, node, Call));
        }
        else
        {
            Connect(sources, After(before, receiver.Outgoing), Call);
        }
    }

    private void AddParameter(Parameter parameter, ObjectType before)
    {
        string label = $"{parameter.Name} in {(method.Owner is { } owner ? $"{owner}." : "")}{Call}";
        bool staysInType = !IsGivenAway(parameter.Outgoing) && HaveSameStates(before, parameter.Outgoing);
        if (!KeepsState(parameter) && !staysInType)
        {
            Connect(NodesOf(before.Alternatives), After(before, parameter.Outgoing), label);
        }

        AddThrow(parameter, before, label);
    }

    private void AddThrow(Parameter parameter, ObjectType before, string label)
    {
        if (parameter.Thrown is { } left)
        {
            Connect(NodesOf(before.Alternatives), After(before, left), $"{label} throws", EdgeKind.Throw);
        }
    }

    private List<DiagramNode> NodesOf(IEnumerable<ClassSymbol> states) => [.. states.Select(diagram.NodeOf)];

    private List<DiagramNode> After(ObjectType before, GftType left) => left.ObjectPart is { } after && !IsGivenAway(left)
        ? NodesOf(after.Alternatives)
        : [diagram.Exit(before.Class, $"{left.NonNull}")];

    private void Connect(List<DiagramNode> sources, List<DiagramNode> targets, string label, EdgeKind kind = EdgeKind.Transition)
    {
        foreach (DiagramNode source in sources)
        {
            targets.ForEach(target => diagram.Connect(source, target, label, kind));
        }
    }
}
