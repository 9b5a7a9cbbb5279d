using Gft.Compiler.Gftil.Checking;
using Gft.Compiler.Types;

namespace Gft.Compiler.Gftil;

/// <summary>The type checker of GFTIL. It accepts only exact types, so any finding is a fault in the translation.</summary>
public static class GftilChecker
{
    /// <summary>The findings, each with its place; none if the program is well typed.</summary>
    // PG ok
    public static IReadOnlyList<string> Check(GftilProgram program)
    {
        List<string> findings = [];
        HashSet<MethodSymbol> defined = [.. program.Functions.Select(function => function.Symbol)];

        // F ok
        findings.AddRange(
            from @class in program.Classes
            from field in @class.OwnFields
            where field.Type.IsDemotable()
            select $"{field.Span}: the type of the field {field.Name} changes under demotion");
        findings.AddRange(
            from call in program.Functions.SelectMany(function => function.Instructions).OfType<Call>()
            where !call.Method.IsAbstract && !defined.Contains(call.Method)
            select $"{call.Span}: {call.Method.QualifiedName} has no body");
        findings.AddRange(
            from method in program.Classes.SelectMany(@class => @class.OwnMethods)
            where method.Overridden is { } overridden && !KeepsPromises(method, overridden)
            select $"{method.Span}: {method.QualifiedName} promises less than the method that it overrides");
        findings.AddRange(new StabilityCheck(program).Findings());
        findings.AddRange(program.Functions.SelectMany(function => Check(function, program.Rules)));
        return findings;
    }

    public static IReadOnlyList<string> Check(Function function, Rules rules) => new FunctionChecker(function, rules).Check();

    // A caller relies on these whichever method runs, and no adapter can make up for them.
    private static bool KeepsPromises(MethodSymbol method, MethodSymbol overridden) =>
        (method.IsStable || !overridden.IsStable)
        && method.Signature.Parameters.Zip(overridden.Signature.Parameters).All(pair => KeepsPromises(pair.First, pair.Second));

    private static bool KeepsPromises(Parameter mine, Parameter theirs) =>
        (mine.IsConfined || !theirs.IsConfined) && (mine.KeepsClass || !theirs.KeepsClass);
}
