using System.Numerics;

namespace Gft.Compiler.Gftil;

/// <summary>
/// A persistent map from variables, as a Patricia tree on their ids. Unlike the library's immutable dictionaries it can
/// compare two versions, and list its marked entries, in time that depends on how many there are and not on its size.
/// That keeps joins and demotion cheap in a method with thousands of variables.
/// </summary>
public readonly struct VariableMap<T>
    where T : class
{
    private readonly Node? _root;

    private VariableMap(Node? root) => _root = root;

    public T? this[Variable variable]
    {
        get
        {
            Node? node = _root;
            while (node is Fork fork)
            {
                node = (variable.Id & fork.Bit) == 0 ? fork.Low : fork.High;
            }

            return node is Leaf leaf && leaf.Prefix == variable.Id ? leaf.Value : null;
        }
    }

    /// <summary>Every entry, in the order of the ids.</summary>
    public List<(Variable Variable, T Value)> Entries() => Collect(_root, markedOnly: false, []);

    public List<(Variable Variable, T Value)> MarkedEntries() => Collect(_root, markedOnly: true, []);

    public VariableMap<T> Set(Variable variable, T value, bool marked) => new(Insert(_root, new Leaf(variable, value, marked)));

    public VariableMap<T> Remove(Variable variable) => new(Remove(_root, variable.Id));

    /// <summary>The variables whose entries are not the very same object in both maps, in the order of the ids.</summary>
    public List<Variable> Differences(VariableMap<T> other)
    {
        List<Variable> found = [];
        Compare(_root, other._root, found);
        if (found.Count > 1)
        {
            found.Sort(static (a, b) => a.Id - b.Id);
        }

        return found;
    }

    private static List<(Variable Variable, T Value)> Collect(Node? node, bool markedOnly, List<(Variable Variable, T Value)> found)
    {
        if (node is Fork fork && (fork.IsMarked || !markedOnly))
        {
            Collect(fork.Low, markedOnly, found);
            Collect(fork.High, markedOnly, found);
        }
        else if (node is Leaf leaf && (leaf.IsMarked || !markedOnly))
        {
            found.Add((leaf.Variable, leaf.Value));
        }

        return found;
    }

    private static Node Insert(Node? node, Leaf leaf)
    {
        if (node is null || (node is Leaf && node.Prefix == leaf.Prefix))
        {
            return leaf;
        }

        if (node is Fork fork && fork.Covers(leaf.Prefix))
        {
            return (leaf.Prefix & fork.Bit) == 0
                ? new Fork(fork.Bit, Insert(fork.Low, leaf), fork.High)
                : new Fork(fork.Bit, fork.Low, Insert(fork.High, leaf));
        }

        int bit = 1 << BitOperations.Log2((uint)(node.Prefix ^ leaf.Prefix));
        return (leaf.Prefix & bit) == 0 ? new Fork(bit, leaf, node) : new Fork(bit, node, leaf);
    }

    private static Node? Remove(Node? node, int id)
    {
        if (node is not Fork fork)
        {
            return node?.Prefix == id ? null : node;
        }

        bool isLow = (id & fork.Bit) == 0;
        (Node searched, Node other) = isLow ? (fork.Low, fork.High) : (fork.High, fork.Low);
        Node? rest = Remove(searched, id);
        return rest is null ? other
            : rest == searched ? fork
            : isLow ? new Fork(fork.Bit, rest, other) : new Fork(fork.Bit, other, rest);
    }

    private static void Compare(Node? a, Node? b, List<Variable> found)
    {
        if (a == b)
        {
            return;
        }

        if (a is Leaf left && b is Leaf right && left.Prefix == right.Prefix)
        {
            if (left.Value != right.Value)
            {
                found.Add(left.Variable);
            }
        }
        else if (a is Fork first && b is Fork second && first.Bit == second.Bit && first.Prefix == second.Prefix)
        {
            Compare(first.Low, second.Low, found);
            Compare(first.High, second.High, found);
        }
        else if (!CompareNested(a, b, found) && !CompareNested(b, a, found))
        {
            found.AddRange(Collect(b, markedOnly: false, Collect(a, markedOnly: false, [])).Select(entry => entry.Variable));
        }
    }

    private static bool CompareNested(Node? outer, Node? inner, List<Variable> found)
    {
        if (outer is not Fork fork || inner is null || (inner is Fork { Bit: var bit } && bit >= fork.Bit) || !fork.Covers(inner.Prefix))
        {
            return false;
        }

        bool isLow = (inner.Prefix & fork.Bit) == 0;
        Compare(fork.Low, isLow ? inner : null, found);
        Compare(fork.High, isLow ? null : inner, found);
        return true;
    }

    private abstract class Node(int prefix, bool isMarked)
    {
        public int Prefix { get; } = prefix;

        public bool IsMarked { get; } = isMarked;
    }

    private sealed class Leaf(Variable variable, T value, bool isMarked) : Node(variable.Id, isMarked)
    {
        public Variable Variable { get; } = variable;

        public T Value { get; } = value;
    }

    private sealed class Fork(int bit, Node low, Node high) : Node(low.Prefix & -(bit << 1), low.IsMarked || high.IsMarked)
    {
        public int Bit { get; } = bit;

        public Node Low { get; } = low;

        public Node High { get; } = high;

        public bool Covers(int id) => (id & -(Bit << 1)) == Prefix;
    }
}
