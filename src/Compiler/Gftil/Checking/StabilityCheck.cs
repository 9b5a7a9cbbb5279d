using Gft.Compiler.Types;

namespace Gft.Compiler.Gftil.Checking;

/// <summary>Verifies that no call which was inferred to be stable can lead to a step that changes a state.</summary>
internal sealed class StabilityCheck(GftilProgram program)
{
    private readonly Dictionary<MethodSymbol, Function> _bodies = program.Functions.ToDictionary(function => function.Symbol);
    private readonly HashSet<MethodSymbol> _visited = [];

    public List<string> Findings()
    {
        List<string> findings = [];
        IEnumerable<Call> all = program.Functions.SelectMany(function => function.Instructions).OfType<Call>();
        Queue<Call> calls = new(all.Where(call => call.IsInferredStable));
        while (calls.TryDequeue(out Call? call))
        {
            foreach (Instruction step in BodiesOf(call).SelectMany(function => function.Instructions))
            {
                if (step is Call { Method.IsStable: false } inner)
                {
                    calls.Enqueue(inner);
                }
                else if (step.HasAny(StepEffects.ChangesState | StepEffects.Demotes))
                {
                    findings.Add($"{step.Span}: {call.Method.QualifiedName} was inferred to be stable, but may change a state");
                }
            }
        }

        return findings;
    }

    private IEnumerable<Function> BodiesOf(Call call)
    {
        IEnumerable<MethodSymbol?> running = call.DispatchClass?.Family.Select(@class => @class.FindMethod(call.Method.Name)) ?? [];
        IEnumerable<MethodSymbol> unseen = running.Append(call.Method).OfType<MethodSymbol>().Where(_visited.Add);
        return unseen.Select(_bodies.GetValueOrDefault).OfType<Function>();
    }
}
