using System.Text;
using System.Text.RegularExpressions;

namespace Gft.Campaigns.RandomPrograms;

/// <summary>A line of a program, with the lines nested in it. The head is empty for a mere group, such as an <c>if</c> and its <c>else</c>.</summary>
public sealed class Node(string head, IReadOnlyList<Node>? children = null, string tail = "")
{
    private static readonly Regex Word = new(@"\w+", RegexOptions.Compiled);

    public string Head { get; private set; } = head;

    public IReadOnlyList<Node> Children { get; private set; } = children ?? [];

    public string Tail { get; } = tail;

    /// <summary>What kind of statement this is; null for a declaration or a part of a statement.</summary>
    public string? Construct { get; set; }

    /// <summary>The name that the node brings into scope. No name is declared twice in a tree.</summary>
    public string? Declares { get; init; }

    /// <summary>The parent makes no sense without this node.</summary>
    public bool IsEssential { get; init; }

    public IEnumerable<Node> Descendants => Children.SelectMany(child => child.Descendants.Prepend(child));

    private string[] Words => field ??= WordsOf(Head);

    public static Node Block(string head, IReadOnlyList<Node> children, bool isEssential = false) => new($"{head} {{".TrimStart(), children, "}") { IsEssential = isEssential };

    public static Node Group(params IReadOnlyList<Node> parts) => new("", parts);

    public static string[] WordsOf(string text) => [.. Word.Matches(text).Select(match => match.Value)];

    /// <summary>The text with each word that has another spelling replaced by it.</summary>
    public static string Respell(string text, IReadOnlyDictionary<string, string> spellings) =>
        Word.Replace(text, word => spellings.GetValueOrDefault(word.Value, word.Value));

    public bool HeadMentions(string name) => Head.Contains(name, StringComparison.Ordinal) && Words.Contains(name);

    public bool Mentions(string name) => HeadMentions(name) || Children.Any(child => child.Mentions(name));

    public Node With(IReadOnlyList<Node> others)
    {
        Node copy = (Node)MemberwiseClone();
        copy.Children = others;
        return copy;
    }

    public Node AsPrivate()
    {
        Node copy = With(Children);
        copy.Head = $"private {Head}";
        return copy;
    }

    /// <summary>The tree with other nodes in the place of one.</summary>
    public Node Replace(Node old, IReadOnlyList<Node> others) =>
        Children.Count == 0 ? this : With([.. Children.SelectMany(child => child == old ? others : [child.Replace(old, others)])]);

    /// <summary>The tree without these nodes, and without all that then names something undeclared or lacks an essential part.</summary>
    public Node Without(IReadOnlySet<Node> removed)
    {
        HashSet<string> lost = [];
        Node rest = this;
        for (int known = -1; known < lost.Count;)
        {
            known = lost.Count;
            rest = rest.Prune(removed, lost) ?? Group();
        }

        return rest;
    }

    public string OnOneLine() => string.Join(' ', Children.Select(child => child.OnOneLine()).Prepend(Head).Append(Tail).Where(part => part.Length > 0));

    /// <param name="prefix">What to write before the statement that starts on a line, given the node.</param>
    public Listing List(Func<Node, string>? prefix = null)
    {
        StringBuilder text = new();
        List<Line> lines = [];
        void Write(Node node, Node parent, int depth, string before)
        {
            before += node.Construct is null ? "" : prefix?.Invoke(node);
            if (node.Head.Length > 0)
            {
                text.Append(' ', depth * 4).Append(before).Append(node.Head).Append('\n');
                lines.Add(new Line(node, parent, IsTail: false));
                before = "";
            }

            foreach (Node child in node.Children)
            {
                Write(child, node, node.Head.Length > 0 ? depth + 1 : depth, before);
                before = "";
            }

            if (node.Tail.Length > 0)
            {
                text.Append(' ', depth * 4).Append(node.Tail).Append('\n');
                lines.Add(new Line(node, parent, IsTail: true));
            }
        }

        Write(this, this, 0, "");
        return new Listing(text.ToString(), lines);
    }

    private Node? Prune(IReadOnlySet<Node> removed, HashSet<string> lost)
    {
        bool goes = removed.Contains(this) || (lost.Count > 0 && Words.Any(lost.Contains));
        List<Node> kept = [];
        foreach (Node child in Children.TakeWhile(_ => !goes))
        {
            if (child.Prune(removed, lost) is { } rest)
            {
                kept.Add(rest);
            }
            else
            {
                goes = child.IsEssential;
            }
        }

        if (goes)
        {
            lost.UnionWith(Descendants.Append(this).Select(node => node.Declares).OfType<string>());
            return null;
        }

        return Children.Count == 0 ? this : With(kept);
    }
}
