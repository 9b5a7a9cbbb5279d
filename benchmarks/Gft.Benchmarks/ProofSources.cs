namespace Gft.Benchmarks;

/// <summary>Programs for <c>--strict</c> whose proof follows n states, or n steps that can throw. Each prints n.</summary>
internal static class ProofSources
{
    public static IReadOnlyList<(string Name, Func<int, string> Source)> All { get; } =
    [
        ("a `match` over n states", Match),
        ("a chain of n tests of state", Tests),
        ("a loop that steps through n states", Loop),
        ("a call that each of n states has", Call),
        ("n steps in one `try`, on one variable", StepsOnOne),
        ("n steps in one `try`, on n variables", StepsOnMany),
    ];

    // The last state has no arm, so only the set of states makes this legal.
    private static string Match(int n) => States(n, _ => "") + $$"""
        int number(Machine m) {
            if (m is S{{n}}) { return 0; }
            int found = 0;
            match (m) {
        {{Lines(n, i => $"        S{i} => {{ found = {i + 1}; m <- S{i + 1}(); }}")}}
            }
            return found;
        }
        print(number(new S{{n - 1}}()));
        """;

    private static string Tests(int n) => States(n, i => $"int own{i}() {{ return {i}; }}") + $$"""
        int number(Machine m) {
        {{Lines(n, i => $"    if (m is S{i}) {{ return m.own{i}(); }}")}}
            return m.own{{n}}();
        }
        print(number(new S{{n}}()));
        """;

    private static string Loop(int n) => States(n, Next(n)) + $$"""
        var m = new S0();
        int steps = 0;
        while (!(m is S{{n}})) { m.next(); steps++; }
        print(steps);
        """;

    private static string Call(int n) => States(n, i => $"int number() {{ return {i}; }}") + $$"""
        int numberOf(Machine m) { return m.number(); }
        print(numberOf(new S{{n}}()));
        """;

    private static string StepsOnOne(int n) => States(n, Next(n)) + $$"""
        var m = new S0();
        try {
        {{Lines(n, _ => "    m.next();")}}
        } catch (System.Exception) {
            print(m);
        }
        if (m is S{{n}}) { print({{n}}); }
        """;

    private static string StepsOnMany(int n) => States(1, Next(1)) + $$"""
        {{Lines(n, i => $"var m{i} = new S0();")}}
        try {
        {{Lines(n, i => $"    m{i}.next();")}}
        } catch (System.Exception) {
            print(m0);
        }
        if (m{{n - 1}} is S1) { print({{n}}); }
        """;

    private static Func<int, string> Next(int n) =>
        i => $"void next() [S{i} >> S{Math.Min(i + 1, n)}] {{ risk(); this <- S{Math.Min(i + 1, n)}(); }}";

    // The states S0 to Sn.
    private static string States(int n, Func<int, string> members) => $$"""
        void risk() { if (System.Environment.ProcessorCount < 0) { throw new System.TimeoutException(); } }
        abstract class Machine { }
        {{Lines(n + 1, i => $"class S{i} : Machine {{ {members(i)} }}")}}

        """;

    private static string Lines(int count, Func<int, string> line) => string.Join('\n', Enumerable.Range(0, count).Select(line));
}
