namespace Gft.Compiler.Syntax.Lexing;

/// <summary>The <c>///</c> comments of a file, each run kept for the token that follows it.</summary>
internal sealed class Documentation
{
    private readonly List<string> _pending = [];
    private readonly Dictionary<Token, string> _texts = [];

    public void Add(Token comment)
    {
        ReadOnlySpan<char> line = comment.Characters["///".Length..];
        _pending.Add((line.StartsWith(' ') ? line[1..] : line).TrimEnd().ToString());
    }

    public void AttachTo(Token token)
    {
        if (_pending.Count > 0)
        {
            _texts[token] = string.Join('\n', _pending);
            _pending.Clear();
        }
    }

    public string? Above(Token token) => _texts.GetValueOrDefault(token);
}
