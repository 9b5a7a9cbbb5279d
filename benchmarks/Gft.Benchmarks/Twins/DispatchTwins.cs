namespace Gft.Benchmarks.Twins;

/// <summary>dispatch.gft, with a switch on an enum flag.</summary>
internal static class FlagMachines
{
    public static long Run()
    {
        Machine[] machines = [.. Enumerable.Range(0, 256).Select(_ => new Machine())];
        for (int round = 0; round < 4000; round++)
        {
            int value = (round & 3) + 1;
            foreach (Machine machine in machines)
            {
                machine.Coin(value);
                machine.Press();
            }
        }

        return machines.Sum(machine => (long)machine.Sold);
    }

    private sealed class Machine
    {
        private Mode _mode;
        private int _credit;

        public int Sold { get; private set; }

        public void Coin(int value)
        {
            switch (_mode)
            {
                case Mode.Idle:
                    (_mode, _credit) = (Mode.Collecting, value);
                    break;
                case Mode.Collecting when _credit + value >= 9:
                    _mode = Mode.Ready;
                    break;
                case Mode.Collecting:
                    _credit += value;
                    break;
                case Mode.Vending:
                    _mode = Mode.Idle;
                    break;
            }
        }

        public void Press()
        {
            switch (_mode)
            {
                case Mode.Collecting when _credit == 1:
                    _mode = Mode.Idle;
                    break;
                case Mode.Ready:
                    _mode = Mode.Vending;
                    Sold++;
                    break;
            }
        }
    }
}

/// <summary>dispatch.gft, with the State pattern. The states hold no data, so each is one shared object.</summary>
internal static class PatternMachines
{
    private static readonly IdleState Idle = new();
    private static readonly CollectingState Collecting = new();
    private static readonly ReadyState Ready = new();
    private static readonly VendingState Vending = new();

    public static long Run()
    {
        Machine[] machines = [.. Enumerable.Range(0, 256).Select(_ => new Machine())];
        for (int round = 0; round < 4000; round++)
        {
            foreach (Machine machine in machines)
            {
                machine.State.Coin(machine, (round & 3) + 1);
                machine.State.Press(machine);
            }
        }

        return machines.Sum(machine => (long)machine.Sold);
    }

    private sealed class Machine
    {
        public State State { get; set; } = Idle;

        public int Credit { get; set; }

        public int Sold { get; set; }
    }

    private abstract class State
    {
        public virtual void Coin(Machine machine, int value)
        {
        }

        public virtual void Press(Machine machine)
        {
        }
    }

    private sealed class IdleState : State
    {
        public override void Coin(Machine machine, int value) => (machine.State, machine.Credit) = (Collecting, value);
    }

    private sealed class CollectingState : State
    {
        public override void Coin(Machine machine, int value)
        {
            machine.Credit += value;
            if (machine.Credit >= 9)
            {
                machine.State = Ready;
            }
        }

        public override void Press(Machine machine)
        {
            if (machine.Credit == 1)
            {
                machine.State = Idle;
            }
        }
    }

    private sealed class ReadyState : State
    {
        public override void Press(Machine machine) => (machine.State, machine.Sold) = (Vending, machine.Sold + 1);
    }

    private sealed class VendingState : State
    {
        public override void Coin(Machine machine, int value) => machine.State = Idle;
    }
}

/// <summary>dispatch.gft, with <c>dynamic</c> wherever the erased program has <c>Dyn</c>.</summary>
internal static class DynamicMachines
{
    public static long Run()
    {
        dynamic machines = Enumerable.Range(0, 256).Select(_ => (object)new Machine()).ToArray();
        for (dynamic round = 0; round < 4000; round++)
        {
            dynamic value = (round & 3) + 1;
            foreach (dynamic machine in machines)
            {
                machine.Coin(value);
                machine.Press();
            }
        }

        return ((dynamic[])machines).Sum(machine => (long)machine.Sold);
    }

    private sealed class Machine
    {
        private Mode _mode;
        private dynamic _credit = 0;

        public dynamic Sold { get; private set; } = 0;

        public void Coin(dynamic value)
        {
            if (_mode == Mode.Idle)
            {
                _mode = Mode.Collecting;
                _credit = value;
            }
            else if (_mode == Mode.Collecting && (bool)(_credit + value >= 9))
            {
                _mode = Mode.Ready;
            }
            else if (_mode == Mode.Collecting)
            {
                _credit += value;
            }
            else if (_mode == Mode.Vending)
            {
                _mode = Mode.Idle;
            }
        }

        public void Press()
        {
            if (_mode == Mode.Collecting && (bool)(_credit == 1))
            {
                _mode = Mode.Idle;
            }
            else if (_mode == Mode.Ready)
            {
                _mode = Mode.Vending;
                Sold += 1;
            }
        }
    }
}

internal enum Mode
{
    Idle,
    Collecting,
    Ready,
    Vending,
}
