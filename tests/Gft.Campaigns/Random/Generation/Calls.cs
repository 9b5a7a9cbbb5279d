using System.Collections.Immutable;
using Gft.Compiler.Types;

namespace Gft.Campaigns.RandomPrograms.Generation;

/// <param name="Receiver">The variable that the method is called on, if it is one.</param>
internal sealed record WrittenCall(string Text, Routine Routine, string? Receiver, string Construct);

/// <summary>Writes statically checked calls.</summary>
internal sealed class Calls(Body body)
{
    // The audit takes time in proportion to the steps times the heap, so calls in loops in calls have to be rationed.
    private const int MostWork = 40;

    private Dice Dice => body.Dice;

    private Locals Locals => body.Locals;

    public IEnumerable<Routine> Callable => body.World.Routines.Where(routine =>
        (body.Invokes || !routine.Invokes) && (routine.IsStable || !body.IsStable) && WorkOf(routine) <= MostWork - (body.Routine is null ? 0 : body.Work));

    public Node? Statement() => Any(_ => true) is { } call ? Use(call) : null;

    /// <summary>A call, after the declaration of a variable that it can be made on or lent from.</summary>
    public IEnumerable<Node> Prepared(Routine routine)
    {
        World world = body.World;
        if (routine.Parameters is [{ Incoming: ObjectType wanted }, ..])
        {
            ClassSymbol? owner = Dice.Any(world.States.Where(state => world.Uses(Features.Lending, 80) && world.OwnFields(state).Exists(field => field.Type == wanted)));

            // A caller that has more than the callee asks for must not be told that it still has what was lost.
            bool isTelling = routine.Parameters[0].IsBorrowed || world.Featured.Contains(routine);
            bool hasMore = isTelling && !wanted.Class.IsObject && Dice.Percent(80);
            if (owner is not null || hasMore || !Locals.Visible.Any(local => local.Type.IsSubtypeOf(wanted)))
            {
                ObjectType direct = hasMore ? ObjectType.Fresh(world.ConcreteBelow(wanted.Class)) : wanted;
                yield return body.Objects.Declaration(owner is null ? direct : ObjectType.Owning(owner));
                if (world.GoesDynamic(50))
                {
                    yield return body.Dynamics.Alias(Locals.All[^1]);
                }
            }
        }

        Node? call = body.Attempt(() => routine.Outcomes is not null && body.Conditions.Outcome() is { } outcome ? body.Control.If(outcome) : Use(Write(routine, "1")));
        if (call is not null)
        {
            yield return call;
        }
    }

    public Node Use(WrittenCall call)
    {
        GftType result = call.Routine.Result;
        Node node = result == GftType.Void || Dice.Percent(20) ? new Node($"{call.Text};")
            : result is PrimitiveType ? new Node($"print({call.Text});")
            : body.Objects.Declare(result, call.Text, new Guess(result), asVar: Dice.Percent(50));
        node.Construct = call.Construct;
        return node;
    }

    public WrittenCall? Any(Func<Routine, bool> fits) => Dice.Any(Callable.Where(fits)) is { } routine ? Write(routine, $"{Dice.Below(2)}") : null;

    /// <param name="depth">The last argument of a recursive routine.</param>
    public WrittenCall Write(Routine routine, string depth = "")
    {
        List<Argument> arguments = [];
        foreach (Parameter parameter in routine.Parameters)
        {
            arguments.Add(Choose(parameter, isReceiver: routine.Owner is not null && arguments.Count == 0, arguments));
        }

        if (routine.Owner is not null && (arguments[0].Variable is { } name ? Locals[name].Type : arguments[0].Lent?.Type)?.ObjectPart is { } receiver)
        {
            routine = body.World.Routines.LastOrDefault(other => other.Name == routine.Name && receiver.Class.IsSubclassOf(other.Owner!)) ?? routine;
        }

        Pass(routine, arguments);
        body.Work += WorkOf(routine);
        IEnumerable<string> texts = arguments.Select(argument => argument.Text).Skip(routine.Owner is null ? 0 : 1).Concat(routine.IsRecursive ? [depth] : []);
        bool isByInterface = routine.IsInInterface && Dice.Percent(50);
        string construct = routine switch
        {
            _ when isByInterface => "interface call",
            _ when arguments.Exists(argument => argument.Lent is not null) => "call that lends",
            _ when routine.Parameters.Any(parameter => parameter.IsBorrowed) => "call that borrows",
            _ when Generics.Declares(routine) => "generic call",
            { IsStable: true } => "stable call",
            _ => body.World.Routines.Count(other => other.Name == routine.Name) > 1 ? "overridden call" : "call",
        };
        string target = routine.Owner is null ? "" : isByInterface ? $"(({body.World.Interface}){arguments[0].Text})." : $"{arguments[0].Text}.";
        return new WrittenCall($"{target}{routine.Name}({string.Join(", ", texts)})", routine, routine.Owner is null ? null : arguments[0].Variable, construct);
    }

