using Gft.Compiler.Text;
using Gft.Compiler.Types;

namespace Gft.Campaigns.RandomPrograms.Generation;

/// <summary>
/// A method with no written receiver that gives <c>this</c> to a function value, which may change its state.
/// <see cref="Shadowing"/> often names that value after something harmless.
/// </summary>
internal sealed class Visitors(World world, Routines routines)
{
    private Dice Dice => world.Dice;

    public void Declare()
    {
        ClassSymbol owner = Dice.Any(world.OwnStates)!;
        owner = Dice.Percent(75) ? owner.Root : owner;
        ObjectType known = ObjectType.Owning(owner);
        ObjectType any = ObjectType.Owning(owner.Root);
        FunctionType visit = new([new Parameter("", any, any, Span.BuiltIn)], GftType.Void, IsOnce: false);
        Parameter given = new(world.Name("p"), visit, visit, Span.BuiltIn);
        Parameter receiver = new(Parameter.ReceiverName, known, any, Span.BuiltIn);
        Routine method = new(world.Name("m"), owner, [receiver, given], GftType.Void) { Invokes = true };

        // Until the call, the body uses only the fields of `this`.
        Body body = new(world, method with { Parameters = [receiver with { Outgoing = known, KeepsClass = true }] });
        List<Node> statements = [.. Routines.Statements(body, Dice.OneOf(0, 0, 1)), .. Visit(owner, given)];
        statements[^1].Construct = "visit";
        world.Work[method.Name] = body.Work;
        routines.Add(method, statements);
        world.Featured.Add(method);
    }

    /// <summary>Calls the function through each kind of name that a program can declare.</summary>
    private List<Node> Visit(ClassSymbol owner, Parameter given)
    {
        string type = given.Incoming.Spelling;
        string name = world.Name("v");
        string other = world.Name("v");
        Node call = new($"{name}(this);");
        world.Callees.UnionWith([name, given.Name]);
        switch (Dice.Below(9))
        {
            case 0 or 1:
                return [new Node($"{type} {name} = {given.Name};") { Declares = name }, call];
            case 2:
                return [new Node($"let {name} : {type} = {given.Name} in {name}(this);")];
            case 3:
                return [Node.Block($"foreach ({type} {name} in [{given.Name}])", [call])];
            case 4:
                Node declaration = new($"Action<Dyn>? {other} = seen => {{ print(seen); }};") { Declares = other };
                return [declaration, Node.Block($"if ({other} is Action<Dyn> {name})", [call])];
            case 5:
                // A lambda captures only `pure`.
                string looks = $"(pure({owner.Root.Name}) {owner.Root.Name}) -> void";
                Node lambda = new($"({looks}) -> void {other} = {name} => {name}(this);") { Declares = other };
                return [lambda, new Node($"{other}(seen => {{ print(seen); }});")];
            case 6:
                Values values = new Body(world).Values;
                string change = values.Arguments(world.ConcreteBelow(owner.Root), values.Fresh);
                world.Methods.TryAdd(owner, []);
                world.Methods[owner].Add(Classes.Write(new Field(name, given.Incoming, $"seen => {{ seen <- {change}; }}")));
                return [call];
            default:
                return [new Node($"{given.Name}(this);")];
        }
    }
}
