namespace Gft.Compiler.Interpreter;

public sealed record MachineOptions
{
    /// <summary>Where <c>print</c> writes; the console if null.</summary>
    public TextWriter? Output { get; init; }

    /// <summary>Where a run-time error is reported; the console's standard error if null.</summary>
    public TextWriter? Error { get; init; }

    /// <summary>A failed permission check names the holders.</summary>
    public bool Debug { get; init; }

    /// <summary>Checks the soundness theorem after every step, which takes time in proportion to the heap.</summary>
    public bool Audit { get; init; }

    /// <summary>Calls nested deeper than this are GFT2008.</summary>
    public int MaxDepth { get; init; } = Text.Limits.InterpretedCalls;

    /// <summary>More classes may join the program's list while the machine is in use.</summary>
    internal bool IsGrowing { get; init; }

    /// <summary>Told of each new object and array.</summary>
    internal Action<object>? Created { get; init; }

    /// <summary>Runs before each step. What it throws ends the run at once, with nothing unwound.</summary>
    internal Action? BeforeStep { get; init; }
}
