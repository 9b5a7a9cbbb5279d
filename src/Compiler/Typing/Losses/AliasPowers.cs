using Gft.Compiler.Gftil;
using Gft.Compiler.Types;

namespace Gft.Compiler.Typing.Losses;

/// <summary>Whether any code of the program could finish an object on which nobody holds <c>full</c>.</summary>
internal sealed class AliasPowers
{
    private readonly HashSet<ClassSymbol> _roots = [];
    private readonly bool _isAnyPossible;

    public AliasPowers(ProgramTyper program)
    {
        _isAnyPossible = program.Placement.IsLinked || program.Dispatch.IsOpenEnded;
        IEnumerable<Function> functions = program.Bodies.Translated.SelectMany(body => body.Result.Functions);
        foreach (Instruction step in functions.SelectMany(function => function.Instructions))
        {
            _isAnyPossible |= step is DynamicCall or DynamicUpdate;
            if (step is Update { From.Access: Access.Shared, Class.IsTransient: false } update)
            {
                _roots.Add(update.From.Class.Root);
            }
            else if (step is DynamicAssert { To.ObjectPart: { Access: Access.Full } regained })
            {
                _roots.Add(regained.Class.Root);
            }
        }
    }

    public bool CanFinish(ClassSymbol state) =>
        _isAnyPossible || _roots.Contains(state.Root) || _roots.Contains(state.Ancestor(0));
}
