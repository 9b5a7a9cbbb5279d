namespace Gft.Campaigns.Differential.Generation;

/// <summary>Nullable numbers and enums.</summary>
internal sealed class NullableCases(Draft draft)
{
    private readonly Operands _operands = new(draft);

    private Dice Dice => draft.Dice;

    /// <summary>Its value comes from a call, so that GFT cannot tell whether it is null.</summary>
    public string TypedVariable(Scalar type) => draft.Declare(
        $"{type}?",
        Dice.Percent(30) ? $"Log.None<{type}>()" : $"Log.Some<{type}>({_operands.Value(type)})");

    public void Any()
    {
        Scalar type = _operands.AnyScalar();
        Scalar other = Dice.Percent(50) ? type : _operands.Narrower(type);
        draft.Show(Dice.Below(16) switch
        {
            0 => $"{Variable(type)} ?? {_operands.VariableOrLiteral(other)}",
            1 => $"{Variable(other)} ?? {Mixed(type)}",
            2 => $"{Variable(type)} {Dice.OneOf("==", "!=")} {(Dice.Percent(25) ? "null" : Mixed(other))}",
            3 => $"{Mixed(other)} {Dice.OneOf<string>(Operands.Comparisons)} {Variable(type)}",
            4 => Arithmetic(type, other),
            5 => $"({_operands.AnyScalar()}){Variable(type)}",
            6 => $"({_operands.AnyScalar()}?){Mixed(type)}",
            7 => draft.Declare($"{type}?", Mixed(other)),
            8 => draft.Declare($"{type}?", _operands.Value(type)),
            9 => $"Log.Note({Dice.OneOf("true", "false")}) ? {Variable(type)} : {(Dice.Percent(25) ? "null" : Mixed(other))}",
            10 => $"{Variable(type)} is {type} found ? found : {_operands.TypedVariable(type)}",
            11 => Stored(type, Mixed(other)),
            12 => Narrowed(type, other),
            13 => draft.Declare($"{Dice.OneOf<string>([type.Name, .. type.WidensTo])}?", Arithmetic(type, other)),
            14 => $"({Arithmetic(type, other)}) ?? {_operands.TypedVariable(type)}",
            _ => Changed(type, other),
        });
    }

    private string Variable(Scalar type) => draft.MaybeLoosen(TypedVariable(type));

    private string Mixed(Scalar type) => Dice.Percent(50) ? Variable(type) : _operands.VariableOrLiteral(type);

    private string Arithmetic(Scalar type, Scalar other) =>
        $"{Variable(type)} {Dice.OneOf<string>([.. Operands.Arithmetic, .. Operands.Bitwise])} {Mixed(other)}";

    private string Stored(Scalar type, string value)
    {
        string cell = draft.MaybeLoosen(draft.Declare("var", $"new Cell<{type}?>(null)"));
        string place = cell + Dice.OneOf(".Field", ".Property", "[0]");
        draft.Add($"{place} = {value};");
        return place;
    }

    private string Narrowed(Scalar type, Scalar other)
    {
        string variable = Variable(type);
        string operand = _operands.VariableOrLiteral(other);
        draft.Add($"if ({variable} != null) {{ Log.Show({variable} {Dice.OneOf("+", "/", "<")} {operand}); }}");
        return variable;
    }

    private string Changed(Scalar type, Scalar other)
    {
        string variable = Variable(type);
        string change = Dice.Percent(40) ? "++" : $" += {_operands.VariableOrLiteral(other)}";
        draft.Add($"if ({variable} != null) {{ {variable}{change}; }}");
        return variable;
    }
}
