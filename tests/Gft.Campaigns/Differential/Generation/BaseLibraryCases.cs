namespace Gft.Campaigns.Differential.Generation;

/// <summary>Calls of the overloaded methods and operators of .NET itself.</summary>
internal sealed class BaseLibraryCases(Draft draft)
{
    /// <summary>Each <c>#</c> stands for a number.</summary>
    private static readonly string[] StaticCalls =
    [
        "Math.Max(#, #)", "Math.Min(#, #)", "Math.Clamp(#, #, #)", "Math.Abs(#)", "Math.Sign(#)", "Math.Round(#)",
        "Math.Round(#, 1)", "Math.Floor(#)", "Math.Pow(#, #)", "Math.BigMul(#, #)", "MathF.Sqrt(#)",
        "Convert.ToString(#)", "Convert.ToInt32(#)", "Convert.ToDecimal(#)", "Convert.ToByte(#)",
        "BitConverter.GetBytes(#)", "new decimal(#)", "decimal.Add(#, #)", "TimeSpan.FromSeconds(#)",
        "TimeSpan.FromSeconds(3) * #", "string.Concat(#, #)", "string.Format(\"{0}\", #)", "new BigInteger(#)",
        "BigInteger.One + #", "(Int128)#", "(Half)#", "Complex.One * #", "BitOperations.PopCount(#)",
        "(Metres)#", "(Money)#", "(Small)#", "new Small(3) + #", "new Metres(2) * #",
    ];

    private readonly Operands _operands = new(draft);

    private Dice Dice => draft.Dice;

    public void Any()
    {
        // C# chooses at run time for a static method with a dynamic argument, and GFT's manual says that it does not.
        bool isStatic = !draft.IsDynamic && Dice.Percent(75);
        if (isStatic)
        {
            string[] parts = Dice.OneOf<string>(StaticCalls).Split('#');
            draft.Show(parts.Aggregate((text, part) => text + Number() + part));
            return;
        }

        Scalar type = _operands.AnyNumber();
        string Narrower() => _operands.VariableOrLiteral(_operands.Narrower(type));
        switch (Dice.Below(4))
        {
            case 0:
                draft.Show($"{draft.Loosen("new StringBuilder()")}.Append({Number()}).ToString()");
                break;
            case 1:
                string list = draft.Loosen(draft.Declare("var", $"new List<{type}>()"));
                draft.Add($"{list}.Add({Narrower()});");
                draft.Show(list);
                break;
            case 2:
                string cell = draft.Loosen($"new Cell<{type}>({_operands.Value(type)})");
                draft.Show($"{cell}.Take({Narrower()})");
                break;
            default:
                string receiver = draft.Loosen(_operands.TypedVariable(type));
                draft.Show($"{receiver}.{Dice.OneOf("CompareTo", "Equals")}({Narrower()})");
                break;
        }
    }

    private string Number() => _operands.VariableOrLiteral(_operands.AnyNumber());
}
