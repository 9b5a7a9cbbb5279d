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
        if (!_byStates.TryGetValue((name, states), out IReadOnlyList<RunningMethod>? methods))
        {
            _byStates[(name, states)] = methods = Find(states, name);
        }

        return methods;
    }

    /// <summary>Null if some of them cannot be seen from here.</summary>
    /// <param name="receiver">The static class, for a call that is dispatched.</param>
    public IReadOnlyList<RunningMethod>? Running(MethodSymbol method, ClassSymbol? receiver, StateSet? states)
    {
        bool isOnlyOne = receiver is { Kind: ClassKind.State, Origin: ClassOrigin.Declared } && method.Overrides.Count == 0;
        if (receiver is null || isOnlyOne)
        {
            return [new RunningMethod(method, states)];
        }

        if (receiver.Kind == ClassKind.State)
        {
            return StateSet.Both(states, StateSet.Of(receiver)) is { } possible ? In(possible, method.Name) : null;
        }

        bool isFunctionValue = receiver.Origin is not (ClassOrigin.Declared or ClassOrigin.Relationship);
        bool isOpen = isFunctionValue || (!method.IsPrivate && MayGainOverrides(receiver, method.Name));
        return isOpen ? null : InFixedClasses(receiver, method.Name);
    }

    private static List<RunningMethod>? Find(StateSet states, string name)
    {
        Dictionary<MethodSymbol, StateSet?> found = [];
        foreach (ClassSymbol state in states.States)
        {
            if (state.FindMethod(name) is not { } method)
            {
                return null;
            }

            StateSet? own = StateSet.Exactly(state);
            found[method] = StateSet.Either(found.GetValueOrDefault(method, own), own);
        }

        return [.. found.OrderByDescending(each => each.Key.Owner?.Depth).Select(each => new RunningMethod(each.Key, each.Value))];
    }

    private List<RunningMethod> InFixedClasses(ClassSymbol receiver, string name)
    {
        FixedType type = new(receiver);
        IEnumerable<ClassSymbol> classes = receiver.Kind == ClassKind.Fixed
            ? receiver.Family
            : program.Classes.All.Where(@class => type.Accepts(new FixedType(@class)));
        IEnumerable<MethodSymbol> methods = classes
            .Where(@class => !@class.IsAbstract)
            .Select(@class => @class.FindMethod(name))
            .OfType<MethodSymbol>();
        return [.. methods.Distinct().Select(method => new RunningMethod(method, null))];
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
