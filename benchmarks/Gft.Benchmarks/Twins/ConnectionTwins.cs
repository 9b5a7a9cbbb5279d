namespace Gft.Benchmarks.Twins;

/// <summary>connection.gft and million.gft, with an enum flag.</summary>
internal static class FlagConnections
{
    public static long Run()
    {
        Connection[] pool = Make(1024);
        for (int round = 0; round < 1000; round++)
        {
            foreach (Connection connection in pool)
            {
                Session(connection, round);
            }
        }

        return pool.Sum(connection => (long)connection.Total);
    }

    public static long RunMillion() => Make(1_000_000).Length;

    private static Connection[] Make(int count)
    {
        Connection[] pool = new Connection[count];
        for (int i = 0; i < pool.Length; i++)
        {
            pool[i] = new Connection(i);
        }

        return pool;
    }

    private static void Greet(Connection connection, int size)
    {
        connection.Send(size);
        connection.Send(2);
    }

    private static void Session(Connection connection, int round)
    {
        connection.Open(round);
        Greet(connection, connection.Id & 7);
        Greet(connection, 3);
        connection.Close();
    }

    private sealed class Connection(int id)
    {
        private Phase _phase;
        private int _window;

        public int Id { get; } = id;

        public int Total { get; private set; }

        public void Open(int window)
        {
            Guard.Require(_phase == Phase.Closed);
            (_phase, _window) = (Phase.Open, window);
        }

        public void Send(int bytes)
        {
            Guard.Require(_phase == Phase.Open);
            _window -= bytes;
        }

        public void Close()
        {
            Guard.Require(_phase == Phase.Open);
            _phase = Phase.Closed;
            Total += _window;
        }
    }
}

/// <summary>connection.gft, with the State pattern.</summary>
internal static class PatternConnections
{
    public static long Run()
    {
        Connection[] pool = [.. Enumerable.Range(0, 1024).Select(id => new Connection(id))];
        for (int round = 0; round < 1000; round++)
        {
            foreach (Connection connection in pool)
            {
                connection.State.Open(connection, round);
                connection.State.Send(connection.Id & 7);
                connection.State.Send(2);
                connection.State.Send(3);
                connection.State.Send(2);
                connection.State.Close(connection);
            }
        }

        return pool.Sum(connection => (long)connection.Total);
    }

    private sealed class Connection(int id)
    {
        public int Id { get; } = id;

        public int Total { get; set; }

        public State State { get; set; } = ClosedState.Instance;
    }

    private abstract class State
    {
        public virtual void Open(Connection connection, int window) => Guard.Fail();

        public virtual void Send(int bytes) => Guard.Fail();

        public virtual void Close(Connection connection) => Guard.Fail();
    }

    private sealed class ClosedState : State
    {
        public static readonly ClosedState Instance = new();

        public override void Open(Connection connection, int window) => connection.State = new OpenState(window);
    }

    private sealed class OpenState(int window) : State
    {
        private int _window = window;

        public override void Send(int bytes) => _window -= bytes;

        public override void Close(Connection connection)
        {
            connection.Total += _window;
            connection.State = ClosedState.Instance;
        }
    }
}

/// <summary>connection.gft, with <c>dynamic</c> wherever the erased program has <c>Dyn</c>.</summary>
internal static class DynamicConnections
{
    public static long Run()
    {
        dynamic pool = new dynamic[1024];
        for (dynamic i = 0; i < pool.Length; i++)
        {
            pool[i] = new Connection(i);
        }

        for (dynamic round = 0; round < 1000; round++)
        {
            foreach (dynamic connection in pool)
            {
                Session(connection, round);
            }
        }

        return ((dynamic[])pool).Sum(connection => (long)connection.Total);
    }

    // Taking `object` keeps the calls of these static methods statically bound, as they are in GFT.
    private static void Greet(object connection, object size)
    {
        ((dynamic)connection).Send(size);
        ((dynamic)connection).Send(2);
    }

    private static void Session(object connection, object round)
    {
        dynamic target = connection;
        target.Open(round);
        Greet(connection, (object)(target.Id & 7));
        Greet(connection, 3);
        target.Close();
    }

    private sealed class Connection(object id)
    {
        private Phase _phase;
        private dynamic _window = 0;

        public dynamic Id { get; } = id;

        public dynamic Total { get; private set; } = 0;

        public void Open(dynamic window)
        {
            Guard.Require(_phase == Phase.Closed);
            _phase = Phase.Open;
            _window = window;
        }

        public void Send(dynamic bytes)
        {
            Guard.Require(_phase == Phase.Open);
            _window -= bytes;
        }

        public void Close()
        {
            Guard.Require(_phase == Phase.Open);
            _phase = Phase.Closed;
            Total += _window;
        }
    }
}

internal enum Phase
{
    Closed,
    Open,
}
