using System.Runtime.CompilerServices;
using System.Text;
using Gft.Compiler;
using Gft.Compiler.Text;
using Gft.Runtime.Relationships;
using Gft.Tests.Harness;

namespace Gft.Tests.Relationships;

public sealed class RelationshipTests
{
    private static readonly ModelRelationship Knows = new("Knows", null, "Person", "Course");
    private static readonly ModelRelationship Attends = new("Attends", Knows, "Enrolled", "Course");
    private static readonly ModelRelationship Leads = new("Leads", Attends, "Enrolled", "Course", From: "one");
    private static readonly ModelRelationship Loves = new("Loves", Attends, "Enrolled", "Course", To: "2");
    private static readonly ModelRelationship Owns = new("Owns", Leads, "Enrolled", "Course", From: "one", To: "one");
    private static readonly ModelRelationship Chairs = new("Chairs", Leads, "Enrolled", "Course", From: "one");
    private static readonly ModelRelationship[] All = [Knows, Attends, Leads, Loves, Owns, Chairs];

    // With 3 objects at each end, links collide all the time; with 14, lists outgrow a scan and are indexed.
    // The shortest run is also audited after every step.
    [Theory]
    [InlineData(1, 2, 16)]
    [InlineData(2, 3, 150)]
    [InlineData(3, 4, 150)]
    [InlineData(4, 14, 1200)]
    public void Random_adds_and_removals_agree_with_the_reports_store(int seed, int objects, int steps)
    {
        Random random = new(seed);
        StoreModel model = new();
        (List<int> script, StringBuilder expected) = ([], new StringBuilder());
        for (int step = 0; step < steps; step++)
        {
            (int which, int from, int to) = (random.Next(All.Length), random.Next(objects), random.Next(objects));
            bool adds = random.Next(10) < (step < steps / 2 ? 8 : 3);
            script.AddRange([which * 2 + (adds ? 0 : 1), from, to]);
            bool succeeded = adds ? model.Add(All[which], from, to) : model.Remove(All[which], from, to);
            AssertInvariants(model);
            string links = string.Concat(All.Select(each => $" |{string.Concat(model.Targets(each, from).Select(id => $" {id}"))} /{string.Concat(model.Sources(each, to).Select(id => $" {id}"))}"));
            string free = string.Concat(Enumerable.Range(0, objects).Select(id => model.Targets(Attends, id).Count == 0 ? 'f' : '-'));
            expected.Append(succeeded ? "true" : "false").Append(links).Append(step % 25 == 24 || objects < 5 ? $" {free}\n" : "\n");
        }

        Outcome outcome = Engines.RunEverywhere([new SourceText("test.gft", Driver(objects, script))], new CompilationOptions(), audit: steps < 20);

        Assert.Equal((0, ""), (outcome.Status, outcome.Error));
        Assert.Equal(expected.ToString(), outcome.Output);
    }

    [Fact]
    public void Objects_related_only_to_each_other_are_collected()
    {
        Outcome outcome = Engines.Execute(Engines.Compile("""
            using System;
            fixed class Node { }
            class Lamp { }
            relationship Lights (Lamp, Node);
            relationship Feeds (Node, Lamp);
            WeakReference cycle() {
                var node = new Node();
                var lamp = new Lamp();
                Lights.add(lamp, node);
                Feeds.add(node, lamp);
                return new WeakReference(node);
            }
            WeakReference?[] all = new WeakReference?[100];
            for (int i = 0; i < all.Length; i++) { all[i] = cycle(); }
            GC.Collect();
            int alive = 0;
            foreach (var reference in all) { if (reference != null && reference.IsAlive) { alive++; } }
            print(alive <= 1);
            """));

        Assert.Equal("true\n", outcome.Output);
    }

    [Fact]
    public void A_removed_link_does_not_keep_its_target_alive()
    {
        object source = new();
        WeakReference target = LinkAndUnlink(source);

        GC.Collect();

        Assert.False(target.IsAlive);
        GC.KeepAlive(source);
    }

    [Fact]
    public void A_program_without_relationships_pays_nothing()
    {
        const string Classes = "class Lamp { } fixed class Node { } Dyn d = new Lamp(); print(d + \"\" + new Node());";

        Assert.DoesNotContain("Link", Engines.Compile(Classes).PrintIl(), StringComparison.OrdinalIgnoreCase);
        Assert.Contains("<links>", Engines.Compile($"relationship Lights (Lamp, Node); {Classes}").PrintIl(), StringComparison.Ordinal);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static WeakReference LinkAndUnlink(object source)
    {
        object target = new();
        Links.Insert("R", source, target, null);
        Links.Remove("R", source, target);
        return new WeakReference(target);
    }

    // The program's output equals the model's state, so what holds of the model holds of the program.
    private static void AssertInvariants(StoreModel model)
    {
        HashSet<(ModelRelationship Relationship, int From, int To)> links = [.. model.Links];
        Assert.True(links.All(link => link.Relationship.Parent is null || links.Contains(link with { Relationship = link.Relationship.Parent })), "invariant 1");
        Assert.True(links.Count == model.Links.Count, "invariant 2");
        Assert.True(
            links.All(link => (link.Relationship.From != "one" || model.Sources(link.Relationship, link.To).Count == 1)
                && (link.Relationship.To != "one" || model.Targets(link.Relationship, link.From).Count == 1)),
            "invariant 3");
    }

    // A person is free if nothing holds `pure Enrolled` on them, which shows that every link has released what it took.
    private static string Driver(int objects, List<int> script) => $$"""
        using Gft.Runtime;
        class Person { int id; }
        class Enrolled : Person { }
        fixed class Course { int id; }
        {{string.Join('\n', All.Select(each => each.Declaration))}}
        string ids(items) { string all = ""; foreach (var item in items) { all += " " + item.id; } return all; }
        bool isFree(person) { try { assert<Enrolled>(person); return true; } catch (TypestateException e) { return false; } }
        bool apply(int operation, person, Course course) {
            try {
                {{string.Concat(All.Select((each, i) =>
                    $"if (operation == {i * 2}) {{ {each.Name}.add(person, course); }} if (operation == {(i * 2) + 1}) {{ return {each.Name}.rem(person, course) != null; }}\n"))}}
                return true;
            } catch (TypestateException e) { return e.Code != "GFT2010"; }
        }
        Dyn[] people = [{{string.Join(", ", Enumerable.Range(0, objects).Select(id => $"new Enrolled({id})"))}}];
        Course[] courses = [{{string.Join(", ", Enumerable.Range(0, objects).Select(id => $"new Course({id})"))}}];
        int[] script = [{{string.Join(", ", script)}}];
        for (int at = 0; at < script.Length; at += 3) {
            Dyn person = people[script[at + 1]];
            Course course = courses[script[at + 2]];
            string line = "" + apply(script[at], person, course);
            {{string.Concat(All.Select(each => $"line += \" |\" + ids(person.{each.Name}) + \" /\" + ids({each.Name}.sources(course));\n"))}}
            if (at / 3 % 25 == 24 || people.Length < 5) {
                line += " ";
                foreach (var each in people) { line += isFree(each) ? "f" : "-"; }
            }
            print(line);
        }
        """;
}
