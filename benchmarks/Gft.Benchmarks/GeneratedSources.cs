using System.Text;

namespace Gft.Benchmarks;

/// <summary>Large programs for timing the compiler, each of about as many lines as asked for.</summary>
internal static class GeneratedSources
{
    private const int LinesForEachProtocol = 20;

    /// <summary>Many small protocols, each with a function that uses it. Twenty lines hold exactly one.</summary>
    public static string Classes(int lines) => Repeat(lines / LinesForEachProtocol, i => $$"""
        abstract class Door{{i}} {
            int uses;
        }
        class Shut{{i}} : Door{{i}} {
            void open(int width) [Shut{{i}} >> Ajar{{i}}] { this <- Ajar{{i}}(uses + 1, width); }
        }
        class Ajar{{i}} : Door{{i}} {
            int width;
            int pass(int size) { return size < width ? size : 0; }
            void shut() [Ajar{{i}} >> Shut{{i}}] { this <- Shut{{i}}(uses); }
        }
        int use{{i}}(int times) {
            var door = new Shut{{i}}(0);
            int total = 0;
            door.open({{i}} + 5);
            for (int n = 0; n < times; n++) { total += door.pass(n); }
            door.shut();
            return total + door.uses;
        }
        print(use{{i}}(7));

        """);

    /// <summary>The twin of <see cref="Classes"/>, which is shorter than it.</summary>
    public static string ClassesInCSharp(int lines) =>
        Repeat(lines / LinesForEachProtocol, i => $"System.Console.WriteLine(Door{i}.Use(7));\n") + Repeat(lines / LinesForEachProtocol, i => $$"""
        sealed class Door{{i}} {
            bool isOpen;
            int uses, width;
            public void Open(int newWidth) { Require(!isOpen); isOpen = true; uses++; width = newWidth; }
            public int Pass(int size) { Require(isOpen); return size < width ? size : 0; }
            public void Shut() { Require(isOpen); isOpen = false; }
            static void Require(bool holds) { if (!holds) throw new System.InvalidOperationException(); }
            public static int Use(int times) {
                var door = new Door{{i}}();
                int total = 0;
                door.Open({{i}} + 5);
                for (int n = 0; n < times; n++) { total += door.Pass(n); }
                door.Shut();
                return total + door.uses;
            }
        }

        """);

    /// <summary>One function, in which every variable stays in scope to the end.</summary>
    public static string OneMethod(int lines) => Classes(LinesForEachProtocol) + "int all(int total) {\n" + Repeat(lines / 5, i => $$"""
            var door{{i}} = new Shut0({{i}});
            door{{i}}.open(total & 7);
            if (total > {{i}}) { total += door{{i}}.pass(1); }
            door{{i}}.shut();
            total += door{{i}}.uses;

        """) + "    return total;\n}\nprint(all(1));\n";

    /// <summary>One hierarchy, with a state for every hundred lines. Each state overrides the same methods.</summary>
    public static string OneHierarchy(int lines)
    {
        const int Methods = 24;
        int states = lines / 100;
        return $"abstract class Machine {{\n    int count;\n{Repeat(Methods, m => $"    abstract void on{m}(int x) [Machine];\n")}}}\n"
            + Repeat(states, s => $"class State{s} : Machine {{\n    int own{s};\n" + Repeat(Methods, m => $$"""
                    void on{{m}}(int x) {
                        own{{s}} += x;
                        if (own{{s}} > {{m}}) { this <- State{{(s + m + 1) % states}}(count + 1, x); }
                    }

                """) + "}\n\n")
            + $"Machine machine = new State0(0, 0);\n{Repeat(Methods, m => $"machine.on{m}({m});\n")}print(machine.count);\n";
    }

    private static string Repeat(int count, Func<int, string> piece) => Enumerable.Range(0, count).Aggregate(new StringBuilder(), (text, i) => text.Append(piece(i))).ToString();
}
