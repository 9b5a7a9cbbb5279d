using Gft.Benchmarks.Twins;

namespace Gft.Benchmarks;

internal sealed record Protocol(string Name, Func<long> Flag, Func<long> Pattern, Func<long> Dynamic);

/// <summary>Which C# is the twin of which program.</summary>
internal static class Workloads
{
    public static IReadOnlyList<Protocol> Protocols { get; } =
    [
        new("connection", FlagConnections.Run, PatternConnections.Run, DynamicConnections.Run),
        new("tree", FlagTrees.Run, PatternTrees.Run, DynamicTrees.Run),
        new("cursor", FlagCursors.Run, PatternCursors.Run, DynamicCursors.Run),
        new("dispatch", FlagMachines.Run, PatternMachines.Run, DynamicMachines.Run),
    ];

    public static IReadOnlyList<(string Name, Func<long> Twin)> Ordinary { get; } =
        [("richards", Richards.Run), ("towers", Towers.Run), ("bounce", Ball.Run), ("queens", Queens.Run), ("nbody", NBody.Run), ("sieve", Sieve.Run)];

    /// <summary>The programs whose every mix of typed and untyped parts is measured.</summary>
    public static IReadOnlyList<string> Mixed { get; } = ["connection", "cursor"];
}
