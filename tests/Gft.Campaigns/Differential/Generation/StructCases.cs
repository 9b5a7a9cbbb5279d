namespace Gft.Campaigns.Differential.Generation;

/// <summary>Changes to a struct in some place, with operands that change the same place, or which place is meant.</summary>
internal sealed class StructCases(Draft draft)
{
    /// <summary>A class of the program itself, whose fields hold structs.</summary>
    public const string GftBox = $"fixed class Box {{ Pair pair; Pair[] items; {Scramble} }}";

    public const string CSharpBox = "class Box(Pair first, Pair[] all) "
        + $"{{ public Pair pair = first; public Pair[] items = all; public {Scramble} }}";

    private const string Scramble = "int scramble() { pair = new Pair(600); items = [new Pair(700), items[0]]; return 1; }";

    private readonly List<string> _shown = [];
    private readonly List<string> _disturbances = [];
    private string? _index;

    private Dice Dice => draft.Dice;

    public void Any()
    {
        Func<string> counter = Counters();
        string Operand() => Dice.Below(10) switch
        {
            < 2 => $"{Dice.Between(1, 9)}",
            2 => $"Log.Note({Dice.Between(1, 9)})",
            3 => $"{counter()}.N",
            < 7 when _disturbances.Count > 0 => Dice.OneOf<string>(_disturbances),
            _ => $"{counter()}.Next()",
        };

        string target = counter();
        string member = Dice.OneOf(".N", ".N", ".P", "[2]");
        draft.Add(Dice.Below(16) switch
        {
            0 or 1 => $"{target}{member} = {Operand()};",
            2 or 3 => $"{target}{member} {Dice.OneOf("+", "*", "-")}= {Operand()};",
            4 => $"{target}{member}++;",
            5 => $"{target}[{Operand()}] {Dice.OneOf("=", "+=")} {Operand()};",
            6 or 7 => $"{target}.Add({Operand()});",
            8 => $"Log.Show({target}.Mix({Operand()}, {Operand()}));",
            9 => $"Log.Show({target}.Peek({Operand()}));",
            10 => $"Log.Show({target}{Dice.OneOf(".Next()", ".Tick", ".N")} * 1000 + {Operand()});",
            11 => $"{target} = new Counter({Operand()});",
            12 => Dice.Percent(70) ? $"{target} += {Operand()};" : $"{target}++;",
            13 => $"Log.Show({target} + {Operand()});",
            14 => $"try {{ {target}.Fail(); }} catch (FormatException) {{ }}",
            _ => $"var copy = {target}; copy.Add({Operand()}); Log.Show(copy);",
        });
        _shown.ForEach(draft.Show);
    }

    /// <summary>Declares a place, and gives a function that names a counter in it.</summary>
    private Func<string> Counters()
    {
        if (Dice.Percent(12))
        {
            string counter = Local("Counter", "new Counter(1)", "new Counter(900)");
            return () => counter;
        }

        Func<string> pair = Pairs();
        string field = Dice.OneOf("Left", "Left", "Left", "Left", "Frozen", "Right");
        return () => $"{pair()}.{field}";
    }

    private Func<string> Pairs()
    {
        switch (Dice.Below(10))
        {
            case 0:
                string pair = Local("Pair", "new Pair(1)", "new Pair(900)");
                return () => pair;
            case 1 or 2:
                string array = Local("Pair[]", "[new Pair(1), new Pair(5)]", "new Pair[2]");
                return () => $"{array}[{Index()}]";
            case 3 or 4:
                return InBox();
            case 5:
                _shown.Add("Shelf.Static");
                _disturbances.Add("new Shelf().Scramble()");
                return () => "Shelf.Static";
            default:
                return OnShelf();
        }
    }

    private string Local(string type, string value, string replacement)
    {
        string typed = draft.Declare(type, value);
        string name = draft.Loosen(typed);
        _shown.Add(name);
        _disturbances.Add($"Log.Set<{type}>(out {typed}, {replacement})");
        return name;
    }

    private Func<string> InBox()
    {
        string box = draft.Declare("var", "new Box(new Pair(1), [new Pair(5), new Pair(9)])");
        _shown.AddRange([$"{box}.pair", $"{box}.items"]);
        _disturbances.Add($"{box}.scramble()");
        string owner = draft.Loosen(box);
        return Dice.Percent(55) ? () => $"{owner}.pair" : () => $"{owner}.items[{Index()}]";
    }

    private Func<string> OnShelf()
    {
        string shelf = draft.Declare("var", "new Shelf()");
        _shown.Add(shelf);
        _disturbances.Add($"{shelf}.Scramble()");
        string owner = draft.Loosen(shelf) + (Dice.Percent(20) ? ".Self()" : "");
        string member = Dice.OneOf("Field", "Field", "Frozen", "Property", "Ref", "View", "Items", "List", "At");
        return () => member switch
        {
            "Items" or "List" => $"{owner}.{member}[{Index()}]",
            "At" => $"{owner}.At({Index()})",
            _ => $"{owner}.{member}",
        };
    }

    private string Index()
    {
        if (Dice.Percent(45))
        {
            return Dice.OneOf("0", "0", "1", "Log.Note(0)", "Log.Note(1)", "2");
        }

        if (_index is null)
        {
            _index = draft.Declare("int", "0");
            _disturbances.Add($"Log.Set(out {_index}, 1)");
        }

        return _index;
    }
}
