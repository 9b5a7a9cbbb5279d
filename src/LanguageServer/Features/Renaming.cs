using Gft.Compiler;
using Gft.Compiler.Diagnostics;
using Gft.Compiler.Gftil;
using Gft.Compiler.Semantics;
using Gft.Compiler.Text;
using Gft.LanguageServer.Protocol;
using Gft.LanguageServer.Workspaces;
using StreamJsonRpc;

namespace Gft.LanguageServer.Features;

/// <summary>Renames a symbol, unless that could change what the program means. The renamed program is checked to find out.</summary>
internal sealed class Renaming(Check check, string newName, CancellationToken cancellation)
{
    // The language or .NET calls a method of these names where the text does not.
    private static readonly string[] CalledUnseen = ["dispose", "ToString", "Equals", "GetHashCode"];

    public WorkspaceEdit Rename(SourceText source, int offset)
    {
        Require(!check.Compilation.HasErrors, "mend the program's errors first, since they can hide a use");
        SymbolUse use = check.Semantics.SymbolAt(source, offset) ?? throw Refusal("there is nothing to rename here");
        IReadOnlyList<Span> names = check.Semantics.ReferencesTo(source, offset);
        Require(names.Count > 0 && IsOwn(check.Semantics, names), $"`{use.Span.Text}` is not declared by this program alone");
        Require(newName.Length > 0 && newName.All(c => char.IsLetterOrDigit(c) || c == '_'), $"`{newName}` is not a name");
        if (use.Symbol.Kind is SymbolKind.Method or SymbolKind.Field)
        {
            RequireOnlyTypedUses(use.Span.Text);
            RequireOnlyTypedUses(newName);
        }

        RequireSameMeaning(names);
        return new WorkspaceEdit(names.GroupBy(name => check.UriOf(name.Source.Path)).ToDictionary(
            file => file.Key,
            file => file.Select(name => new TextEdit(name.ToRange(), newName)).ToList()));
    }

    private static LocalRpcException Refusal(string reason) => new($"cannot rename: {reason}") { ErrorCode = ErrorCodes.RequestFailed };

    private static void Require(bool condition, string reason)
    {
        if (!condition)
        {
            throw Refusal(reason);
        }
    }

    private static bool IsOwn(SemanticModel model, IReadOnlyList<Span> names) =>
        names.SelectMany(name => model.SymbolAt(name.Source, name.Start)?.Symbol.Declarations ?? []).ToHashSet().IsSubsetOf(names);

    private static string? MemberNamedBy(Instruction step) =>
        (step as DynamicCall)?.Name ?? (step as DynamicRead)?.Name ?? (step as DynamicSwap)?.Name;

    private void RequireOnlyTypedUses(string name)
    {
        Require(!CalledUnseen.Contains(name), $"a method named `{name}` is called without being named");
        IEnumerable<Instruction> steps = check.Compilation.Program?.Functions.SelectMany(function => function.Instructions) ?? [];
        if (steps.FirstOrDefault(step => MemberNamedBy(step) == name) is { } untyped)
        {
            throw Refusal($"{untyped.Span} uses `{name}` through `Dyn`, which may or may not mean this member");
        }
    }

    private void RequireSameMeaning(IReadOnlyList<Span> names)
    {
        ILookup<SourceText, Span> bySource = names.ToLookup(name => name.Source);
        Dictionary<SourceText, SourceText> renamed = check.Inputs.Sources.ToDictionary(source => source, source => Edited(source, bySource[source]));
        CompilationOptions options = check.Compilation.Options with { LoadedReferences = check.Compilation.References, Cancellation = cancellation };
        Compilation after = Compilation.Create([.. check.Inputs.Sources.Select(source => renamed[source])], options);
        if (after.Diagnostics.FirstOrDefault(item => item.Severity == Severity.Error) is { } error)
        {
            throw Refusal($"then {error.Message}");
        }

        List<Span> expected = [.. bySource.SelectMany(file => file.Select((name, earlier) => Moved(name, earlier, renamed[file.Key])))];
        SemanticModel model = (check with { Compilation = after }).Semantics;
        IReadOnlyList<Span> found = model.ReferencesTo(expected[0].Source, expected[0].Start);
        Require(found.ToHashSet().SetEquals(expected) && IsOwn(model, found), $"`{newName}` has another meaning where it would be used");
    }

    private SourceText Edited(SourceText source, IEnumerable<Span> names) =>
        new(source.Path, names.Reverse().Aggregate(source.Text, (text, name) => text[..name.Start] + newName + text[name.End..]));

    /// <param name="earlier">How many names before it in its file have changed their length.</param>
    private Span Moved(Span name, int earlier, SourceText edited)
    {
        int start = name.Start + (earlier * (newName.Length - name.Text.Length));
        return new Span(edited, start, start + newName.Length);
    }
}
