namespace Gft.Benchmarks.Twins;

/// <summary>cursor.gft, with an enum flag.</summary>
internal static class FlagCursors
{
    public static int[] Cells() => [.. Enumerable.Range(0, 2000).Select(i => i * 31 % 97)];

    public static long Run()
    {
        Cursor cursor = new(Cells());
        long total = 0;
        for (int mask = 0; mask < 2000; mask++)
        {
            total += Scan(cursor, mask);
        }

        return total;
    }

    private static int Weigh(Cursor row, int mask) => (row.Key() & mask) + row.Amount();

    private static int Scan(Cursor cursor, int mask)
    {
        int sum = 0;
        while (cursor.Next())
        {
            sum += Weigh(cursor, mask);
        }

        cursor.Rewind();
        return sum;
    }

    private sealed class Cursor(int[] cells)
    {
        private Position _position;
        private int _at = -2;

        public bool Next()
        {
            if (_at + 2 < cells.Length)
            {
                _position = Position.OnRow;
                _at += 2;
                return true;
            }

            _position = Position.AfterLast;
            return false;
        }

        public int Key()
        {
            Guard.Require(_position == Position.OnRow);
            return cells[_at];
        }

        public int Amount()
        {
            Guard.Require(_position == Position.OnRow);
            return cells[_at + 1];
        }

        public void Rewind()
        {
            Guard.Require(_position == Position.AfterLast);
            (_position, _at) = (Position.BeforeFirst, -2);
        }
    }
}

/// <summary>cursor.gft, with the State pattern. The states hold no data, so each is one shared object.</summary>
internal static class PatternCursors
{
    private static readonly State BeforeFirst = new();
    private static readonly OnRowState OnRow = new();
    private static readonly AfterLastState AfterLast = new();

    public static long Run()
    {
        Cursor cursor = new(FlagCursors.Cells());
        long total = 0;
        for (int mask = 0; mask < 2000; mask++)
        {
            total += Scan(cursor, mask);
        }

        return total;
    }

    private static int Scan(Cursor cursor, int mask)
    {
        int sum = 0;
        while (cursor.Next())
        {
            sum += (cursor.State.Cell(cursor, 0) & mask) + cursor.State.Cell(cursor, 1);
        }

        cursor.State.Rewind(cursor);
        return sum;
    }

    private sealed class Cursor(int[] cells)
    {
        public int[] Cells { get; } = cells;

        public int At { get; set; } = -2;

        public State State { get; set; } = BeforeFirst;

        public bool Next()
        {
            bool hasRow = At + 2 < Cells.Length;
            State = hasRow ? OnRow : AfterLast;
            At += hasRow ? 2 : 0;
            return hasRow;
        }
    }

    private class State
    {
        public virtual int Cell(Cursor cursor, int column) => throw new InvalidOperationException();

        public virtual void Rewind(Cursor cursor) => Guard.Fail();
    }

    private sealed class OnRowState : State
    {
        public override int Cell(Cursor cursor, int column) => cursor.Cells[cursor.At + column];
    }

    private sealed class AfterLastState : State
    {
        public override void Rewind(Cursor cursor) => (cursor.State, cursor.At) = (BeforeFirst, -2);
    }
}

/// <summary>cursor.gft, with <c>dynamic</c> wherever the erased program has <c>Dyn</c>.</summary>
internal static class DynamicCursors
{
    public static long Run()
    {
        object cursor = new Cursor(FlagCursors.Cells());
        dynamic total = 0;
        for (dynamic mask = 0; mask < 2000; mask++)
        {
            total += Scan(cursor, (object)mask);
        }

        return total;
    }

    private static dynamic Weigh(dynamic row, dynamic mask) => (row.Key() & mask) + row.Amount();

    private static dynamic Scan(dynamic cursor, object mask)
    {
        dynamic sum = 0;
        while (cursor.Next())
        {
            sum += Weigh((object)cursor, mask);
        }

        cursor.Rewind();
        return sum;
    }

    private sealed class Cursor(dynamic cells)
    {
        private Position _position;
        private dynamic _at = -2;

        public dynamic Next()
        {
            if (_at + 2 < cells.Length)
            {
                _position = Position.OnRow;
                _at += 2;
                return true;
            }

            _position = Position.AfterLast;
            return false;
        }

        public dynamic Key()
        {
            Guard.Require(_position == Position.OnRow);
            return cells[_at];
        }

        public dynamic Amount()
        {
            Guard.Require(_position == Position.OnRow);
            return cells[_at + 1];
        }

        public void Rewind()
        {
            Guard.Require(_position == Position.AfterLast);
            _position = Position.BeforeFirst;
            _at = -2;
        }
    }
}

internal enum Position
{
    BeforeFirst,
    OnRow,
    AfterLast,
}
