using System.Globalization;
using System.Reflection;
using System.Runtime.Loader;

namespace Gft.Campaigns.Differential;

/// <summary>What is the same in the C# program and the GFT program for a batch of cases.</summary>
internal static class Batch
{
    public const string Usings =
        "using System; using System.Collections.Generic; using System.Numerics; using System.Text; using Fixtures; ";

    public static string Calls(IEnumerable<Case> cases) => string.Concat(cases.Select(item =>
        $"Log.Begin({item.Seed}); try {{ case{item.Seed}(); }} catch (Exception e) {{ Log.Threw(e); }} "));

    /// <summary>Each case prints one line, which starts with its seed.</summary>
    public static Dictionary<int, Result> Results(Ending ending)
    {
        if (ending.Status != 0)
        {
            throw new InvalidOperationException($"The program ended with status {ending.Status}: {ending.Error}");
        }

        return ending.Output.Split('\n', StringSplitOptions.RemoveEmptyEntries)
            .Select(line => line.Split(':', 2))
            .ToDictionary(parts => int.Parse(parts[0], CultureInfo.InvariantCulture), parts => new Result(parts[1].Trim()));
    }

    public static Assembly Load(byte[] program, byte[] library)
    {
        AssemblyLoadContext context = new(null);
        context.LoadFromStream(new MemoryStream(library));
        return context.LoadFromStream(new MemoryStream(program));
    }
}
