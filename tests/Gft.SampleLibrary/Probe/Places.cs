// .NET shapes that show where a value lives, and when it is read and written.
namespace Probe;

public sealed class LoggedCells
{
    private int _value;

    public int this[int index]
    {
        get
        {
            Console.WriteLine($"get {index}");
            return _value;
        }

        set
        {
            Console.WriteLine($"set {index} {value}");
            _value = value;
        }
    }
}

public sealed class MailSlot
{
    public string this[string key]
    {
        set => Console.WriteLine($"{key} {value}");
    }
}
