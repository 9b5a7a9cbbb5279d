using Gft.Compiler.Text;
using Gft.Compiler.Types;

namespace Gft.Campaigns.RandomPrograms.Generation;

/// <summary>Makes up functions, and methods with their overrides.</summary>
internal sealed class Routines(World world)
{
    private const string Depth = "depth";

    private enum Receiver
    {
        Written,
        InferredToKeep,
        InferredToChange,
    }

    public List<Node> Functions { get; } = [];

    private Dice Dice => world.Dice;

    public static string TypeOf(Parameter parameter) =>
        (parameter.IsBorrowed ? "borrowed " : "") + parameter.Incoming.Spelling + (parameter.Outgoing == parameter.Incoming ? "" : $" >> {parameter.Outgoing.Spelling}");

    public static Parameter ParameterOf(World world, GftType type, bool isStable, string? name = null)
    {
        name ??= world.Intend(world.Name("p"), type);
        bool isBorrowed = type is ObjectType && world.Uses(Features.Borrowed, 40);
        GftType outgoing = (type.ObjectPart, world.Dice.Below(10)) switch
        {
            (null, _) => type,
            ({ Access: Access.Full } known, < 4) when !isStable && type is ObjectType => type.WithClass(world.Dice.Any(world.Below(known.Guarantee))!),
            ({ Access: Access.Shared } known, < 4) when !isStable && name == Parameter.ReceiverName => type.WithClass(world.Dice.Any(world.Below(known.Guarantee))!),
            (_, 4) when !isBorrowed && type is ObjectType => world.None,
            ({ } known, 5) when !isBorrowed && type is ObjectType => world.Weaken(known).Demote(),
            (_, 6) when !isBorrowed && world.GoesDynamic(50) => GftType.Dyn,
            _ => isStable ? type : type.Demote(),
        };
        return new Parameter(name, type, outgoing, Span.BuiltIn) { IsBorrowed = isBorrowed };
    }

    /// <summary>The statements of a routine's body, which end with each parameter at its outgoing type.</summary>
    public static List<Node> Statements(Body body, int length, Func<Node?>? extra = null)
    {
        foreach (Parameter parameter in body.Routine!.Parameters)
        {
            Guess guess = new(body.World.Intended.GetValueOrDefault(parameter.Name, parameter.Incoming));
            body.Locals.Add(new Local(parameter.Name, parameter.Incoming, guess) { IsBorrowed = parameter.IsBorrowed, IsForFields = parameter.KeepsClass });
        }

        body.Position = body.Position with
        {
            Promises = [.. body.Routine.Parameters.Where(parameter => parameter.Outgoing.ObjectPart is not null)
                .Select(parameter => new Promise(parameter.Name, parameter.Outgoing))],
        };
        List<Node> nodes = body.Statements(length);
        return [.. nodes, .. extra is not null && body.Attempt(extra) is { } more ? [more] : Array.Empty<Node>(), .. body.Control.Return()];
    }

    public void Declare(int count)
    {
        for (int i = 0; i < count; i++)
        {
            bool isStable = world.Uses(Features.Stable, 35);
            Routine routine = new(world.Name("m"), null, [], Dice.Percent(45) ? GftType.Void : world.AnyType()) { IsStable = isStable, Invokes = i >= count / 2 };
            bool isMethod = Dice.Percent(60);
            int arity = isMethod ? Dice.OneOf(0, 0, 1, 1, 2) : Dice.Between(1, 3);
            routine = routine with { Parameters = [.. Enumerable.Range(0, arity).Select(_ => ParameterOf(world, world.AnyType(), isStable))] };
            if (isMethod)
            {
                ClassSymbol owner = Dice.Any(world.Fixed.Where(other => !Generics.Declares(other) && Dice.Percent(30)))
                    ?? Dice.Any(world.States.Where(state => !Generics.Declares(state)))!;
                bool isAbstract = owner.IsAbstract && Dice.Percent(60);
                Method(routine with { Owner = owner, IsAbstract = isAbstract, IsInInterface = owner is { Kind: ClassKind.Fixed, Parent: null } && Dice.Percent(70) });
            }
            else
            {
                routine = routine with { IsRecursive = Dice.Percent(20) };
                Functions.Add(Write(routine, "", overridden: null));
                world.Routines.Add(routine);
            }
        }
    }

