namespace Gft.Compiler.Interop;

internal enum CallerFact
{
    LineNumber,
    FilePath,
    MemberName,
    ArgumentExpression,
}

/// <summary>What a parameter asks to be told about the call when its argument is left out.</summary>
/// <param name="Subject">For <see cref="CallerFact.ArgumentExpression"/>, the position of the parameter whose argument is quoted.</param>
internal sealed record CallerInfo(CallerFact Fact, int Subject = -1);
