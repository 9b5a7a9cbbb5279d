using System.Diagnostics;
using Gft.Runtime.DotNet.Rules;

namespace Gft.Runtime.DotNet;

/// <summary>Overloads, nearest declaration first. One is chosen by the arguments' run-time types, and the choice is remembered.</summary>
[StackTraceHidden]
internal sealed class MethodGroup(string description, IEnumerable<ReflectedMethod> methods)
{
    private const int MostRemembered = 64;

    // An override stands for the methods that it overrides.
    private readonly ReflectedMethod[] _methods =
    [
        .. methods
            .Where(method => method.IsCallable)
            .DistinctBy(method => (method.Original.DeclaringType, method.Original.MetadataToken)),
    ];

    private volatile Choice[] _choices = [];

    public bool IsEmpty => _methods.Length == 0;

    public bool Takes(int count)
    {
        foreach (Choice choice in _choices)
        {
            if (choice.Arguments.Length == count)
            {
                return true;
            }
        }

        return _methods.Any(method => DynOverload.Forms(method, count).Any());
    }

    /// <param name="arguments">For a setter, the indices and then the value assigned.</param>
    public Dyn Invoke(object? target, Dyn[] arguments, WrittenOperands written, string site)
    {
        object?[] values = Array.ConvertAll(arguments, Dyn.ToObject);
        List<DynOverload> best = Best(values, written);
        return best.Count switch
        {
            1 => best[0].Invoke(target, values, written, site),
            0 => throw DotNetFailures.NoOverload(site, description, arguments),
            _ => throw DotNetFailures.Ambiguous(site, description, arguments),
        };
    }

    /// <summary>The best of the overloads that fit: none, one, or several that are equally good.</summary>
    public List<DynOverload> Best(object?[] values, WrittenOperands written)
    {
        int count = values.Length - (_methods is [{ Assigned: not null }, ..] ? 1 : 0);
        foreach (Choice choice in _choices)
        {
            if (choice.IsFor(values, count, written))
            {
                return choice.Best;
            }
        }

        return Choose(values[..count], written);
    }

    private List<DynOverload> Choose(object?[] values, WrittenOperands written)
    {
        DynArgument[] arguments = [.. values.Select((value, i) => written.Argument(i, value))];
        List<DynOverload> Search(bool guesses) => OverloadSearch.Run(
            Array.ConvertAll(arguments, argument => argument.Constant),
            use => Rank(Array.ConvertAll(arguments, argument => argument.Under(use)), guesses));

        // A function's types are not known before it runs, and a call through Dyn cannot write type arguments.
        bool hasFunction = Array.Exists(values, value => value is IDynFunction);
        List<DynOverload> best = Search(guesses: hasFunction);
        best = best.Count > 0 ? best : Search(guesses: true);

        // The interpreter's functions all have one type, which says nothing of their arity.
        if (_choices.Length < MostRemembered && !hasFunction)
        {
            (Type?, int)[] keys = [.. values.Select((value, i) => (value?.GetType(), written.KeyOf(i, value)))];
            _choices = [.. _choices, new Choice(keys, best)];
        }

        return best;
    }

    private List<DynOverload> Rank(DynArgument[] arguments, bool guesses)
    {
        DynOverload? Match(ReflectedMethod method) =>
            DynOverload.Forms(method, arguments.Length)
                .Select(form => form.Match(arguments, guesses))
                .FirstOrDefault(form => form is not null);

        ReflectedTypes types = ReflectedTypes.Instance;
        OverloadRanking<Type> ranking = new(
            types, arguments.Length, (i, a, b) => types.Compare(arguments[i].Source, a, b));
        List<DynOverload> best = ranking.Best([.. _methods.Select(Match).OfType<DynOverload>()]);

        // A class that is not public is reached through its interfaces, and several of those may declare one method.
        bool IsAlike(DynOverload other) =>
            other.Owner.IsInterface && other.Owner != best[0].Owner
            && Enumerable.Range(0, arguments.Length).All(i => other.TypeAt(i) == best[0].TypeAt(i));
        return best.Count > 1 && best.Skip(1).All(IsAlike) ? [best[0]] : best;
    }

    private sealed record Choice((Type? Type, int Key)[] Arguments, List<DynOverload> Best)
    {
        public bool IsFor(object?[] values, int count, WrittenOperands written)
        {
            bool same = count == Arguments.Length;
            for (int i = 0; same && i < count; i++)
            {
                same = values[i]?.GetType() == Arguments[i].Type
                    && written.KeyOf(i, values[i]) == Arguments[i].Key;
            }

            return same;
        }
    }
}
