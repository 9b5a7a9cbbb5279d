using Gft.Compiler.Types;

namespace Gft.Campaigns.RandomPrograms.Generation;

/// <summary>Writes the statements that are checked when they run. Those that may well fail are caught, so that the program goes on.</summary>
internal sealed class DynamicStatements(Body body)
{
    public const string ProbeName = "probe";

    private Dice Dice => body.Dice;

    private World World => body.World;

    private Locals Locals => body.Locals;

    /// <summary>A function that prints which permissions an object can still give, and so shows a wrong count.</summary>
    public static Node ProbeFunction(World world)
    {
        bool isSparing = world.Profile.Dynamism == Dynamism.Few;
        ClassSymbol top = isSparing ? world.Dice.OneOf<ClassSymbol>(world.States).Root : world.Object;
        IEnumerable<ObjectType> types = world.Below(top).Where(state => state == state.Root).Select(ObjectType.Owning)
            .Concat(Enumerable.Range(0, isSparing ? 1 : 3).Select(_ => world.Dice.Any(world.Below(top))!).Select(state => world.TypeOf(state).Demote().ObjectPart!));
        return new Node(
            $"void {ProbeName}(Dyn d) {{",
            [
                new Node("string seen = \"\" + d;") { Declares = "seen" },
                .. types.Distinct().Select(type => new Node(
                    $"if (d is {(type.Class.IsObject ? top : type.Class).Name}) {{ try {{ {type.Spelling} taken = d; seen += \" yes\"; }} catch {{ seen += \" no\"; }} }}")),
                new Node("print(seen);"),
            ],
            "}")
        { Declares = ProbeName };
    }

    public Node? Probe() => Dice.Any(Locals.Visible.Where(local => !local.Type.IsUnrestricted)) is { } subject && !body.IsStable ? Probe(subject) : null;

    public Node Probe(Local subject)
    {
        Locals.Demote();
        return new Node($"{ProbeName}((Dyn){subject.Name});") { Construct = "probe" };
    }

    public Node? Alias() => Dice.Percent(25) ? body.Objects.Declare(GftType.Dyn, body.Values.Fresh(World.AnyObjectType()), body.Values.Latest)
        : Dice.Any(Locals.Visible.Where(local => local.Type is not (PrimitiveType or DynType))) is { } source ? Alias(source) : null;

    public Node Alias(Local source) => body.Objects.Declare(GftType.Dyn, source.Name, source.Guess);

    public Node? Assert()
    {
        if (Dice.Any(Locals.Visible.Where(local => local.Type is ObjectType or DynType && !local.IsBorrowed)) is not { Guess.Type: ObjectType likely } subject)
        {
            return null;
        }

        ObjectType type = World.TypeOf(Dice.Percent(60) || likely.Class.IsObject ? likely.Class : likely.Class.Root);
        body.Require(Locals.WouldPass(subject, type) || (body.Position.IsInTry && Dice.Percent(30)));
        if (subject.Type is DynType && Dice.Percent(30))
        {
            Node? hold = Guard(() => Node.Block($"hold[{subject.Name} : {type.Spelling}]", [.. body.Block(2), new Node($"assert<Dyn>({subject.Name});")]));
            Locals.Set(subject.Name, GftType.Dyn);
            return hold;
        }

        Locals.Set(subject.Name, type);
        return new Node($"assert<{type.Spelling}>({subject.Name});");
    }

    public Node? Cast()
    {
        if (Dice.Any(Locals.Visible.Where(local => local.Object is not null && !local.IsBorrowed)) is not { Object: { } known, Guess.Type: ObjectType likely } subject
            || !likely.Class.IsSubclassOf(known.Class))
        {
            return null;
        }

        ObjectType narrow = known with { Class = likely.Class };
        ObjectType type = World.Weaken(narrow);
        Locals.Set(subject.Name, known.Refine(type.Class).Split(type));
        return body.Objects.Declare(type, $"({type.Spelling}){subject.Name}", subject.Guess);
    }

    public Node? Operation() => Dice.Any(Locals.Visible.Where(local => local.Type is DynType)) is { } target && !body.IsStable ? Guard(() => Operation(target)) : null;

    private Node? Guard(Func<Node?> write) => World.Uses(Features.Exceptions, 85) ? body.Exceptions.Guarded(write) : write();

