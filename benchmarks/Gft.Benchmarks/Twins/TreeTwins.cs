namespace Gft.Benchmarks.Twins;

/// <summary>tree.gft, with a flag.</summary>
internal static class FlagTrees
{
    public static int NextSeed(int seed) => ((seed * 1309) + 13849) & 65535;

    public static long Run()
    {
        Tree tree = new();
        int seed = 74755;
        long found = 0;
        for (int i = 0; i < 20000; i++)
        {
            seed = NextSeed(seed);
            tree.Insert(seed >> 6);
            tree.Remove((seed * 7 >> 3) & 1023);
            found += tree.Contains(i & 1023) ? 1 : 0;
        }

        return found;
    }

    private sealed class Tree
    {
        private Shape _shape;
        private int _value;
        private Tree? _left;
        private Tree? _right;

        private Tree Left => _left ?? throw new InvalidOperationException();

        private Tree Right => _right ?? throw new InvalidOperationException();

        public void Insert(int key)
        {
            if (_shape == Shape.Leaf)
            {
                (_shape, _value, _left, _right) = (Shape.Branch, key, new Tree(), new Tree());
            }
            else if (key < _value)
            {
                Left.Insert(key);
            }
            else if (key > _value)
            {
                Right.Insert(key);
            }
        }

        public void Remove(int key)
        {
            if (_shape == Shape.Leaf)
            {
                return;
            }

            if (key < _value)
            {
                Left.Remove(key);
            }
            else if (key > _value)
            {
                Right.Remove(key);
            }
            else if (Left._shape == Shape.Leaf && Right._shape == Shape.Leaf)
            {
                (_shape, _left, _right) = (Shape.Leaf, null, null);
            }
        }

        public bool Contains(int key) => _shape == Shape.Branch && (key == _value || (key < _value ? Left.Contains(key) : Right.Contains(key)));
    }
}

/// <summary>tree.gft, with the State pattern.</summary>
internal static class PatternTrees
{
    public static long Run()
    {
        Tree tree = new();
        long found = 0;
        for (int i = 0, seed = FlagTrees.NextSeed(74755); i < 20000; i++, seed = FlagTrees.NextSeed(seed))
        {
            tree.State.Insert(tree, seed >> 6);
            tree.State.Remove(tree, (seed * 7 >> 3) & 1023);
            found += tree.State.Contains(i & 1023) ? 1 : 0;
        }

        return found;
    }

    private sealed class Tree
    {
        public Leaf State { get; set; } = Leaf.Instance;
    }

    private class Leaf
    {
        public static readonly Leaf Instance = new();

        public virtual void Insert(Tree tree, int key) => tree.State = new Branch(key, new Tree(), new Tree());

        public virtual void Remove(Tree tree, int key)
        {
        }

        public virtual bool Contains(int key) => false;
    }

    private sealed class Branch(int value, Tree left, Tree right) : Leaf
    {
        public override void Insert(Tree tree, int key)
        {
            if (key != value)
            {
                Tree child = key < value ? left : right;
                child.State.Insert(child, key);
            }
        }

        public override void Remove(Tree tree, int key)
        {
            if (key != value)
            {
                Tree child = key < value ? left : right;
                child.State.Remove(child, key);
            }
            else if (left.State == Instance && right.State == Instance)
            {
                tree.State = Instance;
            }
        }

        public override bool Contains(int key) => key == value || (key < value ? left : right).State.Contains(key);
    }
}

/// <summary>tree.gft, with <c>dynamic</c> wherever the erased program has <c>Dyn</c>.</summary>
internal static class DynamicTrees
{
    public static long Run()
    {
        dynamic tree = new Tree();
        dynamic seed = 74755;
        dynamic found = 0;
        for (dynamic i = 0; i < 20000; i++)
        {
            seed = ((seed * 1309) + 13849) & 65535;
            tree.Insert(seed >> 6);
            tree.Remove((seed * 7 >> 3) & 1023);
            found += tree.Contains(i & 1023) ? 1 : 0;
        }

        return found;
    }

    private sealed class Tree
    {
        private static readonly object None = new();

        private Shape _shape;
        private dynamic _value = None;
        private dynamic _left = None;
        private dynamic _right = None;

        public void Insert(dynamic key)
        {
            if (_shape == Shape.Leaf)
            {
                _shape = Shape.Branch;
                _value = key;
                (_left, _right) = (new Tree(), new Tree());
            }
            else if (key < _value)
            {
                _left.Insert(key);
            }
            else if (key > _value)
            {
                _right.Insert(key);
            }
        }

        public void Remove(dynamic key)
        {
            if (_shape == Shape.Leaf)
            {
                return;
            }

            if (key < _value)
            {
                _left.Remove(key);
            }
            else if (key > _value)
            {
                _right.Remove(key);
            }
            else if ((object)_left is Tree { _shape: Shape.Leaf } && (object)_right is Tree { _shape: Shape.Leaf })
            {
                (_shape, _left, _right) = (Shape.Leaf, None, None);
            }
        }

        public dynamic Contains(dynamic key) => _shape == Shape.Branch && (key == _value || (key < _value ? _left.Contains(key) : _right.Contains(key)));
    }
}

internal enum Shape
{
    Leaf,
    Branch,
}
