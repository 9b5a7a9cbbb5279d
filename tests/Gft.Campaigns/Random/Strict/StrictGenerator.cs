using Gft.Campaigns.RandomPrograms.Generation;
using Gft.Compiler;
using Gft.Compiler.Types;

namespace Gft.Campaigns.RandomPrograms.Strict;

/// <summary>Writes small strict programs that are dense in exceptions, sets of states and moved fields.</summary>
public static class StrictGenerator
{
    private static readonly string[] FamilyNames = ["J", "O", "T"];

    public static RandomProgram Generate(int seed) => Generate(seed, isStrict: true);

    /// <summary>A like program without <c>--strict</c>, and with no syntax that the first release lacks.</summary>
    public static RandomProgram GenerateLoose(int seed) => Generate(seed, isStrict: false);

    private static RandomProgram Generate(int seed, bool isStrict)
    {
        Plan plan = new(new Dice(seed), isStrict);
        Routines routines = new(plan);
        foreach (string name in FamilyNames.Take(plan.Dice.OneOf(1, 1, 2, 2, 2, 2, 3)))
        {
            Family family = NewFamily(plan, name);
            plan.Families.Add(family);
            if (isStrict && plan.Dice.Percent(40))
            {
                routines.Dispose(family);
            }

            for (int left = plan.Dice.OneOf(1, 1, 2); left > 0; left--)
            {
                routines.Any(family);
            }
        }

        Routine scenario = routines.Scenario();
        Node root = Node.Group(
        [
            new Node("using System;"),
            .. plan.Families.SelectMany(Classes),
            new Node("void risk(bool fails) { if (fails) { throw new TimeoutException(); } }") { Declares = "risk" },
            new Node("int unless(int k, int bad) { risk(k == bad); return k; }") { Declares = "unless" },
            .. routines.Functions,
            Node.Block("for (int k = 0; k < 4; k++)", [Start(scenario)]),
        ]);
        Profile profile = new(Rules.Practical, plan.IsDynamic ? Dynamism.Few : Dynamism.None, Features.None, Debug: false);
        return new RandomProgram(seed, profile, root) { Options = new CompilationOptions { Strict = isStrict } };
    }

    private static Node Start(Routine scenario) =>
        new($"try {{ {scenario.Name}(k); }} catch (Exception e) {{ print(e.GetType().Name); }}");

    private static Family NewFamily(Plan plan, string name)
    {
        Dice dice = plan.Dice;
        Family family = new(name, hasSets: plan.IsStrict);
        for (int i = 0, count = dice.Between(3, 4); i < count; i++)
        {
            State? parent = i == 3 && dice.Percent(50) ? family.States[2] : null;
            State state = new($"{name}{(char)('a' + i)}", i, parent) { IsTransient = dice.Percent(5) };
            parent?.Covered |= state.Own;
            family.States.Add(state);
        }

        foreach (State state in plan.Families.Count == 0 ? [] : family.States)
        {
            for (int left = dice.OneOf(0, 1, 1, 1, 1, 2); left > 0; left--)
            {
                Family inner = dice.Percent(80) ? plan.Families[^1] : plan.Families[0];
                States type = inner.Roll(dice) | (dice.Percent(15) ? States.Null : States.None);
                bool isShared = dice.Percent(plan.Aliasing / 2);
                state.OwnFields.Add(new Field(plan.NewName("f"), inner, isShared ? inner.All : type, isShared));
            }
        }

        return family;
    }

    private static IEnumerable<Node> Classes(Family family)
    {
        yield return Class($"abstract class {family.Name}", ["int n;"], family.Members);
        foreach (State state in family.States)
        {
            IEnumerable<string> fields = state.OwnFields.Select(field => field.Spell());
            string modifier = state.IsTransient ? "transient " : "";
            yield return Class($"{modifier}class {state.Name} : {state.Parent?.Name ?? family.Name}", fields, state.Members);
        }
    }

    private static Node Class(string head, IEnumerable<string> fields, List<Node> methods) =>
        new($"{head} {{ {string.Join(' ', fields)}".TrimEnd(), methods, "}") { Declares = head.Split("class ")[1].Split(' ')[0] };
}
