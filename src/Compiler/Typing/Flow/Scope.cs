using System.Collections.Immutable;
using Gft.Compiler.Gftil;
using Gft.Compiler.Text;
using Gft.Compiler.Types;

namespace Gft.Compiler.Typing;

/// <summary>A named variable.</summary>
/// <param name="DeclaredType">What an assignment takes; null for a <c>var</c> that began as an object, which takes all that it is given.</param>
internal sealed record Local(Variable Variable, GftType? DeclaredType)
{
    /// <summary>Why it cannot be assigned; null if it can.</summary>
    public string? ReadOnlyBecause { get; init; }

    /// <summary>The scope that it was declared in; null unless it is an ordinary local, which can let go.</summary>
    public Scope? Home { get; init; }
}

/// <summary>What every way out of a scope must do: release a variable, merge a <c>hold</c>, give back a loan, run a <c>finally</c>.</summary>
internal sealed class Cleanup(Scope outer, Action<Span> run)
{
    public Scope Outer { get; } = outer;

    public Action<Span> Run { get; } = run;
}

/// <summary>The innermost loop, and the paths that have jumped to its ends so far.</summary>
internal sealed class LoopTarget(Scope outside, Scope inside)
{
    public Scope Outside { get; } = outside;

    public Scope Inside { get; } = inside;

    public List<Path> Breaks { get; } = [];

    public List<Path> Continues { get; } = [];
}

/// <summary>A field or element that is lent to a variable.</summary>
/// <param name="Root">The variable through which the owner was named.</param>
internal sealed record OpenLoan(Variable Borrower, Location Location, Variable Root, Span Span)
{
    /// <summary>The program has given the borrower a name, and must use that and not the field.</summary>
    public bool IsNamed { get; init; }
}

/// <summary>Part of a variable's permission is in another variable for a while, and comes back after an exception too.</summary>
/// <param name="Original">What a variable that was borrowed from ends up with.</param>
internal sealed record Reunion(Variable Variable, Variable Held, Permission? Original = null);

/// <summary>All that depends on where in the text a statement stands. It is immutable, so each path carries its own.</summary>
internal sealed record Scope
{
    public ImmutableDictionary<string, Local> Names { get; init; } = ImmutableDictionary<string, Local>.Empty;

    /// <summary>The innermost cleanup; the rest follow through its <see cref="Cleanup.Outer"/>.</summary>
    public Cleanup? Cleanup { get; private init; }

    public ImmutableList<OpenLoan> Loans { get; init; } = [];

    /// <summary>The variables that must keep referring to the same object here, each with the reason.</summary>
    public ImmutableDictionary<Variable, string> Pinned { get; init; } = ImmutableDictionary<Variable, string>.Empty;

    public Handler? Handler { get; init; }

    /// <summary>Who wants to know what holds at each step that can throw.</summary>
    public IThrowWatcher? Watcher { get; init; }

    /// <summary>Outermost first.</summary>
    public ImmutableList<Reunion> Reunions { get; init; } = [];

    /// <summary>The id of the first variable that an exception releases; those before it reach a handler.</summary>
    public int FirstUnwound { get; init; }

    public LoopTarget? Loop { get; init; }

    public int LoopDepth { get; init; }

    /// <summary>The offset at which the innermost block ends.</summary>
    public int End { get; init; }

    /// <summary>The exception that <c>throw;</c> would throw again.</summary>
    public Variable? Caught { get; init; }

    public int FinallyDepth { get; init; }

    public Scope WithCleanup(Action<Span> run) => this with { Cleanup = new Cleanup(this, run) };
}