    private int WorkOf(Routine routine) => body.World.Work.GetValueOrDefault(routine.Name) * body.Position.Rounds;

    private Argument Choose(Parameter parameter, bool isReceiver, List<Argument> earlier)
    {
        GftType wanted = parameter.Incoming;
        if (wanted.ObjectPart is not null)
        {
            if (body.World.Uses(Features.Lending, 70) && wanted.ObjectPart.Access != Access.Pure && body.Places.Any(place => place.IsLendable && place.Type.IsSubtypeOf(wanted)
                && (parameter.IsBorrowed || parameter.TypeAfter(place.Type).IsSubtypeOf(place.Type))
                && earlier.TrueForAll(other => other.Lent?.Root.Name != place.Root.Name)) is { } lent)
            {
                return new Argument(lent.Text, Lent: lent);
            }

            // The compiler must refuse a borrowed receiver if the method passes `this` on.
            bool takesBorrowed = parameter.IsBorrowed || (isReceiver && Dice.Percent(50));
            bool Fits(Local local) => local.Type is DynType
                ? !isReceiver && body.Profile.IsDynamic && Locals.WouldPass(local, wanted)
                : local.Type.IsSubtypeOf(wanted) && local.Type is not NullType && (takesBorrowed || !local.IsBorrowed);
            if (Dice.Percent(90) && Dice.Any(Locals.Visible.Where(Fits)) is { } chosen)
            {
                return new Argument(chosen.Name, chosen.Name);
            }

            if (isReceiver)
            {
                body.Require(Dice.Percent(30));
                return new Argument($"({body.Values.Fresh(wanted)})");
            }
        }

        if (isReceiver)
        {
            return new Argument(Dice.Any(Locals.Visible.Where(local => local.Type.IsSubtypeOf(wanted)))?.Name ?? $"({body.Values.Fresh(wanted)})");
        }

        ImmutableArray<Local> before = Locals.All;
        string text = body.Values.For(parameter.Name, wanted);
        if (wanted.IsUnrestricted || !before.Any(local => local.Name == text && !local.Type.IsUnrestricted))
        {
            return new Argument(text);
        }

        // A plain variable is converted, not taken.
        Locals.All = before;
        return new Argument(text, text);
    }

    private void Pass(Routine routine, List<Argument> arguments)
    {
        List<(string Name, Parameter Parameter)> passed = [];
        foreach ((Argument argument, Parameter parameter) in arguments.Zip(routine.Parameters))
        {
            if (argument.Variable is { } name && passed.Exists(other => other.Name == name))
            {
                body.Require(body.Profile.IsPractical && Fits(name, parameter));
                Locals.Split(name, parameter.Incoming);
            }
            else if (argument.Variable is not null)
            {
                passed.Add((argument.Variable, parameter));
            }
        }

        body.Require(passed.TrueForAll(pair => Fits(pair.Name, pair.Parameter)));
        GftType[] after = [.. passed.Select(pair => After(Locals[pair.Name].Type, pair.Parameter, routine.IsStable))];
        if (!routine.IsStable)
        {
            Locals.Demote();
        }

        foreach (((string name, _), GftType type) in passed.Zip(after))
        {
            Locals.Set(name, type);
            if (type.ObjectPart is { } now && Locals[name].Guess is var guess && guess.Class?.IsSubclassOf(now.Class) != true)
            {
                guess.Type = now;
            }
        }

        body.Require(arguments.TrueForAll(argument =>
            argument.Lent is not { } lent || body.Places.OwnerType(lent) is not { } owner || Locals[lent.Root.Name].Type.IsSubtypeOf(owner)));
    }

    private bool Fits(string name, Parameter parameter) => Locals[name].Type is DynType || Locals[name].Type.IsSubtypeOf(parameter.Incoming);

    private GftType After(GftType actual, Parameter parameter, bool isStable)
    {
        GftType outgoing = (parameter with { KeepsClass = parameter.KeepsClass || isStable }).TypeAfter(actual);
        outgoing = actual is ObjectType ? outgoing.NonNull : outgoing;
        if (parameter.IsBorrowed)
        {
            return actual.ObjectPart is not { } had ? actual
                : parameter.IsPure ? (isStable ? actual : actual.Demote())
                : outgoing.WithPermission(had.Permission);
        }

        if (!body.Profile.IsPractical || !parameter.IsPure || actual.ObjectPart is null)
        {
            return outgoing;
        }

        GftType rest = actual.Split(parameter.Incoming);
        return (isStable ? rest : rest.Demote()).Merge(outgoing) ?? outgoing;
    }

    private sealed record Argument(string Text, string? Variable = null, Place? Lent = null);
}
