using System.Numerics;
using Gft.Compiler.Gftil;
using Gft.Compiler.Libraries;
using Gft.Compiler.Types;
using Gft.Compiler.Typing.Declarations;
using Gft.Runtime.Linking;

namespace Gft.Compiler.Typing.Libraries;

/// <summary>
/// Carries inferred <c>throw:</c> outcomes across assemblies. A library lists those of its code. A client uses one only if the
/// library lists as much, and then requires it, so that a library which is rebuilt to leave more stops the client.
/// </summary>
internal sealed class LinkedOutcomes(ProgramTyper program)
{
    private readonly OutcomeBits _bits = new();
    private readonly Dictionary<string, (OutcomeEntries Entries, Provisions Listed)> _libraries = [];
    private readonly Dictionary<MethodSymbol, Imported> _imported = [];
    private readonly Dictionary<MethodSymbol, HashSet<MethodSymbol>> _premises = [];
    private readonly List<(MethodSymbol Method, MethodSummary? Tolerated)> _relied = [];

    /// <summary>Whether the method's code is in a library other than that assembly.</summary>
    public bool IsForeign(MethodSymbol method, string? caller) =>
        program.Placement.Libraries.Count > 0 && HomeOf(method) is { } home && home != caller;

    /// <summary>What another assembly may use of a summary of a library's code; null if the library lists that it does more.</summary>
    public MethodSummary? Usable(MethodSymbol method, MethodSummary inferred)
    {
        if (!_imported.TryGetValue(method, out Imported? known) || !ReferenceEquals(known.Inferred, inferred))
        {
            MethodSummary usable = OutcomeBits.Expressible(AsCompiled(method, inferred), method.Signature);
            BigInteger bits = _bits.Of(usable, method.Signature);
            _imported[method] = known = new Imported(inferred, IsListed(method, bits) ? usable : null, bits);
        }

        return known.Usable;
    }

    /// <summary>Notes that the summary of one method was worked out from that of another.</summary>
    public void NotePremise(MethodSymbol method, MethodSymbol callee)
    {
        _premises.TryAdd(method, []);
        _premises[method].Add(callee);
    }

    /// <summary>Notes that the program's own code is right only while the method's summary holds, or the tolerated one.</summary>
    public void Rely(MethodSymbol method, MethodSummary? tolerated) => _relied.Add((method, tolerated));

    /// <summary>Infers the outcomes of the library being compiled.</summary>
    public void List(Exports own)
    {
        // Typing a body once more is the cost of this, and most bodies of a protocol have no step that could throw.
        HashSet<MethodSymbol> harmless =
        [
            .. program.Bodies.Translated
                .SelectMany(each => each.Result.Functions)
                .Where(function => !function.Instructions.Any(step => step.MayThrow))
                .Select(function => function.Symbol),
        ];
        foreach (MethodSymbol method in own.Code.ToList())
        {
            MethodSummary summary = harmless.Contains(method) ? MethodSummary.Least(method.Signature) : program.Summaries.Of(method);
            own.Outcomes[method] = _bits.Of(OutcomeBits.Expressible(summary, method.Signature), method.Signature);
        }
    }

    /// <summary>Records in each library's exports the outcomes that the program relies on, directly or through other summaries.</summary>
    public void Require()
    {
        foreach ((MethodSymbol method, MethodSummary? tolerated) in _relied)
        {
            Require(method, caller: null, tolerated);
        }

        HashSet<MethodSymbol> seen = [.. _relied.Select(each => each.Method)];
        Queue<MethodSymbol> pending = new(seen);
        while (pending.TryDequeue(out MethodSymbol? method))
        {
            foreach (MethodSymbol callee in _premises.GetValueOrDefault(method) ?? [])
            {
                Require(callee, HomeOf(method), tolerated: null);
                if (seen.Add(callee))
                {
                    pending.Enqueue(callee);
                }
            }
        }
    }

    private void Require(MethodSymbol method, string? caller, MethodSummary? tolerated)
    {
        bool isAssumed = IsForeign(method, caller) && _imported[method].Usable is not null;
        if (!isAssumed || program.Placement.ExportsOf(HomeOf(method)) is not { } exports)
        {
            return;
        }

        BigInteger bits = _imported[method].Bits;
        BigInteger wider = tolerated is null ? bits : _bits.Of(tolerated, method.Signature);
        BigInteger allowed = (bits & wider) == bits ? wider : bits;
        exports.Outcomes[method] = exports.Outcomes.GetValueOrDefault(method, allowed) & allowed;
    }

    // A library of the first release has that release's standard classes, whose `close` throws before it changes the state.
    private MethodSummary AsCompiled(MethodSymbol method, MethodSummary inferred)
    {
        bool isStandard = program.Bodies.SourceOf(method)?.Scope.File.Origin == FileOrigin.Standard;
        bool mayDiffer = isStandard && inferred.Throws == Throwing.Possibly && program.Placement.IsFirstFormat(HomeOf(method));
        return mayDiffer ? inferred.Join(MethodSummary.Harmless(method.Signature)) : inferred;
    }

    private bool IsListed(MethodSymbol method, BigInteger bits)
    {
        if (HomeOf(method) is not { } home || program.Placement.ExportsOf(home) is not { } exports)
        {
            return false;
        }

        if (!_libraries.TryGetValue(home, out (OutcomeEntries Entries, Provisions Listed) library))
        {
            LinkTable links = program.Placement.Libraries.First(each => each.Name == home).Links;
            _libraries[home] = library = (new OutcomeEntries(exports, home), new Provisions(links));
        }

        return library.Listed.Meets(library.Entries.Of(method, bits).Hash);
    }

    private string? HomeOf(MethodSymbol method) =>
        program.Bodies.SourceOf(method) is { } source ? program.Placement.Place(source).Scope.Home : null;

    private sealed record Imported(MethodSummary Inferred, MethodSummary? Usable, BigInteger Bits);
}
