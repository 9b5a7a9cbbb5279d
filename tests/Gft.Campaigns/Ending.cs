namespace Gft.Campaigns;

/// <summary>How a program ended.</summary>
public sealed record Ending(int Status, string Output, string Error)
{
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
}
