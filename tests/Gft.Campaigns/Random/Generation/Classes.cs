using Gft.Compiler.Text;
using Gft.Compiler.Types;

namespace Gft.Campaigns.RandomPrograms.Generation;

/// <summary>Makes up hierarchies of states and of fixed classes, with their fields.</summary>
internal sealed class Classes(World world)
{
    private readonly List<ClassSymbol> _declared = [];

    private Dice Dice => world.Dice;

    public void Declare()
    {
        for (int count = Dice.OneOf(1, 2, 2, 2, 3); count > 0; count--)
        {
            world.States.AddRange(Hierarchy($"{(char)('D' - count)}", ClassKind.State, world.Object, Dice.Between(2, count == 3 ? 2 : 4)));
        }

        if (world.Profile.Has(Features.Handovers))
        {
            // The last state is sure to have a sibling.
            ClassSymbol sibling = new(world.Name("S"), ClassKind.State, world.States[^1].Parent, Span.BuiltIn);
            world.States.Add(sibling);
            _declared.Add(sibling);
        }

        if (world.Uses(Features.FixedClasses, 100) || world.Uses(Features.Relationships, 50)
            || world.Profile.Has(Features.Handovers))
        {
            world.Fixed.AddRange(Hierarchy("F", ClassKind.Fixed, null, Dice.Between(1, 2)));
        }

        for (int count = world.Profile.Has(Features.Closures) ? Dice.Between(1, 2) : 0; count > 0; count--)
        {
            world.FunctionTypes.Add(Closures.Signature(world, isOnce: false));
        }

        if (world.Uses(Features.Once, 60))
        {
            world.FunctionTypes.Add(Closures.Signature(world, isOnce: true));
        }

        _declared.ForEach(AddFields);
    }

    public static Node Write(Field field)
    {
        string initialiser = field.Initialiser is null ? "" : $" = {field.Initialiser}";
        return new Node($"{field.Type.Spelling} {field.Name}{initialiser};") { Declares = field.Name };
    }

    public IEnumerable<Node> Write()
    {
        bool hasInterface = world.InterfaceMethods.Count > 0;
        foreach (ClassSymbol declared in _declared)
        {
            string modifiers = (declared.IsAbstract ? "abstract " : "") + (declared.Kind == ClassKind.Fixed ? "fixed " : declared.IsTransient ? "transient " : "");
            string parent = declared.Parent is { IsObject: false } known ? $" : {known.Name}" : hasInterface && declared.Kind == ClassKind.Fixed ? $" : {world.Interface}" : "";
            IEnumerable<Node> fields = world.OwnFields(declared).Select(Write);
            List<Node> members = [.. fields, .. world.Methods.GetValueOrDefault(declared) ?? []];
            yield return new Node($"{modifiers}class {declared.Name}{parent} {{", members, "}") { Declares = declared.Name };
        }

        if (hasInterface)
        {
            yield return new Node($"interface {world.Interface} {{", world.InterfaceMethods, "}") { Declares = world.Interface };
        }
    }

    private List<ClassSymbol> Hierarchy(string prefix, ClassKind kind, ClassSymbol? top, int size)
    {
        int[] parents = [.. Enumerable.Range(0, size).Select(i => i == 0 ? -1 : Dice.Below(i))];
        List<ClassSymbol> classes = [];
        foreach ((int i, int parent) in parents.Index())
        {
            classes.Add(new ClassSymbol(world.Name(prefix), kind, i == 0 ? top : classes[parent], Span.BuiltIn)
            {
                IsAbstract = parents.Contains(i) && Dice.Percent(25),
                IsTransient = i > 0 && kind == ClassKind.State && world.Profile.IsPractical && Dice.Percent(4),
            });
        }

        _declared.AddRange(classes);
        return classes;
    }

    private void AddFields(ClassSymbol owner)
    {
        List<ClassSymbol> buildable = [.. world.States.TakeWhile(state => state != owner.Root)];
        for (int count = Dice.OneOf(0, 1, 1, owner == owner.Root ? 1 : 0, 2); count > 0; count--)
        {
            GftType type = Dice.Below(10) switch
            {
                0 when world.Profile.Has(Features.Arrays) => new ArrayType(world.StoredType(buildable)),
                1 or 3 when world.Profile.Has(Features.Closures) && owner.Kind == ClassKind.Fixed => world.FunctionTypes[0],
                2 when world.Fixed.Count > 0 && world.Profile.Has(Features.Nullable) => new FixedType(Dice.OneOf<ClassSymbol>(world.Fixed)).OrNull(),
                _ => world.StoredType(buildable),
            };
            string? initialiser = type is not FunctionType && world.Uses(Features.Initialisers, 40) ? new Body(world).Values.Fresh(type) : null;
            world.OwnFields(owner).Add(new Field(world.Intend(world.Name("f"), type), type, initialiser));
        }
    }
}
