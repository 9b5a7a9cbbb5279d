using System.Collections.Immutable;
using Gft.Compiler.Types;

namespace Gft.Campaigns.RandomPrograms.Generation;

/// <summary>Writes branches, loops, jumps, holds and loans.</summary>
internal sealed class ControlStatements(Body body)
{
    private Dice Dice => body.Dice;

    private World World => body.World;

    private Locals Locals => body.Locals;

    public Node If() => If(World.Uses(Features.Outcomes, 50) ? body.Attempt(body.Conditions.Outcome) : null);

    /// <param name="stored">A call whose result is kept in a variable and then tested; null for any other condition.</param>
    public Node If(Condition? stored)
    {
        Condition condition = stored ?? body.Conditions.Any();

        // What comes between the call and the test may make the result stale.
        string between = stored is not null && World.Uses(Features.NearMisses, 80) ? Node.Block("", body.Block(1)).OnOneLine() : "";
        List<Node>[] arms = condition.Branch(Locals, () => body.Block(), () => Dice.Percent(45) ? body.Block(2) : []);
        string name = World.Name("v");
        Node first = Node.Block(stored is null ? $"if ({condition.Text})" : $"bool {name} = {condition.Text}; {between}if ({name})", arms[0], isEssential: true);
        Node whole = arms[1].Count == 0 ? Node.Group(first) : Node.Group(first, Node.Block("else", arms[1]));
        whole.Construct = stored is null ? null : "if on a result";
        return whole;
    }

    public Node? Match()
    {
        if (Dice.Any(Locals.Visible.Where(local => local.Type.ObjectPart is not null || local.Type is DynType)) is not { } subject)
        {
            return null;
        }

        ImmutableArray<Local> start = Locals.All;
        List<ClassSymbol> states = [.. World.Below(subject.Type.ObjectPart?.Class ?? World.Object).Reverse()];
        bool isTotal = subject.Object is not null && states.Count <= 3 && Dice.Percent(60);
        List<ImmutableArray<Local>> ends = [];
        List<Node> arms = [];
        foreach (ClassSymbol? state in isTotal ? states : states.Where(_ => Dice.Percent(50)).Take(2).Append<ClassSymbol?>(null).ToList()!)
        {
            Locals.All = start;
            Locals.Set(subject.Name, state is null ? subject.Type : subject.Type.Refine(state));
            arms.Add(Node.Block($"{state?.Name ?? "_"} =>", body.Block(2), isEssential: true));
            ends.Add(Locals.All);
        }

        Locals.Join(start.Length, ends);
        return Node.Block($"match ({subject.Name})", arms);
    }

    public Node Loop()
    {
        string counter = World.Name("i");
        int rounds = Dice.Between(1, body.Position.Rounds == 1 ? 3 : 2);
        return Repeat(() =>
        {
            Locals.Add(new Local(counter, GftType.Int, new Guess(GftType.Int)));
            if (Dice.Percent(25))
            {
                Condition condition = body.Conditions.Any();
                body.Position.Exits!.Add(condition.WhenFalse);
                Locals.All = condition.WhenTrue;
                return $"for (int {counter} = 0; {counter} < {rounds} && {condition.Text}; {counter}++) {{";
            }

            return Dice.Percent(70)
                ? $"for (int {counter} = 0; {counter} < {rounds}; {counter}++) {{"
                    : $"int {counter} = 0; while (true) {{ {counter}++; if ({counter} > {rounds}) {{ break; }}";
        });
    }

    public Node? Foreach() => Dice.Any(Locals.Visible.Where(local => local.Type is ArrayType)) is { Type: ArrayType { Element: var element } } array
        ? Over(array.Name, element.ObjectPart is { Access: Access.Full } && !body.Profile.Has(Features.Lending) ? element.MaximalResidual().Demote() : element)
        : null;

    /// <summary>A <c>foreach</c>. A <c>full</c> element is lent for each round.</summary>
    public Node Over(string collection, GftType element)
    {
        string name = World.Name("v");
        return Repeat(() =>
        {
            Locals.Add(new Local(name, element, new Guess(element)));
            if (element.ObjectPart is { Access: Access.Full })
            {
                body.Position = body.Position with { Promises = body.Position.Promises.Add(new Promise(name, element)) };
            }

            Locals.Change(local => local.Name == collection ? local with { IsHidden = true } : local);
            return $"foreach ({element.Spelling} {name} in {collection}) {{";
        });
    }

    public Node? Jump()
    {
        bool leavesLoop = body.Position.Exits is not null && Dice.Percent(75);
        if (!leavesLoop && !(body.Position.CanReturn && Dice.Percent(40)))
        {
            return null;
        }

        Condition condition = body.Conditions.Any();
        Locals.All = condition.WhenTrue;
        List<Node> nodes = body.Scope(() => [.. body.Statements(Dice.Below(2)), .. leavesLoop ? LeaveRound() : Return()]);
        Locals.All = condition.WhenFalse;
        return Node.Block($"if ({condition.Text})", nodes);
    }

