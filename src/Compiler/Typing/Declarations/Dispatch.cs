using Gft.Compiler.Types;

namespace Gft.Compiler.Typing.Declarations;

/// <summary>A method that a call can run, with the states of the receiver for which it does; null for a receiver that has none.</summary>
internal sealed record RunningMethod(MethodSymbol Method, StateSet? States);

/// <summary>Finds the methods that a call can run.</summary>
internal sealed class Dispatch(ProgramTyper program)
{
    private readonly Dictionary<(string Name, StateSet States), IReadOnlyList<RunningMethod>?> _byStates = [];

    /// <summary>Whether more classes can be declared after a body is typed, as in the REPL.</summary>
    public bool IsOpenEnded { get; set; }

    /// <summary>The methods of that name in these states, those of lower classes first; null unless each state has one.</summary>
    public IReadOnlyList<RunningMethod>? In(StateSet states, string name)
    {
        if (_byStates.TryGetValue((name, states), out IReadOnlyList<RunningMethod>? known))
        {
            return known;
        }

        Dictionary<MethodSymbol, StateSet?> found = [];
        foreach (ClassSymbol state in states.States)
        {
            if (state.FindMethod(name) is not { } method)
            {
                return _byStates[(name, states)] = null;
            }

            StateSet? own = StateSet.Exactly(state);
            found[method] = StateSet.Either(found.GetValueOrDefault(method, own), own);
        }

        return _byStates[(name, states)] = [.. found.Select(each => new RunningMethod(each.Key, each.Value)).OrderByDescending(each => each.Method.Owner?.Depth)];
    }

    /// <summary>Null if some of them cannot be seen from here.</summary>
    /// <param name="receiver">The static class, for a call that is dispatched.</param>
    public IReadOnlyList<RunningMethod>? Running(MethodSymbol method, ClassSymbol? receiver, StateSet? states)
    {
        if (receiver is null || (receiver is { Kind: ClassKind.State, Origin: ClassOrigin.Declared } && method.Overrides.Count == 0))
        {
            return [new RunningMethod(method, states)];
        }

        if (receiver.Kind == ClassKind.State)
        {
            return StateSet.Both(states, StateSet.Of(receiver)) is { } possible ? In(possible, method.Name) : null;
        }

        if (receiver.Origin is not (ClassOrigin.Declared or ClassOrigin.Relationship) || (!method.IsPrivate && MayGainOverrides(receiver, method.Name)))
        {
            return null;
        }

        FixedType type = new(receiver);
        IEnumerable<ClassSymbol> classes = receiver.Kind == ClassKind.Fixed ? receiver.Family : program.Classes.All.Where(@class => type.Accepts(new FixedType(@class)));
        return [.. classes.Where(@class => !@class.IsAbstract).Select(@class => @class.FindMethod(method.Name)).OfType<MethodSymbol>().Distinct().Select(each => new RunningMethod(each, null))];
    }

    // Another assembly can extend a fixed class, and a generic subclass may not have been instantiated yet.
    private bool MayGainOverrides(ClassSymbol receiver, string name)
    {
        return IsOpenEnded
            || receiver.Provenance is { IsClosed: true }
            || program.Globals.All.OfType<ClassTemplate>().Any(template =>
                template is { Kind: ClassKind.Fixed, Arity: > 0, Declaration.Bases.Count: > 0 }
                && template.Declaration.Methods.Any(method => method.Name.Text == name));
    }
}
