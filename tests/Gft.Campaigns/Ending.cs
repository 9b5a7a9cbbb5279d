namespace Gft.Campaigns;

/// <summary>How a program ended.</summary>
public sealed record Ending(int Status, string Output, string Error)
{
    /// <summary>The first line that is not the same in both; null if they ended alike.</summary>
    public (string Mine, string Theirs)? FirstDifference(Ending other) => Lines().Zip(other.Lines())
        .Where(pair => pair.First != pair.Second)
        .Cast<(string, string)?>()
        .FirstOrDefault();

    /// <summary>Runs a program with the console of the whole process redirected.</summary>
    internal static Ending Capture(Func<int> program)
    {
        (TextWriter realOutput, TextWriter realError) = (Console.Out, Console.Error);
        using StringWriter output = new() { NewLine = "\n" };
        using StringWriter error = new() { NewLine = "\n" };
        Console.SetOut(output);
        Console.SetError(error);
        try
        {
            return new Ending(program(), output.ToString(), error.ToString());
        }
        finally
        {
            Console.SetOut(realOutput);
            Console.SetError(realError);
        }
    }

    private IEnumerable<string> Lines()
    {
        // The frames under an unhandled exception depend on what the JIT has inlined.
        int unhandled = Error.IndexOf("runtime error GFT2007", StringComparison.Ordinal);
        string error = unhandled < 0 ? Error : Error[unhandled..].Split('\n')[0];
        IEnumerable<string> errors = error.Split('\n', StringSplitOptions.RemoveEmptyEntries);
        IEnumerable<string> output = (Output.EndsWith('\n') ? Output[..^1] : Output).Split('\n');
        return [.. output, .. errors.Select(line => $"error: {line}"), $"exit status {Status}"];
    }
}