    public List<Node> Return()
    {
        Routine routine = body.Routine!;
        List<Promise> promises = [.. body.Position.Promises.Where(promise => !promise.IsForLoop)];
        string value = "";
        if (routine.Outcomes is { } outcomes)
        {
            bool result = Dice.Percent(60);
            promises[0] = promises[0] with { Type = promises[0].Type.WithClass(result ? outcomes.WhenTrue : outcomes.WhenFalse) };
            value = result ? " true" : " false";
        }

        List<Node> changes = body.Keep(promises);
        if (routine.Outcomes is null && routine.Result != GftType.Void)
        {
            value = " " + (body.Attempt(() => body.Values.Take(routine.Result) is var text && promises.TrueForAll(IsKept) ? text : null) ?? body.Values.Fresh(routine.Result));
        }

        return value.Length == 0 && body.Position.Depth == 0 ? changes : [.. changes, new Node($"return{value};") { IsEssential = true }];
    }

    public Node? Hold() => Holding(held => Node.Block(held, body.Block()));

    public T? Holding<T>(Func<string, T> write)
        where T : class
    {
        if (Dice.Any(Locals.Visible.Where(local => local.Object is not null && !local.IsBorrowed)) is not { Object: { } whole } subject)
        {
            return null;
        }

        ObjectType type = World.Weaken(whole);
        Locals.Change(subject.Name, local => local with { Type = whole.Split(type), Declared = null });
        Locals.Add(new Local(World.Name("held"), type, subject.Guess) { IsHidden = true });
        T written = write($"hold[{subject.Name} : {type.Spelling}]");
        Locals.All = Locals.All[..^1];
        GftType? merged = Locals[subject.Name].Type.Merge(type.Demote());
        body.Require(merged is not null);
        Locals.Change(subject.Name, local => local with { Type = merged ?? type, Declared = subject.Declared });
        return written;
    }

    public Node? Binding()
    {
        if (body.Places.Any(place => place.Type.ObjectPart is not null) is not { Type.ObjectPart: { } held } place)
        {
            return null;
        }

        ImmutableArray<Local> start = Locals.All;
        ClassSymbol state = Dice.Percent(50) && !held.Class.IsObject ? held.Class : Dice.Any(World.Below(held.Class))!;
        string name = World.Name("v");
        List<Promise> promises = !place.IsLendable ? [] : body.Places.OwnerType(place) is { } owner ? [new(name, held), new(place.Root.Name, owner)] : [new(name, held)];
        List<Node> nodes = body.Scope(() =>
        {
            Locals.Add(new Local(name, (place.IsLendable ? held : held.MaximalResidual()).Refine(state), new Guess(ObjectType.Fresh(state))));
            Locals.Change(place.Root.Name, local => local with { Declared = null });
            body.Position = body.Position with { Promises = body.Position.Promises.AddRange(promises) };
            body.Places.Lent.Add(place);
            List<Node> inside = [.. body.Statements(Dice.Between(1, 3)), .. body.Keep(promises.Take(1))];
            body.Places.Lent.RemoveAt(body.Places.Lent.Count - 1);
            body.Require(promises.TrueForAll(IsKept));
            return inside;
        });
        Locals.Join(start.Length, start, Locals.All);
        return Dice.Percent(70)
            ? Node.Block($"if ({place.Text} is {state.Name} {name})", nodes)
            : new Node($"match ({place.Text}) {{ {state.Name} {name} => {{", nodes, "} _ => { } }");
    }

    private bool IsKept(Promise promise) => Locals[promise.Name].Type is var type && (type is DynType || type.IsSubtypeOf(promise.Type));

    private List<Node> LeaveRound()
    {
        List<Node> changes = body.Keep(body.Position.Promises);
        body.Position.Exits!.Add(Locals.All);
        return [.. changes, new Node(Dice.OneOf("break;", "continue;")) { IsEssential = true }];
    }

    // The body is written for a head that is often wider than the types on entry, so the compiler has a fixed point to find.
    private Node Repeat(Func<string> head)
    {
        Locals.Demote();
        Locals.Change(local => local is { Object: { Permission.CanWrite: true, Guarantee.IsObject: false } type, IsHidden: false, IsForFields: false }
            && !body.IsStable && Dice.Percent(40)
            && !body.Places.Lent.Exists(place => place.Root.Name == local.Name) ? local with { Type = type.WithClass(type.Guarantee) } : local);
        List<ImmutableArray<Local>> exits = [Locals.All];
        int known = body.Position.Promises.Count;
        IEnumerable<Promise> promises = Locals.All.Where(local => local.Type is not DynType && !local.Type.IsUnrestricted)
            .Select(local => new Promise(local.Name, local.Type, IsForLoop: true));
        string text = "";
        List<Node> nodes = body.Scope(() =>
        {
            body.Position = body.Position with { Exits = exits, Rounds = body.Position.Rounds * 2, Promises = body.Position.Promises.AddRange(promises) };
            Locals.Change(local => local.Type is FunctionType { IsOnce: true } ? local with { IsHidden = true } : local);
            text = head();
            return [.. body.Statements(Dice.Between(1, 4)), .. body.Keep(body.Position.Promises.Skip(known))];
        });
        ImmutableArray<Local> start = exits[0];
        Locals.Join(start.Length, [.. exits, Locals.All]);
        Locals.All = [.. Locals.All.Select((local, i) => local with { IsHidden = start[i].IsHidden })];
        return new Node(text, nodes, "}");
    }
}
