using System.Globalization;
using Gft.Compiler.Emit;
using Microsoft.Build.Framework;

namespace Gft.Sdk;

/// <summary>Turns the <c>AssemblyAttribute</c> items, from which C# would generate a source file, into options of gftc.</summary>
internal sealed class CompilerAttributes
{
    private const string VersionAttribute = "System.Reflection.AssemblyVersion";
    private const string FirstVersion = "1.0.0.0";

    /// <param name="keepsFirstVersion">Whether clients may need version 1.0.0.0. .NET loads a later version in its place, but no earlier one.</param>
    public CompilerAttributes(IEnumerable<ITaskItem> items, bool keepsFirstVersion)
    {
        foreach (ITaskItem item in items)
        {
            if (item.ItemSpec is VersionAttribute or $"{VersionAttribute}Attribute")
            {
                AddVersion(item.GetMetadata("_Parameter1"), keepsFirstVersion);
            }
            else
            {
                Add(item);
            }
        }
    }

    public List<string> Arguments { get; } = [];

    /// <summary>What gftc cannot write, each as the start of a message.</summary>
    public List<string> Refused { get; } = [];

    // As a string of JSON, which fits on one line.
    private static string Quoted(string text) =>
        $"\"{string.Concat(text.Select(character => character is < ' ' or '"' or '\\' ? $"\\u{(int)character:x4}" : character.ToString()))}\"";

    private static bool IsPart(string text) =>
        ushort.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out ushort number) && number < ushort.MaxValue;

    private void AddVersion(string version, bool keepsFirstVersion)
    {
        string[] parts = version.Split('.');
        if (parts.Length > 4 || !parts.All(IsPart))
        {
            Refused.Add($"`AssemblyVersion` is `{version}`, which is not up to four numbers below 65535");
            return;
        }

        bool isEarlier = parts[0].All(digit => digit == '0');
        Arguments.AddRange(["--assembly-version", isEarlier && keepsFirstVersion ? FirstVersion : version]);
    }

    private void Add(ITaskItem item)
    {
        List<string> values = [];
        HashSet<string> names = new(item.CloneCustomMetadata().Keys.Cast<string>(), StringComparer.OrdinalIgnoreCase);
        while (names.Remove($"_Parameter{values.Count + 1}"))
        {
            values.Add(Quoted(item.GetMetadata($"_Parameter{values.Count + 1}")));
        }

        // Any other metadata is a named argument, or says that an argument is no string.
        if (names.Count > 0 || AssemblyAnnotationNames.Find(item.ItemSpec) is not { } name)
        {
            Refused.Add($"gftc cannot write the assembly attribute `{item.ItemSpec}`");
            return;
        }

        Arguments.AddRange(["--attribute", $"{name}({string.Join(",", values)})"]);
    }
}