    private Node? Operation(Local target)
    {
        string name = target.Name;
        ClassSymbol? likely = body.Position.IsGuarded && Dice.Percent(10) ? Dice.OneOf<ClassSymbol>(World.States) : target.Guess.Class;
        string? text = likely is not null ? OnObject(target, likely) : target.Guess.Type switch
        {
            ArrayType array => Dice.OneOf(
                $"print({name}[{Dice.Below(2)}]);",
                $"{name}[{Dice.Below(2)}] = {Argument(array.Element)};",
                $"foreach (var {World.Name("v")} in {name}) {{ print({name}.Length); }}"),
            FunctionType function when body.Invokes => $"print({name}({Arguments(function.Parameters)}));",
            PrimitiveType primitive when primitive.IsNumeric || body.Position.IsGuarded =>
                $"print({name} {Dice.OneOf("+", "*", "<", "==", "/")} {body.Values.Literal(Dice.OneOf(GftType.Int, GftType.Double, GftType.Long))});",
            _ => null,
        };
        Locals.Demote();
        return text is null ? null : new Node(text);
    }

    private string? OnObject(Local target, ClassSymbol likely)
    {
        Field? field = Dice.Any(World.FieldsOf(likely));
        bool isState = likely.Kind == ClassKind.State && !likely.IsObject;
        bool mayWrite = body.Position.IsGuarded || !isState || Locals.WouldPass(target, new ObjectType(Access.Shared, likely.Root, likely));
        switch (Dice.Below(12))
        {
            case 0 when field is not null:
                return $"print({target.Name}.{field.Name});";
            case 1 when field is not null && body.Profile.Has(Features.Exceptions):
                return $"{ProbeName}({target.Name}.{field.Name});";
            case 2 or 3 when field is not null && mayWrite:
                return Dice.Percent(50) ? $"{target.Name}.{field.Name} = {Argument(field.Type)};" : $"print({target.Name}.{field.Name} :=: {Argument(field.Type)});";
            case 8 when field?.Type == GftType.Int && mayWrite:
                return $"{target.Name}.{field.Name} += 2;";
            case 4 or 5 when isState && mayWrite:
                ClassSymbol state = World.ConcreteBelow(World.Uses(Features.AcrossHierarchies, 30) ? World.Object : likely.Root);
                target.Guess.Type = Locals.WouldPass(target, new ObjectType(Access.Shared, likely.Root, likely)) ? ObjectType.Fresh(state) : target.Guess.Type;
                return $"{target.Name} <- {body.Values.Arguments(state, body.Values.Take)};";
            case 6 when body.Position.IsGuarded && body.Profile.Has(Features.Clone):
                return $"{ProbeName}(clone({target.Name}));";
            case 7 when isState && body.Position.IsGuarded:
                return body.Calls.Any(routine => routine.Owner is null) is { } call ? $"{call.Text};" : null;
            default:
                return Dice.Any(body.Calls.Callable.Where(routine => routine.Owner is { } owner && likely.IsSubclassOf(owner))) is { } method
                    && (body.Position.IsGuarded || Locals.WouldPass(target, method.Parameters[0].Incoming))
                    ? $"{(body.Position.IsGuarded ? ProbeName : "print")}({target.Name}.{method.Name}({Arguments(method.Parameters.Skip(1))}));"
                    : null;
        }
    }

    private string Arguments(IEnumerable<Parameter> parameters) =>
        string.Join(", ", parameters.Select(parameter => Argument(World.Intended.GetValueOrDefault(parameter.Name, parameter.Incoming))));

    // Nothing tells a literal array or a lambda its type here, so those come from variables only.
    private string Argument(GftType type)
    {
        Local? source = Dice.Any(Locals.Visible.Where(local => local.Type is DynType or ObjectType
            ? Locals.WouldPass(local, type) && (local.Type is DynType || body.Position.IsGuarded)
            : local.Type.IsUnrestricted && local.Type.IsSubtypeOf(type)));
        return source is not null && Dice.Percent(75) ? (source.Object is null && body.Profile.IsPractical ? source.Name : $"(Dyn){source.Name}")
            : type is FunctionType or ArrayType ? "null" : body.Values.Fresh(Dice.Percent(70) ? type.NonNull : type);
    }
}
