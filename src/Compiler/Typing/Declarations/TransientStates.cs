using Gft.Compiler.Types;

namespace Gft.Compiler.Typing.Declarations;

/// <summary>The transient states that an object of each class can be in.</summary>
internal sealed class TransientStates
{
    private readonly Dictionary<ClassSymbol, TransientSet> _below = [];

    public TransientSet Of(GftType type) => type.ObjectPart is { Class.IsObject: false } part ? Below(part.Class) : [];

    private TransientSet Below(ClassSymbol @class)
    {
        if (!_below.TryGetValue(@class, out TransientSet? states))
        {
            states = @class is { IsTransient: true, IsAbstract: false } ? [@class] : [];
            _below[@class] = states = @class.Subclasses.Aggregate(states, (found, subclass) => found.IsEmpty ? Below(subclass) : found.Union(Below(subclass)));
        }

        return states;
    }
}
