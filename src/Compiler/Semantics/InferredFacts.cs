using Gft.Compiler.Gftil;
using Gft.Compiler.Types;
using Gft.Compiler.Typing;
using Gft.Compiler.Typing.Declarations;

namespace Gft.Compiler.Semantics;

/// <summary>Puts into words what callers know of a method though its signature does not say it. Finding out types bodies.</summary>
internal sealed class InferredFacts(ProgramTyper program, FileScope caller)
{
    public SymbolInfo AddTo(SymbolInfo symbol)
    {
        if (program.Rules != Rules.Practical || symbol.Methods.Count == 0)
        {
            return symbol;
        }

        string Subject(MethodSymbol method) => symbol.Methods.Count == 1 ? "it" : $"`{method.QualifiedName}`";
        return symbol with { Notes = [.. symbol.Notes, .. symbol.Methods.SelectMany(method => Of(method, Subject(method)))] };
    }

    private static bool HasInferredOutcome(Parameter parameter) =>
        parameter is { Thrown: null, Incoming.ObjectPart.Permission.CanWrite: true };

    private static string Describe(Parameter parameter, Remains remains) => remains switch
    {
        { Type.ObjectPart: null } => $"`{parameter.Name}` may have lost its permission",
        { IsUnchanged: true } => $"`{parameter.Name}` keeps its state",
        _ => $"`{parameter.Name}` is `{Variables.Brief(remains.Type.NarrowedTo(remains.States))}`",
    };

    private IEnumerable<string> Of(MethodSymbol method, string subject)
    {
        Signature signature = method.Signature;
        bool mayBeStable = !method.IsStable && signature.Receiver is { IsPure: true };
        if (!mayBeStable && !signature.Parameters.Any(HasInferredOutcome))
        {
            yield break;
        }

        MethodSummary summary = SummaryOf(method);
        if (mayBeStable && summary.IsStable)
        {
            yield return $"Inferred: {subject} is `stable`.";
        }

        List<string> outcomes =
        [
            .. signature.Parameters.Zip(summary.Thrown)
                .Where(each => HasInferredOutcome(each.First))
                .Select(each => Describe(each.First, each.Second)),
        ];
        if (summary.Throws == Throwing.Possibly && outcomes.Count > 0)
        {
            yield return $"Inferred: if {subject} throws, {string.Join(", and ", outcomes)}.";
        }
    }

    // The call that any caller would make, which may run an override.
    private MethodSummary SummaryOf(MethodSymbol method)
    {
        Variable result = new(0, null, method.Signature.Result, method.Span);
        Call call = new(method.Span, result, method, [], method.Owner);
        return program.Summaries.Of(call, method.Signature.Receiver?.Incoming.ObjectPart?.States, new NameScope(caller));
    }
}
