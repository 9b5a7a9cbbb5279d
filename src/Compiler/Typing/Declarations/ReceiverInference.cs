using Gft.Compiler.Text;
using Gft.Compiler.Types;

namespace Gft.Compiler.Typing.Declarations;

/// <summary>
/// Finds the receiver of each method of one hierarchy that does not write one, and which methods keep <c>this</c> confined.
/// Both are greatest fixed points: a method qualifies until something that it depends on is shown not to.
/// The syntax gives only a guess. Typing verifies it on each body, and what that refutes is not guessed again.
/// </summary>
/// <param name="methods">The methods of the hierarchy, each after those that it overrides.</param>
internal sealed class ReceiverInference(ProgramTyper program, IReadOnlyList<MethodTemplate> methods)
{
    private readonly ILookup<string, MethodTemplate> _byName = methods.ToLookup(method => method.Name);
    private readonly Dictionary<MethodTemplate, List<(MethodTemplate Method, bool IsCaller)>> _dependents = [];

    public void Run()
    {
        List<MethodTemplate> changing = [];
        List<MethodTemplate> storing = [];
        foreach (MethodTemplate method in methods)
        {
            if (method.Scope.Class is not { } owner)
            {
                continue;
            }

            MethodTemplate? overridden = program.Classes.FindMethod(owner.Parent, method.Name);
            InheritOrDefault(method, owner, overridden);
            ReceiverUse use = new(program, owner, method.Declaration.Body, method.Scope.File.IsStrict);
            Span name = method.Declaration.Name.Span;
            if (use.MayChangeState || !method.IsReceiverInferred || program.Refuted.Contains(name, ReceiverClaim.KeepsState))
            {
                changing.Add(method);
            }

            if (use.MayStore || program.Refuted.Contains(name, ReceiverClaim.IsConfined))
            {
                storing.Add(method);
            }

            Depend(overridden, on: method, isCaller: false);
            foreach (MethodTemplate callee in use.Calls.SelectMany(call => CouldRun(owner, call.Name, call.IsSuper)))
            {
                Depend(method, on: callee, isCaller: true);
            }
        }

        Settle(
            Spread(changing, (source, isCaller) => !(isCaller && source is { IsReceiverInferred: false, Receiver.IsPure: true })),
            Spread(storing, (source, _) => source.Receiver is not { IsBorrowed: true }));
    }

    private void InheritOrDefault(MethodTemplate method, ClassSymbol owner, MethodTemplate? overridden)
    {
        if (method.Receiver is not null)
        {
            return;
        }

        if (overridden is { IsReceiverInferred: false, Receiver: { } inherited })
        {
            method.Receiver = inherited with { Incoming = inherited.Incoming.WithClass(owner) };
            method.Outcomes = overridden.Outcomes;
            return;
        }

        method.Receiver = new Parameter(Parameter.ReceiverName, ObjectType.Owning(owner), ObjectType.Owning(owner), method.Declaration.Name.Span);
        method.IsReceiverInferred = program.Rules == Rules.Practical;
    }

    // `is` can narrow `this` to any subclass, so the methods that only a subclass has could run too.
    private IEnumerable<MethodTemplate> CouldRun(ClassSymbol owner, string name, bool isSuper)
    {
        IEnumerable<MethodTemplate> below = isSuper ? [] : _byName[name].Where(method => method.Scope.Class?.IsSubclassOf(owner) == true);
        return program.Classes.FindMethod(isSuper ? owner.Parent : owner, name) is { } nearest ? below.Append(nearest) : below;
    }

    private void Depend(MethodTemplate? method, MethodTemplate on, bool isCaller)
    {
        if (method is null)
        {
            return;
        }

        if (on.Receiver is not { IsBorrowed: true })
        {
            program.Refuted.Rely(method.Declaration.Name.Span, on.Declaration.Name.Span);
        }

        if (!_dependents.TryAdd(on, [(method, isCaller)]))
        {
            _dependents[on].Add((method, isCaller));
        }
    }

    private HashSet<MethodTemplate> Spread(List<MethodTemplate> pending, Func<MethodTemplate, bool, bool> affects)
    {
        HashSet<MethodTemplate> reached = [.. pending];
        for (int i = 0; i < pending.Count; i++)
        {
            foreach ((MethodTemplate dependent, bool isCaller) in _dependents.GetValueOrDefault(pending[i]) ?? [])
            {
                if (affects(pending[i], isCaller) && reached.Add(dependent))
                {
                    pending.Add(dependent);
                }
            }
        }

        return reached;
    }

    private void Settle(HashSet<MethodTemplate> changing, HashSet<MethodTemplate> storing)
    {
        foreach (MethodTemplate method in methods)
        {
            if (method is not { Receiver: { } receiver, Scope.Class: { } owner })
            {
                continue;
            }

            receiver = receiver with { IsConfined = receiver.IsBorrowed || !storing.Contains(method) };
            method.Receiver = !method.IsReceiverInferred ? receiver
                : changing.Contains(method) ? receiver with { Outgoing = ObjectType.Owning(owner.Root), KeepsClass = false }
                : receiver with { KeepsClass = true };
        }
    }
}
