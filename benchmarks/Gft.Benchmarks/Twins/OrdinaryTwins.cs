namespace Gft.Benchmarks.Twins;

internal static class Sieve
{
    public static long Run()
    {
        long total = 0;
        for (int round = 0; round < 400; round++)
        {
            total += CountPrimes(new bool[5000]);
        }

        return total;
    }

    private static int CountPrimes(bool[] isComposite)
    {
        int primes = 0;
        for (int i = 2; i < isComposite.Length; i++)
        {
            if (!isComposite[i])
            {
                primes++;
                for (int k = i + i; k < isComposite.Length; k += i)
                {
                    isComposite[k] = true;
                }
            }
        }

        return primes;
    }
}

internal sealed class Towers
{
    private readonly Disk?[] _piles = new Disk?[3];
    private int _moves;

    public static long Run()
    {
        long total = 0;
        for (int round = 0; round < 50; round++)
        {
            Towers towers = new();
            for (int size = 13; size > 0; size--)
            {
                towers.Push(new Disk(size), 0);
            }

            towers.Move(13, 0, 1);
            total += towers._moves;
        }

        return total;
    }

    private void Push(Disk disk, int pile)
    {
        Disk? top = _piles[pile];
        if (top is not null && disk.Size >= top.Size)
        {
            throw new InvalidOperationException("a disk cannot go on a smaller one");
        }

        disk.Next = top;
        _piles[pile] = disk;
    }

    private Disk Pop(int pile)
    {
        Disk top = _piles[pile] ?? throw new InvalidOperationException("the pile is empty");
        _piles[pile] = top.Next;
        top.Next = null;
        return top;
    }

    private void Move(int disks, int from, int to)
    {
        if (disks == 0)
        {
            return;
        }

        int other = 3 - from - to;
        Move(disks - 1, from, other);
        Push(Pop(from), to);
        _moves++;
        Move(disks - 1, other, to);
    }

    private sealed class Disk(int size)
    {
        public int Size { get; } = size;

        public Disk? Next { get; set; }
    }
}

internal sealed class Ball(int x, int y, int dx, int dy)
{
    private const int Side = 500;

    public static long Run()
    {
        int seed = 74755;
        int Next() => seed = FlagTrees.NextSeed(seed);
        Ball[] balls = [.. Enumerable.Range(0, 100).Select(_ => new Ball(Next() % Side, Next() % Side, (Next() % 300) - 150, (Next() % 300) - 150))];
        long bounces = 0;
        for (int round = 0; round < 10000; round++)
        {
            foreach (Ball ball in balls)
            {
                if (ball.Step())
                {
                    bounces++;
                }
            }
        }

        return bounces;
    }

    private bool Step()
    {
        bool bounced = false;
        x += dx;
        y += dy;
        if (x > Side)
        {
            (x, dx, bounced) = (Side, -Math.Abs(dx), true);
        }

        if (x < 0)
        {
            (x, dx, bounced) = (0, Math.Abs(dx), true);
        }

        if (y > Side)
        {
            (y, dy, bounced) = (Side, -Math.Abs(dy), true);
        }

        if (y < 0)
        {
            (y, dy, bounced) = (0, Math.Abs(dy), true);
        }

        return bounced;
    }
}

internal sealed class Queens
{
    private const int Size = 9;

    private readonly bool[] _rows = new bool[Size];
    private readonly bool[] _rising = new bool[2 * Size];
    private readonly bool[] _falling = new bool[2 * Size];

    public static long Run() => Enumerable.Range(0, 10).Sum(_ => (long)new Queens().Place(0));

    private bool IsFree(int row, int column) => !_rows[row] && !_rising[row + column] && !_falling[column - row + Size];

    private void Mark(int row, int column, bool taken)
    {
        _rows[row] = taken;
        _rising[row + column] = taken;
        _falling[column - row + Size] = taken;
    }

    private int Place(int column)
    {
        if (column == Size)
        {
            return 1;
        }

        int ways = 0;
        for (int row = 0; row < Size; row++)
        {
            if (IsFree(row, column))
            {
                Mark(row, column, true);
                ways += Place(column + 1);
                Mark(row, column, false);
            }
        }

        return ways;
    }
}
