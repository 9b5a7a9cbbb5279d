using System.Text.RegularExpressions;

namespace Gft.Campaigns.Differential.Generation;

/// <summary>A case that is being written. One text serves both languages, and marks where they differ.</summary>
internal sealed class Draft(int seed, Dice dice, bool isDynamic)
{
    private static readonly Regex Choice = new("«(.*?)¦(.*?)»", RegexOptions.Compiled);

    private readonly List<string> _statements = [];
    private int _names;

    public int Seed { get; } = seed;

    public Dice Dice { get; } = dice;

    public bool IsDynamic { get; } = isDynamic;

    public string Library { get; set; } = "";

    private bool HasDynamicValue { get; set; }

    public static string Either(string csharp, string gft) => $"«{csharp}¦{gft}»";

    public string Name() => $"v{++_names}";

    public void Add(string statement) => _statements.Add(statement);

    public void Show(string value) => Add($"Log.Show({value});");

    /// <summary>Declares a variable, and gives its name.</summary>
    public string Declare(string type, string value)
    {
        string name = Name();
        Add($"{type} {name} = {value};");
        return name;
    }

    /// <summary>In a dynamic case, a <c>Dyn</c> variable that holds the value; otherwise the value.</summary>
    public string Loosen(string value)
    {
        HasDynamicValue |= IsDynamic;
        return IsDynamic ? Declare(Either("dynamic", "Dyn"), value) : value;
    }

    /// <summary>Like <see cref="Loosen"/>, but leaves some values typed once one is not.</summary>
    public string MaybeLoosen(string value) => HasDynamicValue && Dice.Percent(35) ? value : Loosen(value);

    public Case Finish(string topic)
    {
        string text = string.Join(' ', _statements);
        return new Case(Seed, topic, HasDynamicValue, Choice.Replace(text, "$1"), Choice.Replace(text, "$2"), Library);
    }
}