    /// <summary>Declares a routine whose body is given.</summary>
    public void Add(Routine routine, List<Node> statements, bool writesReceiver = false)
    {
        string head = Head(routine, writesReceiver ? Brackets(routine) : "");
        Node node = new($"{head} {{", statements, "}") { Declares = routine.Name };
        if (routine.Owner is { } owner)
        {
            world.Methods.TryAdd(owner, []);
            world.Methods[owner].Add(node);
        }
        else
        {
            Functions.Add(node);
        }

        world.Routines.Add(routine);
    }

    private void Method(Routine routine)
    {
        ClassSymbol owner = routine.Owner!;
        Receiver style = world.Profile.IsPractical && !routine.IsStable && Dice.Percent(25) ? Dice.OneOf(Receiver.InferredToKeep, Receiver.InferredToChange) : Receiver.Written;
        Parameter receiver = new(Parameter.ReceiverName, new FixedType(owner), new FixedType(owner), Span.BuiltIn);
        if (owner.Kind == ClassKind.State)
        {
            ObjectType owning = ObjectType.Owning(owner);
            bool keeps = style == Receiver.InferredToKeep;
            receiver = style == Receiver.Written ? ParameterOf(world, world.Uses(Features.Lending, 30) ? owning : world.TypeOf(owner), routine.IsStable, Parameter.ReceiverName)
                : receiver with { Incoming = owning, Outgoing = keeps ? owning : owning.WithClass(owner.Root), KeepsClass = keeps };
        }

        if (style == Receiver.Written && !routine.IsStable && receiver.Incoming is ObjectType { Permission.CanWrite: true } known && world.Uses(Features.Outcomes, 60))
        {
            Outcomes outcomes = new(Dice.Any(world.Below(known.Guarantee))!, Dice.Any(world.Below(known.Guarantee))!);
            receiver = receiver with { Outgoing = known.WithClass(outcomes.WhenTrue.CommonAncestor(outcomes.WhenFalse)) };
            routine = routine with { Outcomes = outcomes, Result = GftType.Bool };
        }

        List<Routine> family = [routine with { Parameters = [receiver, .. routine.Parameters] }];
        foreach (ClassSymbol state in world.Below(owner).Where(state => state == owner || (routine.IsAbstract && state.Parent == owner) || world.Uses(Features.Overrides, 60)))
        {
            Routine? overridden = state == owner ? null : family.Last(other => state.IsSubclassOf(other.Owner!));
            Routine method = overridden is null ? family[0] : Override(overridden, state, isFirst: overridden == family[0], keepsReceiver: style != Receiver.Written);
            family.AddRange(overridden is null ? [] : [method]);
            world.Methods.TryAdd(state, []);
            world.Methods[state].Add(Write(method, style == Receiver.Written && owner.Kind == ClassKind.State ? Brackets(method) : "", overridden));
        }

        world.Routines.AddRange(family);
    }

