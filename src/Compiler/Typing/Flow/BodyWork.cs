using Gft.Compiler.Gftil;
using Gft.Compiler.Text;

namespace Gft.Compiler.Typing;

/// <summary>What a body shares with the lambdas inside it while they are typed.</summary>
internal sealed class BodyWork
{
    public Translation Output { get; } = new();

    /// <summary>Whether the code is typed only to learn something of it; see <see cref="Flow.Trial"/>.</summary>
    public bool IsTrial { get; set; }

    /// <summary>How often each loop has been typed, and where its head ended.</summary>
    public Dictionary<(Span Loop, bool IsTrial), (int Visits, VariableMap<Binding> Head)> LoopHeads { get; } = [];

    /// <summary>The work so far towards <see cref="Limits.ExitWork"/>.</summary>
    public long ExitWork { get; set; }

    /// <summary>GFT0003 has been reported, so the rest of the translation need not be right.</summary>
    public bool IsPastLimit { get; set; }
}
