namespace Gft.Campaigns.Differential.Generation;

/// <summary>Operators, conversions and assignments on numbers, characters and enums.</summary>
internal sealed class NumberCases(Draft draft)
{
    private readonly Operands _operands = new(draft);

    private Dice Dice => draft.Dice;

    public void Operator() => draft.Show(_operands.Operation(_operands.Leaf));

    public void Cast()
    {
        string operand = Dice.Percent(25) ? _operands.Constant(isInteger: false) : _operands.Variable(_operands.AnyScalar());
        draft.Show(Dice.Below(12) switch
        {
            0 => $"\"=\" + {operand}",
            1 => $"$\"{{{operand},4}}\"",
            _ => $"({_operands.AnyScalar()}){operand}",
        });
    }

    /// <summary>A value arrives, without a cast, where another type is wanted.</summary>
    public void Conversion()
    {
        Scalar type = _operands.AnyNumber();
        string value = Dice.Below(6) switch
        {
            0 => _operands.Value(type),
            1 => _operands.Constant(isInteger: false),
            2 => $"Log.Note(true) ? {_operands.Value(type)} : {_operands.Value(type)}",
            _ => _operands.Variable(_operands.Narrower(type)),
        };

        if (Dice.Percent(50))
        {
            draft.Show(draft.Declare(type.Name, value));
            return;
        }

        Change(type, place => $"{place} = {value};");
    }

    public void Constant()
    {
        Scalar type = Scalar.Named(Dice.OneOf("int", "long", "double", "byte", "char", _operands.AnyNumber().Name));
        string value = Dice.Percent(50) ? _operands.Value(type) : $"({type})({_operands.Operation(_operands.Constant)})";

        // A GFT constant is declared for the whole program.
        string name = $"K{draft.Seed}";
        draft.Add($"const {type} {name} = {value};");
        string use = Dice.Below(3) switch
        {
            0 => name,
            1 => draft.Declare(_operands.AnyNumber().Name, name),
            _ => $"{name} {Dice.OneOf<string>(Operands.Arithmetic)} {_operands.Leaf(isInteger: false)}",
        };
        draft.Show(use);
    }

    public void CompoundAssignment()
    {
        Scalar type = _operands.AnyNumber();
        bool takesBits = Scalar.Integers.Contains(type) && Dice.Percent(40);
        string symbol = Dice.OneOf<string>(takesBits ? [.. Operands.Bitwise, .. Operands.Shifts] : Operands.Arithmetic);
        Scalar other = Operands.Shifts.Contains(symbol) ? Scalar.Named("int") : type;
        string value = Dice.Percent(25) ? _operands.Value(other) : _operands.VariableOrLiteral(_operands.Narrower(other));
        Change(type, place => $"{place} {symbol}= {value};");
    }

    public void Increment() => Change(_operands.AnyScalar(), Stepped);

    public void Enum()
    {
        Scalar type = Dice.OneOf(Scalar.Enums);
        string Member() => Dice.Percent(35) ? _operands.Value(type) : _operands.Variable(type);
        string Offset() => Dice.Percent(50) ? Dice.OneOf("0", "1", "200") : _operands.Variable(Scalar.Named("byte"));

        switch (Dice.Below(8))
        {
            case 0:
                Change(type, place => $"{place} {Dice.OneOf<string>(Operands.Bitwise)}= {Member()};");
                break;
            case 1:
                Change(type, place => $"{place} {Dice.OneOf("+", "-")}= {Offset()};");
                break;
            case 2:
                draft.Show($"{Member()} {Dice.OneOf("+", "-")} {Offset()}");
                break;
            case 3:
                draft.Show(Dice.Percent(50) ? $"{Offset()} + {Member()}" : $"~{Member()}");
                break;
            default:
                string symbol = Dice.OneOf<string>(["-", .. Operands.Bitwise, .. Operands.Comparisons]);
                draft.Show($"{Member()} {symbol} {Member()}");
                break;
        }
    }

    private string Stepped(string place) => Dice.OneOf($"{place}++;", $"{place}--;", $"++{place};", $"--{place};");

    /// <summary>Makes a place of the type, changes it with the statement, and shows it.</summary>
    private void Change(Scalar type, Func<string, string> statement)
    {
        string first = _operands.TypedVariable(type);
        string place = Dice.Below(7) switch
        {
            0 => $"{draft.MaybeLoosen(draft.Declare($"{type}[]", $"[{first}]"))}[0]",
            1 => $"{Cell(type, first)}.Field",
            2 => Cell(type, first) + Dice.OneOf(".Property", "[0]"),
            _ => draft.MaybeLoosen(first),
        };
        draft.Add(statement(place));
        draft.Show(place);
    }

    private string Cell(Scalar type, string value) => draft.MaybeLoosen(draft.Declare("var", $"new Cell<{type}>({value})"));
}
