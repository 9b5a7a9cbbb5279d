using System.Reflection;
using System.Runtime.CompilerServices;
using Gft.Compiler;

namespace Gft.Tests.Structure;

/// <summary>The arrows of docs/architecture.md.</summary>
public sealed class LayeringTests
{
    /// <summary>Each layer with its folders, and the layers that it is built on. It may use those, and all that they may.</summary>
    private static readonly (string Name, string[] Folders, string[] Below)[] Layers =
    [
        ("text", ["Text/", "Diagnostics/"], []),
        ("types", ["Types/"], ["text"]),
        ("syntax", ["Syntax/"], ["types"]),
        ("interop", ["Interop/"], ["types"]),
        ("gftil", ["Gftil/"], ["interop"]),
        ("library files", ["Libraries/"], ["gftil"]),
        ("interpreter", ["Interpreter/"], ["gftil"]),
        ("optimiser", ["Optimization/"], ["gftil"]),
        ("emitter", ["Emit/"], ["optimiser", "library files"]),
        ("declarations", ["Typing/Declarations/", "Typing/Libraries/"], ["syntax", "library files"]),
        ("flow", ["Typing/Flow/", "Typing/Messages/"], ["declarations"]),
        ("bodies", ["Typing/"], ["flow"]),
        ("semantics", ["Semantics/"], ["bodies"]),
        ("compilation", [""], ["semantics", "emitter"]),
        ("repl", ["Repl/"], ["compilation", "interpreter"]),
    ];

    [Fact]
    public void No_layer_uses_one_that_is_not_below_it()
    {
        IEnumerable<string> upwards = Dependencies.All
            .Where(use => !Reaches(LayerOf(use.From), LayerOf(use.To)))
            .Select(use => $"{use.From} uses {use.To}")
            .Distinct();

        Assert.Contains(Dependencies.All, use => LayerOf(use.From) == "flow" && LayerOf(use.To) == "gftil");
        Assert.True(!upwards.Any(), string.Join('\n', upwards));
    }

    [Fact]
    public void Only_the_flow_layer_makes_paths_scopes_and_bindings()
    {
        string[] state = ["Typing/Flow/Path.cs", "Typing/Flow/Scope.cs", "Typing/Flow/Binding.cs"];
        bool Changes(Use use) =>
            (state.Contains(use.To) && use.Member is "set_Scope" or "set_Context" or "set_Reach" or "set_Block" or "WithCleanup" or "Retyped")
            || (use.To.StartsWith("Typing/Flow/Flow.", StringComparison.Ordinal) && use.Member is "Bind" or "With");

        List<Use> changes = [.. Dependencies.All.Where(Changes)];

        Assert.NotEmpty(changes);
        Assert.All(changes, use => Assert.Equal("flow", LayerOf(use.From)));
    }

    [Fact]
    public void The_tools_use_only_what_is_public()
    {
        IEnumerable<string> friends = typeof(Compilation).Assembly.GetCustomAttributes<InternalsVisibleToAttribute>()
            .Select(friend => friend.AssemblyName);

        Assert.Empty(friends.Except(["Gft.Tests", "Gft.Campaigns"]));
    }

    private static string LayerOf(string file) => Layers
        .SelectMany(layer => layer.Folders.Select(folder => (layer.Name, Folder: folder)))
        .Where(layer => file.StartsWith(layer.Folder, StringComparison.Ordinal))
        .MaxBy(layer => layer.Folder.Length).Name;

    private static bool Reaches(string from, string to) =>
        from == to || Layers.Single(layer => layer.Name == from).Below.Any(below => Reaches(below, to));
}
