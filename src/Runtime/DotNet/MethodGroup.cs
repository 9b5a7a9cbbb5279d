using System.Diagnostics;
using System.Reflection;

namespace Gft.Runtime.DotNet;

/// <summary>Overloads, nearest declaration first. One is chosen by the arguments' run-time types, and the choice is remembered.</summary>
[StackTraceHidden]
internal sealed class MethodGroup(string description, IEnumerable<MethodInfo> methods)
{
    private const int MostRemembered = 32;

    private readonly MethodInfo[] _methods =
        [.. methods.Where(method => Arguments.CanHold(method.ReturnType) && method.GetParameters().All(Overload.IsPassable))];

    private volatile (Type?[] Types, Overload Chosen)[] _choices = [];

    public bool IsEmpty => _methods.Length == 0;

    public bool Takes(int count)
    {
        foreach ((Type?[] types, _) in _choices)
        {
            if (types.Length == count)
            {
                return true;
            }
        }

        return _methods.Any(method => Overload.Forms(method, count).Any());
    }

    public Dyn Invoke(object target, Dyn[] arguments, string site)
    {
        object?[] values = Array.ConvertAll(arguments, Dyn.ToObject);
        foreach ((Type?[] types, Overload remembered) in _choices)
        {
            if (HaveTypes(values, types))
            {
                return remembered.Invoke(target, values, site);
            }
        }

        Overload chosen = Choose(values, arguments, site);

        // The interpreter's functions all have one type, which says nothing of their arity.
        if (_choices.Length < MostRemembered && !values.Any(value => value is IDynFunction))
        {
            _choices = [.. _choices, (Array.ConvertAll(values, value => value?.GetType()), chosen)];
        }

        return chosen.Invoke(target, values, site);
    }

    private static bool HaveTypes(object?[] values, Type?[] types)
    {
        bool same = values.Length == types.Length;
        for (int i = 0; same && i < values.Length; i++)
        {
            same = values[i]?.GetType() == types[i];
        }

        return same;
    }

    private Overload Choose(object?[] values, Dyn[] arguments, string site)
    {
        Overload[] fitting =
        [
            .. _methods.Select(method => TypeInference.Close(method, values)).OfType<MethodInfo>()
                .Select(method => Overload.Forms(method, values.Length).FirstOrDefault(form => form.Accepts(values))).OfType<Overload>(),
        ];
        return fitting.FirstOrDefault(candidate => fitting.All(other => candidate.IsNoWorseThan(other, values)))
            ?? throw (fitting.Length == 0 ? DotNetFailures.NoOverload(site, description, arguments) : DotNetFailures.Ambiguous(site, description, arguments));
    }
}
