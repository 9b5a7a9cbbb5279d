namespace Gft.Campaigns.Differential.Generation;

/// <summary>A call of a method with made-up overloads, each of which tells its signature and what it was given.</summary>
internal sealed class OverloadCases(Draft draft)
{
    private static readonly string[] Converting = ["Metres", "Money", "Small", "Metres?", "System.Numerics.BigInteger"];

    /// <summary>Arguments that are no numbers, each with parameter types that might take it.</summary>
    private static readonly Argument[] Others =
    [
        new("null", ["string?", "int?", "long?", "Animal?", "Cat?", "int[]?", "object?"]),
        new("\"s\"", ["string", "IComparable", "IEnumerable<char>"]),
        new("true", ["bool", "bool?", "IComparable"]),
        new("new Cat()", ["Cat", "Animal"]),
        new("new Metres(2)", ["Metres", "Metres?", "double", "double?", "float", "ValueType"]),
        new("new Small(3)", ["Small", "short", "int", "long", "double", "int?", "decimal"]),
        new("new int[1]", ["int[]", "IEnumerable<int>", "IList<int>", "Array", "IEnumerable<T>", "T[]"]),
        new("new List<Cat>()", ["List<Cat>", "IEnumerable<Animal>", "IEnumerable<Cat>", "IEnumerable<T>", "List<T>"]),
    ];

    private readonly Operands _operands = new(draft);

    private Dice Dice => draft.Dice;

    public void Any()
    {
        List<Argument> arguments = [.. Enumerable.Range(0, Dice.OneOf(1, 1, 1, 2, 2, 3)).Select(_ => AnyArgument())];
        List<Overload> overloads = [.. Enumerable.Range(0, Dice.Between(2, 4)).Select(_ => OverloadFor(arguments))];
        List<string> methods = [.. overloads.DistinctBy(overload => overload.Signature).Select(overload => overload.Text)];

        // An overload that fits hides all those of the parent class.
        int inherited = Dice.Percent(15) ? 1 : 0;
        string name = $"Set{draft.Seed}";
        draft.Library = $"public class {name}Base {{ {string.Join(' ', methods[..inherited])} }} "
            + $"public class {name} : {name}Base {{ {string.Join(' ', methods[inherited..])} }}";
        string receiver = draft.Loosen($"new {name}()");
        draft.Show($"{receiver}.M({string.Join(", ", arguments.Select(argument => argument.Text))})");
    }

    private Argument AnyArgument()
    {
        Scalar type = _operands.AnyScalar();
        string[] wider = [type.Name, .. type.WidensTo];
        return Dice.Below(10) switch
        {
            < 2 => Dice.OneOf<Argument>(Others),
            < 5 => new(_operands.Literal(), [.. Scalar.Numbers.Select(number => number.Name), "Colour", .. Converting]),
            5 => new(new NullableCases(draft).TypedVariable(type), [.. wider.Select(name => $"{name}?"), "Metres?"]),
            _ => new(Variable(type), [.. wider, $"{Dice.OneOf<string>(wider)}?", Dice.OneOf<string>(Converting)]),
        };
    }

    private string Variable(Scalar type) => Dice.Percent(50) ? _operands.Variable(type) : _operands.TypedVariable(type);

    private string TypeFor(Argument argument) => Dice.Below(12) switch
    {
        0 => "object?",
        1 => "T",
        _ => Dice.OneOf<string>(argument.Fits),
    };

    private Overload OverloadFor(List<Argument> arguments)
    {
        List<string> types = [.. arguments.Select(TypeFor)];
        string modifier = "";
        string initialiser = "";
        switch (Dice.Below(10))
        {
            case 0 or 1:
                int fixedCount = Dice.Below(types.Count);
                types = [.. types[..fixedCount], $"{types[fixedCount]}[]"];
                modifier = "params ";
                break;
            case 2:
                types.Add("int[]");
                modifier = "params ";
                break;
            case 3 or 4:
                Scalar optional = _operands.AnyScalar();
                types.Add(Dice.Percent(20) ? $"{optional}?" : optional.Name);
                initialiser = $" = {Dice.OneOf("default", $"({optional})1")}";
                break;
            default:
                break;
        }

        List<string> parameters = [.. types.Select((type, i) => $"{type} p{i}")];
        parameters[^1] = modifier + parameters[^1] + initialiser;
        bool isGeneric = types.Any(type => RandomPrograms.Node.WordsOf(type).Contains("T"));
        string head = $"M{(isGeneric ? "<T>" : "")}({string.Join(", ", parameters)})";
        string given = string.Concat(types.Select((_, i) => $" + Log.Describe(p{i})"));

        // Two overloads cannot differ only in whether a class is nullable.
        string signature = string.Join(',', types).Replace("?", "", StringComparison.Ordinal);
        return new Overload(signature, $"public string {head} => \"{head} \"{given};");
    }

    private sealed record Argument(string Text, string[] Fits);

    private sealed record Overload(string Signature, string Text);
}
