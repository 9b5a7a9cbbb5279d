using Gft.Compiler.Diagnostics;
using Gft.Compiler.Gftil;
using Gft.Compiler.Text;
using Gft.Compiler.Types;

namespace Gft.Compiler.Typing;

/// <summary>The functions that one body translates to, and the classes of its lambdas.</summary>
internal sealed class Translation
{
    public List<Function> Functions { get; } = [];

    public List<ClassSymbol> Closures { get; } = [];

    /// <summary>The roots of the hierarchies whose states the code has listed, and so relies on, each with the code that did.</summary>
    public Dictionary<ClassSymbol, Span> ListedHierarchies { get; } = [];

    /// <summary>Why the plain rules, which are those of the first release, refuse the body; null if they do not.</summary>
    public Diagnostic? PlainError { get; set; }

    public (int Functions, int Closures) Mark => (Functions.Count, Closures.Count);

    /// <summary>Throws away what was added after <paramref name="mark"/>.</summary>
    public void Withdraw((int Functions, int Closures) mark = default)
    {
        Closures[mark.Closures..].ForEach(closure => closure.Withdraw());
        Closures.RemoveRange(mark.Closures, Closures.Count - mark.Closures);
        Functions.RemoveRange(mark.Functions, Functions.Count - mark.Functions);
    }
}
