using Gft.Compiler.Gftil;
using Gft.Compiler.Text;

namespace Gft.Compiler.Typing;

// Entering and leaving scopes. Whatever is added to the scope lasts until a Leave to one from before.
internal sealed partial class Flow
{
    /// <summary>Enters a block whose text ends at that offset, and gives the scope to leave to.</summary>
    public Scope EnterBlock(int end)
    {
        Scope outer = Scope;
        Scope = outer with { End = end };
        return outer;
    }

    public void AddName(string name, Local local) => Scope = Scope with { Names = Scope.Names.SetItem(name, local) };

    public void RemoveName(string name) => Scope = Scope with { Names = Scope.Names.Remove(name) };

    /// <summary>Has every way out of the scope run <paramref name="cleanup"/>, which is given the place of the exit.</summary>
    public void OnExit(Action<Span> cleanup) => Scope = Scope.WithCleanup(cleanup);

    /// <summary>Forbids assigning the variable, for a reason that an error will give.</summary>
    public void Pin(Variable variable, string reason) => Scope = Scope with { Pinned = Scope.Pinned.SetItem(variable, reason) };

    public void AddLoan(OpenLoan loan) => Scope = Scope with { Loans = Scope.Loans.Add(loan) };

    public void EnterLoop(LoopTarget loop) => Scope = Scope with { Loop = loop };

    public void EnterCatch(Variable exception) => Scope = Scope with { Caught = exception };

    /// <summary>Records that <paramref name="held"/> has part of the variable's permission until the scope is left.</summary>
    public void AddReunion(Reunion reunion) => Scope = Scope with { Reunions = Scope.Reunions.Add(reunion) };

    /// <summary>Goes on in code whose exceptions go to the handler, and are shown to the watcher.</summary>
    public void EnterGuarded(Handler? handler, IThrowWatcher? watcher, Span span)
    {
        Scope = Scope with { Handler = handler, Watcher = watcher };
        SwitchTo(handler, span);
    }

    /// <summary>Goes on with the handler of an outer scope, and keeps the names that have been added since.</summary>
    public void LeaveGuarded(Scope outer, Span span)
    {
        Scope = Scope with { FirstUnwound = outer.FirstUnwound };
        EnterGuarded(outer.Handler, outer.Watcher, span);
    }

    /// <summary>Records that an exception releases only the variables that are made from here on.</summary>
    public void ShieldVariables() => Scope = Scope with { FirstUnwound = VariableCount };

    /// <summary>Types a <c>finally</c> block, which no jump may leave.</summary>
    public void InFinally(Action block)
    {
        Scope outer = Scope;
        Scope = outer with { Loop = null, Caught = null, FinallyDepth = outer.FinallyDepth + 1 };
        block();
        Scope = outer;
    }

    /// <summary>Types a way out. The text after it is still in this scope, but cannot be reached.</summary>
    public void JumpOut(Action exit)
    {
        Scope here = Scope;
        exit();
        Scope = here;
        Path = Detached(Reach.Unreachable);
    }

    /// <summary>Runs, innermost first, the cleanups between here and a scope around this one.</summary>
    public void Leave(Scope outer, Span span)
    {
        while (Scope.Cleanup is { } cleanup && cleanup != outer.Cleanup && AffordsExit(1, span))
        {
            Scope = cleanup.Outer;
            SwitchTo(Scope.Handler, span);
            cleanup.Run(span);
        }

        Scope = outer;
    }

    // Goes on in a block that has the handler, if this one has another.
    private void SwitchTo(Handler? handler, Span span)
    {
        if (!ReferenceEquals(_block.Handler, handler))
        {
            Block next = new(handler);
            _block.Terminator = new Jump(span, next);
            _block = next;
        }
    }
}
