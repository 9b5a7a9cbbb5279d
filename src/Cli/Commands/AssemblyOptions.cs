using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;
using System.Text;
using System.Text.Json;
using Gft.Cli.Files;
using Gft.Compiler.Emit;

namespace Gft.Cli.Commands;

/// <summary>The options of <c>compile</c> that describe the assembly and choose what its symbols hold.</summary>
internal sealed class AssemblyOptions
{
    private const string Portable = "portable";
    private const string Embedded = "embedded";
    private const string InformationalVersion = "AssemblyInformationalVersion";
    private const int LargestSourceLink = 1024 * 1024;

    private readonly Option<string> _version = new("--assembly-version")
    {
        Description = "Such as 2.1.0-beta: the informational version, whose numbers are the assembly and file versions",
        HelpName = "version",
    };

    private readonly Option<string[]> _attributes = new("--attribute")
    {
        Description = "An attribute of the assembly, such as AssemblyCompany(\"Acme\"); may be repeated",
        HelpName = "attribute",
    };

    private readonly Option<string> _symbols = new("--symbols") { Description = "Where the PDB goes: beside the assembly (the default), inside it, or nowhere" };
    private readonly Option<string[]> _embed = new("--embed") { Description = "A source file to copy into the PDB; may be repeated", HelpName = "file" };
    private readonly Option<string> _sourceLink = new("--source-link") { Description = "A Source Link file to copy into the PDB", HelpName = "json" };

    public AssemblyOptions(Command command)
    {
        _symbols.AcceptOnlyFromAmong(Portable, Embedded, "none");
        _version.Validators.Add(CheckVersion);
        _attributes.Validators.Add(CheckAttributes);
        command.Add(_version);
        command.Add(_attributes);
        command.Add(_symbols);
        command.Add(_embed);
        command.Add(_sourceLink);
    }

    public bool WritesSymbolFile(ParseResult parsed) => parsed.GetValue(_symbols) is null or Portable;

    public OutputOptions ValueIn(ParseResult parsed, string[] sources)
    {
        List<AssemblyAnnotation> attributes = [.. (parsed.GetValue(_attributes) ?? []).Select(Attribute).OfType<AssemblyAnnotation>()];
        OutputOptions options = new()
        {
            Attributes = attributes,
            EmbedsSymbols = parsed.GetValue(_symbols) == Embedded,
            EmbeddedSources = parsed.GetValue(_embed) is [_, ..] embedded ? AmongSources(embedded, sources) : [],
            SourceLink = parsed.GetValue(_sourceLink) is { } path ? SourceLink(path) : null,
        };
        if (parsed.GetValue(_version) is not { } text || Numbers(text) is not { } version)
        {
            return options;
        }

        if (AssemblyAnnotation.Create(InformationalVersion, text) is { } whole && !attributes.Exists(given => given.Type == whole.Type))
        {
            attributes.Add(whole);
        }

        return options with { Version = version };
    }

    private static void CheckVersion(OptionResult result)
    {
        if (result.Tokens is [.., var version] && Numbers(version.Value) is null)
        {
            result.AddError($"`{version.Value}` is not a version; write up to four numbers below 65535, as in 2.1.0 or 2.1.0-beta");
        }
    }

    private static void CheckAttributes(OptionResult result)
    {
        HashSet<Type> seen = [];
        foreach (Token token in result.Tokens)
        {
            if (Attribute(token.Value) is not { } attribute)
            {
                result.AddError($"gftc cannot write the attribute `{token.Value}`; it takes those that describe an assembly, as in AssemblyCompany(\"Acme\")");
            }
            else if (!seen.Add(attribute.Type) && !attribute.MayRepeat)
            {
                result.AddError($"the attribute `{attribute.Type.Name}` is given twice");
            }
        }
    }

    private static Version? Numbers(string text)
    {
        string[] parts = text.Split('-', '+')[0].Split('.');
        ushort[] numbers = new ushort[4];
        for (int i = 0; i < parts.Length; i++)
        {
            bool isNumber = i < numbers.Length && ushort.TryParse(parts[i], NumberStyles.None, CultureInfo.InvariantCulture, out numbers[i]);
            if (!isNumber || numbers[i] == ushort.MaxValue)
            {
                return null;
            }
        }

        return new Version(numbers[0], numbers[1], numbers[2], numbers[3]);
    }

    // The arguments are JSON's strings, so one line can hold any text.
    private static AssemblyAnnotation? Attribute(string text)
    {
        if (text.Split('(', 2) is not [var name, [.. var arguments, ')']])
        {
            return AssemblyAnnotation.Create(text);
        }

        try
        {
            using JsonDocument list = JsonDocument.Parse($"[{arguments}]");
            return AssemblyAnnotation.Create(name, [.. list.RootElement.EnumerateArray().Select(item => item.GetString() ?? throw new JsonException())]);
        }
        catch (Exception exception) when (exception is JsonException or InvalidOperationException or ArgumentException)
        {
            return null;
        }
    }

    private static List<string> AmongSources(string[] paths, string[] sources)
    {
        Array.ForEach(paths, InputFiles.CheckReadable);
        ILookup<string, string> byRealPath = sources.Where(File.Exists).ToLookup(RealPath.Of, RealPath.Comparer);
        string SourceAt(string path) =>
            byRealPath[RealPath.Of(path)].FirstOrDefault() ?? throw new FileProblem($"cannot embed `{path}`: it is not one of the program's files");
        return [.. paths.Select(SourceAt)];
    }

    private static string SourceLink(string path)
    {
        byte[] bytes = InputFiles.Read(path, LargestSourceLink + 1);
        return bytes.Length > LargestSourceLink
            ? throw FileProblem.Reading(path, "it is too large for Source Link")
            : Encoding.UTF8.GetString(bytes).TrimStart('\uFEFF');
    }
}