    // An override may accept more and promise more, and Dyn fits either way.
    private Routine Override(Routine parent, ClassSymbol owner, bool isFirst, bool keepsReceiver)
    {
        bool mayDiffer = world.Profile.IsPractical && owner.Kind == ClassKind.State;
        Parameter Vary(Parameter parameter) => parameter switch
        {
            _ when !mayDiffer || parameter.IsBorrowed || parameter.Incoming is FunctionType => parameter,
            { Incoming: DynType } when isFirst && Dice.Percent(50) && world.Intended.GetValueOrDefault(parameter.Name) is ObjectType meant =>
                ParameterOf(world, world.TypeOf(meant.Class), parent.IsStable) with { IsBorrowed = false },
            _ when world.GoesDynamic(30) => parameter with { Incoming = GftType.Dyn, Outgoing = GftType.Dyn },
            { Incoming: ObjectType incoming } when world.Weaken(incoming) is var wider && wider.Demote().IsSubtypeOf(parameter.Outgoing) =>
                parameter with { Incoming = wider, Outgoing = parameter.Outgoing is DynType || Dice.Percent(50) ? parameter.Outgoing : wider.Demote() },
            _ => parameter,
        };
        Parameter receiver = parent.Parameters[0];
        receiver = owner.Kind == ClassKind.Fixed ? receiver with { Incoming = new FixedType(owner) } : receiver with { Incoming = receiver.Incoming.WithClass(owner) };
        if (mayDiffer && !keepsReceiver && parent.Outcomes is null && receiver.Outgoing is ObjectType
            && receiver.Incoming.Demote().IsSubtypeOf(receiver.Outgoing) && Dice.Percent(40))
        {
            receiver = receiver with { Outgoing = !receiver.IsBorrowed && world.GoesDynamic(40) ? GftType.Dyn : receiver.Incoming.Demote() };
        }

        GftType result = !mayDiffer || parent.Result == GftType.Void || parent.Outcomes is not null ? parent.Result
            : parent.Result is ObjectType or PrimitiveType && world.GoesDynamic(25) ? GftType.Dyn
            : parent.Result is ObjectType promised && Dice.Percent(40) ? ObjectType.Fresh(world.ConcreteBelow(promised.Class))
            : parent.Result;

        // An override that says Dyn still returns what its callers expect.
        world.Intended[parent.Name] = parent.Result is DynType ? world.Intended.GetValueOrDefault(parent.Name, world.None) : parent.Result;
        return parent with { Owner = owner, IsAbstract = false, Parameters = [receiver, .. parent.Parameters.Skip(1).Select(Vary)], Result = result };
    }

    private static string Brackets(Routine method)
    {
        Parameter receiver = method.Parameters[0];
        string Leaving(ClassSymbol state) => receiver.Outgoing.WithClass(state).Spelling;
        return method.Outcomes is not { } outcomes ? $" [{TypeOf(receiver)}]"
            : $" [{TypeOf(receiver with { Outgoing = receiver.Incoming })} >> true: {Leaving(outcomes.WhenTrue)}, false: {Leaving(outcomes.WhenFalse)}]";
    }

    private static string Head(Routine routine, string brackets)
    {
        IEnumerable<string> parameters = routine.Parameters.Skip(routine.Owner is null ? 0 : 1).Select(parameter => $"{TypeOf(parameter)} {parameter.Name}");
        parameters = routine.IsRecursive ? parameters.Append($"int {Depth}") : parameters;
        string result = routine.Result is FunctionType ? $"({routine.Result.Spelling})" : routine.Result.Spelling;
        return $"{(routine.IsStable ? "stable " : "")}{result} {routine.Name}({string.Join(", ", parameters)}){brackets}";
    }

    private Node Write(Routine routine, string brackets, Routine? overridden)
    {
        string head = Head(routine, brackets);
        string? declares = overridden is null ? routine.Name : null;
        if (routine.IsInInterface && overridden is null)
        {
            world.InterfaceMethods.Add(new Node($"{head};"));
        }

        return routine.IsAbstract ? new Node($"abstract {head};") { Declares = declares } : new Node($"{head} {{", BodyOf(routine, overridden), "}") { Declares = declares };
    }

    private List<Node> BodyOf(Routine routine, Routine? overridden)
    {
        Body body = new(world, routine with { Result = routine.Result is DynType ? world.Intended.GetValueOrDefault(routine.Name, routine.Result) : routine.Result });
        Node? Again()
        {
            Condition guard = new($"{Depth} > 0", body.Locals.All, body.Locals.All);
            string call = guard.Branch(body.Locals, () => body.Calls.Write(routine, $"{Depth} - 1").Text, () => "")[0];
            return new Node($"if ({guard.Text}) {{ {call}; }}") { Construct = "recursion" };
        }

        Node? Super() => body.Calls.Write(overridden!) is { Receiver: Parameter.ReceiverName } call
            ? new Node($"super{call.Text[Parameter.ReceiverName.Length..]};") { Construct = "super call" }
                : null;
        int length = Dice.Between(1, overridden is null ? 4 : 2);
        List<Node> nodes = Statements(body, length, routine.IsRecursive ? Again : overridden is { IsAbstract: false } && Dice.Percent(50) ? Super : null);
        world.Work[routine.Name] = Math.Max(world.Work.GetValueOrDefault(routine.Name), body.Work * (routine.IsRecursive ? 2 : 1));
        return nodes;
    }
}
