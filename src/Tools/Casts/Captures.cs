using Gft.Compiler.Gftil;
using Gft.Compiler.Types;

namespace Gft.Tools.Casts;

/// <summary>A value as it is given to a new closure, by the step at that index.</summary>
internal sealed record CaptureSite(Function Function, Block Block, int Index, Variable Value);

/// <summary>Connects the first parameters of each lambda's code with the variables that it captures.</summary>
internal sealed class Captures
{
    private readonly Dictionary<MethodSymbol, CaptureSite[]> _sites = [];

    public Captures(GftilProgram program)
    {
        // A closure's one method calls the lambda's code.
        ILookup<ClassSymbol?, MethodSymbol> code = program.Functions.Where(function => function.Symbol.Owner?.Origin is ClassOrigin.Function or ClassOrigin.OnceFunction)
            .SelectMany(invoke => invoke.Instructions.OfType<Call>().Select(call => (invoke.Symbol.Owner, call.Method))).ToLookup(pair => pair.Owner, pair => pair.Method);
        foreach ((Function function, Block block) in program.Functions.SelectMany(function => function.Blocks.Select(block => (function, block))))
        {
            foreach ((int index, Instruction step) in block.Instructions.Index())
            {
                if (step is New made && code[made.Class].FirstOrDefault() is { } lambda)
                {
                    _sites[lambda] = [.. made.Arguments.Select(value => new CaptureSite(function, block, index, value))];
                }
            }
        }
    }

    public CaptureSite? SiteOf(Function function, Variable parameter) =>
        _sites.GetValueOrDefault(function.Symbol)?.Zip(function.Parameters).FirstOrDefault(pair => pair.Second == parameter).First;
}
