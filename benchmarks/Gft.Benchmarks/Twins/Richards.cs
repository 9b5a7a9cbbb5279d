namespace Gft.Benchmarks.Twins;

internal sealed class Richards
{
    private const int Idler = 0;
    private const int Worker = 1;
    private const int HandlerA = 2;
    private const int HandlerB = 3;
    private const int DeviceA = 4;
    private const int DeviceB = 5;
    private const int DataSize = 4;

    private readonly Job?[] _tasks = new Job?[6];
    private Job? _first;
    private int _queued;
    private int _holds;

    public static long Run()
    {
        long total = 0;
        for (int round = 0; round < 5; round++)
        {
            Richards scheduler = new();
            scheduler.Add(new IdleJob(10000) { Id = Idler, IsWaiting = false });
            scheduler.Add(new WorkerJob { Id = Worker, Priority = 1000, Queue = Packets(2, Worker, true) });
            scheduler.Add(new HandlerJob { Id = HandlerA, Priority = 2000, Queue = Packets(3, DeviceA, false) });
            scheduler.Add(new HandlerJob { Id = HandlerB, Priority = 3000, Queue = Packets(3, DeviceB, false) });
            scheduler.Add(new DeviceJob { Id = DeviceA, Priority = 4000 });
            scheduler.Add(new DeviceJob { Id = DeviceB, Priority = 5000 });
            scheduler.Schedule();
            total = (scheduler._queued * 100000L) + scheduler._holds;
        }

        return total;
    }

    private static Packet? Packets(int count, int id, bool isWork) => count == 0 ? null : new Packet(isWork) { Id = id, Link = Packets(count - 1, id, isWork) };

    private static Job Wait(Job task)
    {
        task.IsWaiting = true;
        return task;
    }

    private void Add(Job task)
    {
        task.Link = _first;
        _tasks[task.Id] = _first = task;
    }

    private void Schedule()
    {
        Job? current = _first;
        while (current is not null)
        {
            Packet? packet = current.Queue;
            if (current.IsHeld || (current.IsWaiting && packet is null))
            {
                current = current.Link;
            }
            else if (current.IsWaiting && packet is not null)
            {
                current.Queue = packet.Link;
                current.IsWaiting = false;
                current = current.Step(this, packet);
            }
            else
            {
                current = current.Step(this, null);
            }
        }
    }

    private Job? Pause(Job task)
    {
        _holds++;
        task.IsHeld = true;
        return task.Link;
    }

    private Job? Release(Job task, int id)
    {
        if (_tasks[id] is not { } target)
        {
            return null;
        }

        target.IsHeld = false;
        return target.Priority > task.Priority ? target : task;
    }

    private Job? Send(Job task, Packet packet)
    {
        if (_tasks[packet.Id] is not { } target)
        {
            return null;
        }

        _queued++;
        packet.Id = task.Id;
        bool wasEmpty = target.Queue is null;
        target.Queue = packet.AppendTo(target.Queue);
        return wasEmpty && target.Priority > task.Priority ? target : task;
    }

    private sealed class Packet(bool isWork)
    {
        public Packet? Link { get; set; }

        public int Id { get; set; }

        public bool IsWork { get; } = isWork;

        public int Datum { get; set; }

        public int[] Data { get; } = new int[DataSize];

        public Packet AppendTo(Packet? queue)
        {
            Link = null;
            if (queue is null)
            {
                return this;
            }

            Packet last = queue;
            while (last.Link is { } following)
            {
                last = following;
            }

            last.Link = this;
            return queue;
        }
    }

    private abstract class Job
    {
        public Job? Link { get; set; }

        public int Id { get; init; }

        public int Priority { get; init; }

        public Packet? Queue { get; set; }

        public bool IsWaiting { get; set; } = true;

        public bool IsHeld { get; set; }

        public abstract Job? Step(Richards scheduler, Packet? packet);
    }

    private sealed class IdleJob(int count) : Job
    {
        private int _control = 1;

        public override Job? Step(Richards scheduler, Packet? packet)
        {
            if (--count == 0)
            {
                return scheduler.Pause(this);
            }

            bool isEven = (_control & 1) == 0;
            _control = isEven ? _control >> 1 : (_control >> 1) ^ 0xD008;
            return scheduler.Release(this, isEven ? DeviceA : DeviceB);
        }
    }

    private sealed class WorkerJob : Job
    {
        private int _destination = HandlerA;
        private int _letter;

        public override Job? Step(Richards scheduler, Packet? packet)
        {
            if (packet is null)
            {
                return Wait(this);
            }

            packet.Id = _destination = _destination == HandlerA ? HandlerB : HandlerA;
            packet.Datum = 0;
            for (int i = 0; i < DataSize; i++)
            {
                packet.Data[i] = _letter = _letter == 26 ? 1 : _letter + 1;
            }

            return scheduler.Send(this, packet);
        }
    }

    private sealed class HandlerJob : Job
    {
        private Packet? _work;
        private Packet? _spare;

        public override Job? Step(Richards scheduler, Packet? packet)
        {
            if (packet is { IsWork: true })
            {
                _work = packet.AppendTo(_work);
            }
            else if (packet is not null)
            {
                _spare = packet.AppendTo(_spare);
            }

            if (_work is { Datum: DataSize } finished)
            {
                _work = finished.Link;
                return scheduler.Send(this, finished);
            }

            if (_work is { } job && _spare is { } carrier)
            {
                _spare = carrier.Link;
                carrier.Datum = job.Data[job.Datum++];
                return scheduler.Send(this, carrier);
            }

            return Wait(this);
        }
    }

    private sealed class DeviceJob : Job
    {
        private Packet? _pending;

        public override Job? Step(Richards scheduler, Packet? packet)
        {
            if (packet is not null)
            {
                _pending = packet;
                return scheduler.Pause(this);
            }

            if (_pending is not { } done)
            {
                return Wait(this);
            }

            _pending = null;
            return scheduler.Send(this, done);
        }
    }
}
